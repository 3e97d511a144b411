// Sparse generalized PLS (Chung and Keleş, 2010): sparse PLS in place of least squares, inside reweighted logistic regression.
import { scaleRows, shiftRows } from '../../../linalg/elementwise.ts';
import { asColumn, type Matrix } from '../../../linalg/matrix.ts';
import { matrixTimesVector, vectorTimesMatrix } from '../../../linalg/multiply.ts';
import { dot, sum, zeroVector } from '../../../linalg/vector.ts';
import { crossProductsOf, type SplsStep, splsSteps } from './steps.ts';

export interface LogisticFit {
  readonly steps: SplsStep[];
  /** The linear predictor where x is at its mean. */
  readonly level: number;
  readonly converged: boolean;
}

const MAX_ROUNDS = 100;
const TOLERANCE = 1e-5;
const CLIP = 1e-5;

function relativeChange(from: Float64Array, to: Float64Array): number {
  let [change, size] = [0, 0];
  for (let j = 0, end = to.length; j < end; j++) {
    change += Math.abs(to[j] - from[j]);
    size += Math.abs(from[j]);
  }
  return change === 0 ? 0 : change / size;
}

/** X is centred, and y holds 0 and 1. Without convergence it returns the round that changed least. */
export function fitLogisticSpls(X: Matrix, y: Float64Array, eta: number, u: number): LogisticFit {
  const weights = zeroVector(y.length).fill(3 / 16);
  const working = y.map((value) => (value - (value + 0.5) / 2) / (3 / 16));
  const earlier = [zeroVector(X.cols)];
  let best: (LogisticFit & { change: number }) | undefined;

  for (let round = 1; ; round++) {
    const total = sum(weights);
    const means = vectorTimesMatrix(weights, X).map((value) => value / total);
    const mean = dot(weights, working) / total;
    const roots = weights.map(Math.sqrt);
    const z = asColumn(working.map((value, i) => roots[i] * (value - mean)));
    const steps = splsSteps(crossProductsOf(scaleRows(shiftRows(X, means, -1), roots), z), eta, u);
    const beta = steps[u - 1].beta.data;
    const level = mean - dot(means, beta);
    const change = relativeChange(earlier[round - 1], beta);
    if (!best || change < best.change) best = { steps, level, change, converged: change < TOLERANCE };
    // Rounds that have entered a cycle bring nothing new.
    const cycling = earlier.slice(1, -1).some((seen) => relativeChange(seen, beta) < TOLERANCE / 10);
    if (best.converged || cycling || round === MAX_ROUNDS) return best;
    earlier.push(beta);

    matrixTimesVector(X, beta).forEach((slopes, i) => {
      const mu = Math.min(Math.max(1 / (1 + Math.exp(-level - slopes)), CLIP), 1 - CLIP);
      weights[i] = mu * (1 - mu);
      working[i] = level + slopes + (y[i] + 0.5 - 2 * mu) / (2 * weights[i]);
    });
  }
}
