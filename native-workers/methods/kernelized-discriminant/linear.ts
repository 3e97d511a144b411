// Classical linear discriminant analysis of one set of classes.
import {
  centredCrossProduct,
  centredProduct,
  centredRows,
  centredSquares,
  type Centring,
} from '../../linalg/centred-rows.ts';
import { inverseFactor, tryCholesky } from '../../linalg/cholesky.ts';
import { columnDots, rowDots, scale, scaleColumns, scaleRows, shiftRows } from '../../linalg/elementwise.ts';
import { leadingColumns, scaleBothSides, sumOfSquares } from '../../linalg/matrices.ts';
import { diagonal, type Matrix, row, rowRange } from '../../linalg/matrix.ts';
import { outerProduct } from '../../linalg/multiply.ts';
import { range, sum } from '../../linalg/vector.ts';
import { classCounts, classMeans } from '../../stats/classes.ts';
import type { Copies } from '../../stats/copies.ts';
import { fisherDirections } from '../../stats/fisher.ts';
import { rightAxes } from '../../stats/spectrum.ts';

export interface LinearRule {
  readonly prior: Float64Array;
  /** K × p, and their mean under the prior. */
  readonly means: Matrix;
  readonly centre: Float64Array;
  /** p × k: the Fisher directions, each with unit variance within the classes. */
  readonly scaling: Matrix;
}

export interface LinearFit extends LinearRule {
  readonly singularValues: Float64Array;
  /** p × rank: F, where F Fᵀ inverts the pooled covariance on the directions that are kept. */
  readonly whitener: Matrix;
  readonly triangular: boolean;
  /** The columns that do not vary within the classes. They get no weight. */
  readonly flat: number[];
}

/** A direction is dropped when its deviation within the classes, on the scale of correlations, is below this. */
const MIN_DEVIATION = 1e-4;

/** `unit` whitens the cross-product of the rows about their class means. */
function pooledWhitener(centring: Centring): { unit: Matrix; triangular: boolean; flat: number[] } {
  const { X, rows } = centring;
  const shrinkOf = (squares: Float64Array): Float64Array =>
    squares.map((own) => (own > 0 ? 1 / Math.sqrt(own) : 0));
  if ((rows?.length ?? X.rows) > X.cols) {
    const S = centredCrossProduct(centring);
    const shrink = shrinkOf(diagonal(S));
    const L = tryCholesky(scaleBothSides(S, shrink));
    const F = L && inverseFactor(L);
    // The trace of the inverse bounds the least eigenvalue, so most data need no eigenvalues.
    if (F && sumOfSquares(F) < MIN_DEVIATION ** -2) {
      return { unit: scaleRows(F, shrink), triangular: true, flat: [] };
    }
  }
  const E = centredRows(centring);
  const squares = columnDots(E, E);
  const shrink = shrinkOf(squares);
  const { values, vectors } = rightAxes(scaleColumns(E, shrink), 0);
  const stretch = values.filter((value) => value > MIN_DEVIATION ** 2).map((value) => value ** -0.5);
  return {
    unit: scaleRows(scaleColumns(leadingColumns(vectors, stretch.length), stretch), shrink),
    triangular: false,
    flat: range(0, X.cols).filter((j) => squares[j] === 0),
  };
}

/** The pooled covariance has divisor n − K. A class with no row among `rows` gets probability 0. */
export function fitLinear(
  X: Matrix,
  codes: readonly number[],
  classes: number,
  weights: ArrayLike<number>,
  rows?: readonly number[],
): LinearFit {
  const counts = classCounts(rows?.map((i) => codes[i]) ?? codes, classes);
  const count = sum(counts);
  const present = counts.filter(Boolean).length;
  const shares = Float64Array.from(counts, (own, k) => (own > 0 ? weights[k] : 0));
  const total = sum(shares);
  const prior = shares.map((share) => share / total);
  const means = classMeans(X, codes, classes, rows);
  const { unit, triangular, flat } = pooledWhitener({ X, centres: means, codes, rows });
  const whitener = scale(unit, Math.sqrt(Math.max(count - present, 0)));
  const { scaling, variances, centre } = fisherDirections(whitener, means, prior);
  const singularValues = variances.map((variance) => Math.sqrt((count * variance) / (present - 1)));
  return {
    prior,
    means,
    centre,
    scaling,
    singularValues,
    whitener,
    triangular,
    flat,
  };
}

export const projected = ({ centre, scaling }: LinearRule, X: Matrix): Matrix =>
  centredProduct(X, centre, scaling);

/** rows × K, up to a constant for each row. The classes differ along the Fisher directions alone. */
export function linearLogPosteriors(rule: LinearRule, scores: Matrix): Matrix {
  const centroids = projected(rule, rule.means);
  const offsets = rowDots(centroids, centroids).map((squares, k) => Math.log(rule.prior[k]) - squares / 2);
  return shiftRows(outerProduct(scores, centroids), offsets);
}

/**
 * rows × K: the log posteriors of each row, up to a constant, when it is left out with its copies. Its class mean and the
 * pooled covariance are downdated, and the prior stays.
 */
export function leaveOneOut(
  X: Matrix,
  codes: readonly number[],
  fit: LinearFit,
  copies: Copies | null = null,
): Matrix {
  const { prior, means, centre, whitener } = fit;
  const K = means.rows;
  const counts = classCounts(codes, K);
  const sizes = copies && classCounts([...copies.groups], copies.distinct.length);
  const df = X.rows - K;
  // z is a whitened row, and c_k a whitened class mean.
  const centroids = centredProduct(means, centre, whitener);
  const [squares, logPrior] = [centredSquares(X, centre, whitener, fit.triangular), prior.map(Math.log)];
  const between = outerProduct(centroids).data;
  // It holds zᵀc_k until each row is overwritten.
  const result = centredProduct(X, centre, outerProduct(whitener, centroids));
  codes.forEach((own, i) => {
    const out = row(result, i);
    const gone = copies && sizes ? sizes[copies.groups[i]] : 1;
    const vanishes = counts[own] === gone;
    const inflation = vanishes ? 0 : counts[own] / (counts[own] - gone);
    // With e_k = z − c_k, the within-class scatter loses gone · inflation · e_own e_ownᵀ.
    const toOwn = squares[i] - out[own];
    const left = df - gone * inflation * (toOwn - out[own] + between[own * (K + 1)]);
    if (left < 1e-6 * df) {
      // The row alone spans a direction, as every row does when the variables outnumber the rows.
      const others = range(0, X.rows).filter((j) =>
        copies ? copies.groups[j] !== copies.groups[i] : j !== i,
      );
      const without = fitLinear(X, codes, K, prior, others);
      return out.set(linearLogPosteriors(without, projected(without, rowRange(X, i, i + 1))).data);
    }
    const shrinkage = (df - gone + Number(vanishes)) / df;
    for (let k = 0; k < K; k++) {
      const along = toOwn - out[k] + between[own * K + k];
      const distance =
        squares[i] - 2 * out[k] + between[k * (K + 1)] + (gone * inflation * along ** 2) / left;
      out[k] = logPrior[k] - (shrinkage * distance * (k === own ? inflation ** 2 : 1)) / 2;
    }
    if (vanishes) out[own] = -Infinity;
  });
  return result;
}
