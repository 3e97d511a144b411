// Asymmetric least squares: Σ φ(y − Wθ) + θᵀPθ, with φ(r) = w(r) r² and w(r) = τ for r ≥ 0, else 1 − τ.
import { cholesky, solveCholesky } from '../../../linalg/cholesky.ts';
import { add, scaleRows } from '../../../linalg/elementwise.ts';
import { withConstant } from '../../../linalg/matrices.ts';
import { asColumn, type Matrix, selectRows } from '../../../linalg/matrix.ts';
import {
  addCrossProductInPlace,
  crossProduct,
  matrixTimesVector,
  vectorTimesMatrix,
} from '../../../linalg/multiply.ts';
import { addScaledInPlace, dot, vectorOf, zeroVector } from '../../../linalg/vector.ts';

const MAX_STEPS = 200;

/** Without a branch, which the signs of residuals would have mispredicted half the time. */
export function weightOf(residual: number, tau: number): number {
  const above = Number(residual >= 0);
  return above * tau + (1 - above) * (1 - tau);
}

export function totalLoss(residuals: Float64Array, tau: number): number {
  let total = 0;
  for (let i = 0, end = residuals.length; i < end; i++) {
    total += weightOf(residuals[i], tau) * residuals[i] * residuals[i];
  }
  return total;
}

/** a − factor · b */
export function minus(a: Float64Array, b: Float64Array, factor = 1): Float64Array {
  const difference = zeroVector(a.length);
  for (let i = 0, end = a.length; i < end; i++) difference[i] = a[i] - factor * b[i];
  return difference;
}

/** A = Σ w_i W_i W_iᵀ, kept up to date by adding only the rows whose weight changes. */
export class WeightedGram {
  readonly W: Matrix;
  readonly weights: Float64Array;
  readonly A: Matrix;

  constructor(W: Matrix, weights: Float64Array = zeroVector(W.rows).fill(0.5)) {
    this.W = W;
    this.weights = weights.slice();
    this.A = crossProduct(scaleRows(W, weights.map(Math.sqrt)));
  }

  /** Returns the number of rows that changed weight. A `score` at these residuals is brought up to date too. */
  follow(residuals: Float64Array, tau: number, score?: Float64Array): number {
    const changed: number[] = [];
    for (let i = 0; i < residuals.length; i++) {
      if (weightOf(residuals[i], tau) !== this.weights[i]) changed.push(i);
    }
    if (changed.length === 0) return 0;
    const shifts = vectorOf(
      changed.length,
      (k) => weightOf(residuals[changed[k]], tau) - this.weights[changed[k]],
    );
    const rows = selectRows(this.W, changed);
    addCrossProductInPlace(this.A, rows, scaleRows(rows, shifts));
    if (score) {
      addScaledInPlace(
        score,
        1,
        vectorTimesMatrix(
          shifts.map((shift, k) => shift * residuals[changed[k]]),
          rows,
        ),
      );
    }
    for (const i of changed) this.weights[i] = weightOf(residuals[i], tau);
    return changed.length;
  }

  /** Σ w_i r_i W_i */
  score(residuals: Float64Array): Float64Array {
    return vectorTimesMatrix(
      vectorOf(residuals.length, (i) => this.weights[i] * residuals[i]),
      this.W,
    );
  }
}

/** Halves `step`, which changes the fit by `change`, until the objective does not rise; reweighting can cycle otherwise. */
export function shortenedStep(
  from: { theta: Float64Array; residuals: Float64Array },
  step: Float64Array,
  change: Float64Array,
  objective: (theta: Float64Array, residuals: Float64Array) => number,
): { theta: Float64Array; residuals: Float64Array; length: number } {
  const ceiling = objective(from.theta, from.residuals) * (1 + 1e-13);
  for (let length = 1; ; length /= 2) {
    const theta = minus(from.theta, step, -length);
    const residuals = minus(from.residuals, change, length);
    if (length < 1e-9 || objective(theta, residuals) <= ceiling) return { theta, residuals, length };
  }
}

export interface NewtonFit {
  readonly theta: Float64Array;
  readonly residuals: Float64Array;
  readonly converged: boolean;
}

/** Weighted least squares until no residual changes sign, when the answer is exact. Leaves `gram` at the final weights. */
export function solveExpectile(
  gram: WeightedGram,
  y: Float64Array,
  tau: number,
  penalty?: Matrix,
  start?: Float64Array,
): NewtonFit {
  const { W, A } = gram;
  const pull = (theta: Float64Array): Float64Array =>
    penalty ? matrixTimesVector(penalty, theta) : zeroVector(W.cols);
  const objective = (theta: Float64Array, residuals: Float64Array): number =>
    totalLoss(residuals, tau) + dot(theta, pull(theta));
  let theta = start ?? zeroVector(W.cols);
  let residuals = start ? minus(y, matrixTimesVector(W, start)) : y;
  if (start) gram.follow(residuals, tau);

  for (let steps = 0; steps < MAX_STEPS; steps++) {
    const root = cholesky(penalty ? add(A, penalty) : A);
    const step = solveCholesky(root, asColumn(minus(gram.score(residuals), pull(theta)))).data;
    const change = matrixTimesVector(W, step);
    // The first step of a cold start uses weights that are not its own, and need not descend.
    const moved = shortenedStep({ theta, residuals }, step, change, start || steps > 0 ? objective : () => 0);
    ({ theta, residuals } = moved);
    const unchanged = gram.follow(residuals, tau) === 0 && moved.length === 1;
    // In an exact fit the signs are rounding error, and never settle.
    if (unchanged || (steps > 0 && dot(change, change) <= 1e-26 * dot(y, y))) {
      return { theta, residuals, converged: true };
    }
  }
  return { theta, residuals, converged: false };
}

/** θ is the intercept, then the slopes of X. */
export function fitExpectile(X: Matrix, y: Float64Array, tau: number): NewtonFit {
  return solveExpectile(new WeightedGram(withConstant(X)), y, tau);
}
