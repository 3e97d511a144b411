// One pass over all factors, for ‖Y − XB‖² + λ‖B‖². The penalty is on B itself, not on the factors.
import { addScaled, scale, subtract } from '../../linalg/elementwise.ts';
import { hadamard, sumOfSquares } from '../../linalg/matrices.ts';
import { type Matrix, zeros } from '../../linalg/matrix.ts';
import { crossProduct, multiply, outerProduct } from '../../linalg/multiply.ts';
import { sizeOf } from '../../linalg/tensor.ts';
import { dot, sum } from '../../linalg/vector.ts';
import { predictorBlock, responseBlock, type Solving, vectorBlock } from './blocks.ts';
import { conjugateGradients } from './conjugate-gradients.ts';
import { contractionOf } from './contraction.ts';
import { balanced, type Cp, gramOf, khatriRao, rankOf } from './cp.ts';
import { gramSpectrumOf, modeCovarianceOf, type Problem } from './problem.ts';

/** A predictor block with more unknowns than this is solved by conjugate gradients. */
const LARGEST_FACTORED = 1000;

export interface Point {
  readonly cp: Cp;
  readonly rss: number;
  /** ‖B‖² */
  readonly size: number;
  /** The size of the terms that cancel in `rss`, which bounds its rounding error. */
  readonly magnitude: number;
}

export const objectiveOf = ({ rss, size }: Point, lambda: number): number => rss + lambda * size;

/** From the scores S = XŪ and H = YᵀS. */
function pointFrom({ Y, total }: Problem, cp: Cp, S: Matrix, H: Matrix): Point {
  const V = khatriRao(cp.y);
  const GV = gramOf(cp.y, S.cols);
  const terms = hadamard(crossProduct(S), GV).data;
  let rss = total - 2 * dot(H.data, V.data) + sum(terms);
  const magnitude = total + sum(terms.map(Math.abs));
  if (rss < 1e-6 * magnitude) rss = sumOfSquares(subtract(Y, outerProduct(S, V)));
  return { cp, rss, size: dot(gramOf(cp.x, S.cols).data, GV.data), magnitude };
}

export function pointAt(problem: Problem, cp: Cp): Point {
  // If the next sweep starts here, it finds this contraction made.
  const S =
    cp.x.length > 1 && rankOf(cp) > 0
      ? contractionOf(problem).isolate(cp.x, 0).scores(cp.x[0])
      : multiply(problem.X, khatriRao(cp.x));
  return pointFrom(problem, cp, S, crossProduct(problem.Y, S));
}

function updatePredictors(
  problem: Problem,
  cp: Cp,
  lambda: number,
  solving: Solving,
): { x: Matrix[]; S: Matrix } {
  const { X, Y, xShape } = problem;
  const R = rankOf(cp);
  const T = multiply(Y, khatriRao(cp.y));
  const GV = gramOf(cp.y, R);
  if (xShape.length === 1) {
    const held = solving.noise && X.cols === 1 && Y.cols > 1;
    const U = held ? cp.x[0] : vectorBlock(gramSpectrumOf(problem), crossProduct(X, T), GV, lambda, solving);
    return { x: [U], S: multiply(X, U) };
  }
  const x = [...cp.x];
  const Z = contractionOf(problem);
  const grams = x.map((U) => crossProduct(U));
  for (let l = 0; l < x.length; l++) {
    const ridge = grams.toSpliced(l, 1).reduce(hadamard, scale(GV, lambda));
    const system = { Z, GV, ridge, b: Z.isolate(x, l).loadings(T) };
    x[l] =
      x[l].data.length > LARGEST_FACTORED && !solving.noise
        ? conjugateGradients(system, x[l], modeCovarianceOf(problem, l), problem.single)
        : predictorBlock(system, solving);
    grams[l] = crossProduct(x[l]);
  }
  return { x, S: Z.scores(x[x.length - 1]) };
}

/** b[q, r]: column r of H, as an array, contracted with column r of every factor but one. */
function responseMoments(H: Matrix, factors: readonly Matrix[], mode: number): Matrix {
  if (factors.length === 1) return H;
  const { rows: length, cols: R } = factors[mode];
  const after = sizeOf(factors.slice(mode + 1).map(({ rows }) => rows)) * R;
  const { data: weights } = khatriRao(factors.toSpliced(mode, 1));
  const b = zeros(length, R);
  for (let start = 0, at = 0; start < weights.length; start += after) {
    for (let q = 0; q < length; q++) {
      for (let j = 0; j < after; j++) b.data[q * R + (j % R)] += H.data[at++] * weights[start + j];
    }
  }
  return b;
}

/** The next point, with its components rescaled, and its fitted values on demand. */
export function sweep(
  problem: Problem,
  cp: Cp,
  lambda: number,
  solving: Solving,
): { point: Point; fitted: () => Matrix } {
  const R = rankOf(cp);
  const { x, S } = updatePredictors(problem, cp, lambda, solving);
  const H = crossProduct(problem.Y, S);
  const common = addScaled(crossProduct(S), lambda, gramOf(x, R));
  const y = [...cp.y];
  // A factor of length 1 only repeats the scale of the others, and drawing it too would shrink B towards zero.
  const held = solving.noise && problem.Y.cols === 1;
  for (let m = 0; m < y.length && !held; m++) {
    const b = responseMoments(H, y, m);
    y[m] = responseBlock(hadamard(common, gramOf(y.toSpliced(m, 1), R)), b, solving);
  }
  const point = pointFrom(problem, { x, y }, S, H);
  return { point: { ...point, cp: balanced(point.cp) }, fitted: () => outerProduct(S, khatriRao(y)) };
}
