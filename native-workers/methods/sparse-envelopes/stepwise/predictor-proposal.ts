// Stepwise reduced-rank regression: the predictors that are needed once the others are known.
import { cholesky, inverse, logDet } from '../../../linalg/cholesky.ts';
import { symmetricEigen } from '../../../linalg/eigen.ts';
import { addScaled, columnDots, scale } from '../../../linalg/elementwise.ts';
import { leadingColumns } from '../../../linalg/matrices.ts';
import {
  asRow,
  entry,
  identity,
  joinColumns,
  type Matrix,
  row,
  selectColumns,
  transpose,
  zeros,
} from '../../../linalg/matrix.ts';
import { crossProduct, multiply, outerProduct } from '../../../linalg/multiply.ts';
import { orthonormalize, qr, upperFactor } from '../../../linalg/qr.ts';
import { projectOut } from '../../../linalg/subspace.ts';
import { solveLower } from '../../../linalg/triangular.ts';
import { indexOfMax, lowestBy, norm, range } from '../../../linalg/vector.ts';
import { standardize } from '../../../stats/standardize.ts';
import { largestRefit, type SparseSample } from '../sample.ts';
import { ascending, padded, type Proposal, rankCharge } from './proposal.ts';

/** A forward search ends this many steps after its best. */
const PATIENCE = 5;
/** A share of the variance below this is rounding error. It also keeps an exact fit finite. */
const NEGLIGIBLE = 1e-10;

/** A set of predictors, with the log of Wilks's Λ for it. */
interface Step {
  readonly set: number[];
  readonly logWilks: number;
}

const unexplained = (explained: Matrix): Matrix =>
  addScaled(scale(identity(explained.rows), 1 + NEGLIGIBLE), -1, explained);

/** For each row b of B, bᵀS⁻¹b. */
function lengthsIn(S: Matrix, B: Matrix): Float64Array {
  const whitened = solveLower(cholesky(S), transpose(B));
  return columnDots(whitened, whitened);
}

/** Adds the predictor that lowers Λ most, `most` times or until none is independent of the others. Y is orthonormal. */
function* forwardSteps(X: Matrix, Y: Matrix, most: number): Generator<Step> {
  const total = columnDots(X, X);
  let [set, Q, left, cross]: [number[], Matrix, Float64Array, Matrix] = [
    [],
    zeros(X.rows, 0),
    total,
    crossProduct(X, Y),
  ];
  let S = unexplained(zeros(Y.cols, Y.cols));
  while (set.length < most) {
    const gains = lengthsIn(S, cross).map((length, j) =>
      left[j] > NEGLIGIBLE * total[j] ? length / left[j] : -1,
    );
    const next = indexOfMax(gains);
    if (gains[next] < 0) return;
    const fresh = projectOut(Q, projectOut(Q, selectColumns(X, [next])));
    const direction = scale(fresh, 1 / norm(fresh.data));
    const [inX, inY] = [crossProduct(X, direction), crossProduct(Y, direction)];
    left = left.map((squares, j) => squares - inX.data[j] ** 2);
    cross = addScaled(cross, -1, outerProduct(inX, inY));
    S = addScaled(S, -1, outerProduct(inY));
    [set, Q] = [[...set, next], joinColumns(Q, direction)];
    yield { set, logWilks: logDet(S) };
  }
}

/** From the independent predictors `start`, drops the one that raises Λ least, down to one. */
function* backwardSteps(X: Matrix, Y: Matrix, start: readonly number[]): Generator<Step> {
  const own = selectColumns(X, start);
  const effects = crossProduct(orthonormalize(own), Y);
  let P = inverse(crossProduct(own));
  let B = multiply(P, crossProduct(own, Y));
  let S = unexplained(crossProduct(effects));
  for (let members = range(0, start.length); members.length > 0;) {
    yield { set: members.map((i) => start[i]), logWilks: logDet(S) };
    const lengths = lengthsIn(S, B);
    const leaving = lowestBy(members, (i) => lengths[i] / entry(P, i, i));
    const [p, b, pivot] = [asRow(row(P, leaving)), asRow(row(B, leaving)), entry(P, leaving, leaving)];
    S = addScaled(S, 1 / pivot, crossProduct(b));
    B = addScaled(B, -1 / pivot, crossProduct(p, b));
    P = addScaled(P, -1 / pivot, crossProduct(p));
    members = members.filter((i) => i !== leaving);
  }
}

/** The search needs only the products of the columns, which the triangular factor of [X Y] keeps. */
function withFewRows(X: Matrix, Y: Matrix): Matrix[] {
  if (X.rows < 2 * (X.cols + Y.cols)) return [X, Y];
  const R = upperFactor(qr(joinColumns(X, Y)));
  return [leadingColumns(R, X.cols), selectColumns(R, range(X.cols, R.cols))];
}

/** `length` predictors are ranked, or as many as are independent. */
export function proposePredictors(sample: SparseSample, maxRank: number, length: number): Proposal {
  const { n, m, k, wide } = sample;
  const [X, Y] = withFewRows(standardize(sample.X, true).X, orthonormalize(sample.Y));
  const largest = wide ? largestRefit(n, k) : m;
  const leading = (Z: Matrix, count: number): number[] => [...forwardSteps(X, Z, count)].at(-1)?.set ?? [];
  // The residual degrees of freedom stand for n: otherwise a long search through noise would always gain.
  const scoreOf = ({ set, logWilks }: Step, rank: number): number =>
    (n - 1 - set.length - (k - 1) / 2) * logWilks + rankCharge(sample, set.length, rank);

  /** The combinations of the responses that `set` predicts best. */
  function canonical(set: readonly number[], rank: number): Matrix {
    const effects = crossProduct(orthonormalize(selectColumns(X, set)), Y);
    return multiply(Y, leadingColumns(symmetricEigen(crossProduct(effects)).vectors, rank));
  }

  function bestFor(Z: Matrix): Step {
    const best = (steps: Step[]): Step => lowestBy(steps, (step) => scoreOf(step, Z.cols));
    const forward: Step[] = [];
    for (const step of forwardSteps(X, Z, largest)) {
      forward.push(step);
      if (step.set.length >= best(forward).set.length + PATIENCE) break;
    }
    return best([...forward, ...backwardSteps(X, Z, wide ? best(forward).set : range(0, m))]);
  }

  let winner = { set: [] as number[], score: Infinity, Z: Y };
  for (let rank = 1; rank <= Math.min(k, maxRank, largest); rank++) {
    let Z = rank === k ? Y : canonical(wide ? leading(Y, rank + 1) : range(0, m), rank);
    if (rank < k) Z = canonical(padded(bestFor(Z).set, leading(Y, rank), rank), rank);
    const step = bestFor(Z);
    const score = scoreOf(step, rank);
    if (score < winner.score) winner = { set: step.set, score, Z };
    else break;
  }
  return {
    kept: winner.score < 0 ? ascending(winner.set) : [],
    ranked: leading(winner.Z, length),
    certain: [],
  };
}
