// (1/n) Σ φ(r_i) + λ Σ_j √S_jj |β_j|. The weights are frozen, coordinate descent runs on their Gram matrix, and the
// matrix is then patched for the rows that changed sign.
import { kernels } from '../../../kernels/wasm.ts';
import { scale } from '../../../linalg/elementwise.ts';
import { HeldMatrix } from '../../../linalg/held.ts';
import { withConstant } from '../../../linalg/matrices.ts';
import {
  asColumn,
  asRow,
  type Matrix,
  row,
  selectColumns,
  transpose,
  zeros,
} from '../../../linalg/matrix.ts';
import { vectorTimesMatrix } from '../../../linalg/multiply.ts';
import { accumulate, beginChain, fromResident, toResident } from '../../../linalg/resident.ts';
import { dot, largestMagnitude, range, vectorOf, zeroVector } from '../../../linalg/vector.ts';
import { expectileOf } from '../../../stats/expectile.ts';
import { logGrid } from '../../../stats/spacing.ts';
import { standardize } from '../../../stats/standardize.ts';
import { minus, shortenedStep, totalLoss, WeightedGram, weightOf } from './newton.ts';

/** One row for each step of a path: the intercept, then the slopes, in the original units. */
export interface CoefficientPath {
  readonly coefficients: Matrix;
  readonly converged: boolean;
}

const GRID_LENGTH = 100;
const MAX_REWEIGHTINGS = 200;
/** Up to this many columns the whole Gram matrix is kept; beyond, only that of the columns that have been active. */
const WHOLE_GRAM = 400;

/** Centred columns with a mean square of 1, after a column of ones. */
export function unitDesign(x: Matrix) {
  const { X, means, factors } = standardize(x, true);
  const widen = Math.sqrt(x.rows / (x.rows - 1));
  const W = withConstant(scale(X, widen));
  const toOriginal = (theta: Float64Array): Float64Array => {
    const original = vectorOf(theta.length, (j) => (j === 0 ? theta[0] : factors[j - 1] * widen * theta[j]));
    original[0] -= dot(means, original.subarray(1));
    return original;
  };
  return { W, columns: transpose(W), toOriginal };
}

export type UnitDesign = ReturnType<typeof unitDesign>;

function weighted(residuals: Float64Array, tau: number): Float64Array {
  return vectorOf(residuals.length, (i) => weightOf(residuals[i], tau) * residuals[i]);
}

/** Descending from the least penalty that keeps every slope at 0. */
export function lassoGrid({ W }: UnitDesign, y: Float64Array, tau: number): number[] {
  const level = expectileOf(y, tau);
  const scores = vectorTimesMatrix(
    weighted(
      y.map((value) => value - level),
      tau,
    ),
    W,
  );
  const largest = (2 * largestMagnitude(scores.subarray(1))) / W.rows;
  const depth = W.rows < W.cols - 1 ? 1e-2 : 1e-4;
  return logGrid(largest, depth, GRID_LENGTH);
}

/**
 * The step d that minimises dᵀAd − 2 scoreᵀd + 2 cut ‖θ + d‖₁, the intercept being free, searched from `guess`;
 * and score − A d.
 */
function descend(
  A: Matrix,
  score: Float64Array,
  theta: Float64Array,
  { cut, tolerance }: { cut: number; tolerance: number },
  guess?: Float64Array,
): { step: Float64Array; slack: Float64Array } {
  const size = A.rows;
  beginChain();
  const a = toResident(A);
  const slack = toResident(asRow(score));
  if (guess) accumulate(slack, -1, toResident(asRow(guess)), a);
  const next = toResident(asRow(guess ? minus(theta, guess, -1) : theta));
  kernels.descendCoordinates(size, a.pointer, next.pointer, slack.pointer, cut, tolerance);
  return { step: minus(fromResident(next).data, theta), slack: fromResident(slack).data };
}

/** ‖θ‖₁ without the intercept. */
function penalized(theta: Float64Array): number {
  let total = 0;
  for (let j = 1, end = theta.length; j < end; j++) total += Math.abs(theta[j]);
  return total;
}

/** `precision` is relative to the standard deviation of y. */
export function lassoPath(
  { W, columns, toOriginal }: UnitDesign,
  y: Float64Array,
  tau: number,
  penalties: readonly number[],
  precision: number,
): CoefficientPath {
  const n = W.rows;
  const held = new HeldMatrix(columns);
  const level = expectileOf(y, tau);
  let residuals: Float64Array = y.map((value) => value - level);
  const tolerance = precision * Math.sqrt(dot(residuals, residuals) / n);
  let working = W.cols - 1 <= WHOLE_GRAM ? range(0, W.cols) : [0];
  let gram = new WeightedGram(
    working.length < W.cols ? selectColumns(W, working) : W,
    residuals.map((residual) => weightOf(residual, tau)),
  );
  let score = gram.score(residuals);
  let theta: Float64Array = zeroVector(working.length);
  const coefficients = zeros(penalties.length, W.cols);
  let converged = true;
  // A step starts where the one before ended, so its loss is known.
  let last = { residuals, loss: totalLoss(residuals, tau) };

  /** From the working columns to all. */
  function spread(values: Float64Array): Float64Array {
    const whole = zeroVector(W.cols);
    for (let k = 0, end = working.length; k < end; k++) whole[working[k]] = values[k];
    return whole;
  }

  function solveOnWorking(cut: number, guess?: Float64Array): void {
    const objective = (at: Float64Array, left: Float64Array): number => {
      if (left !== last.residuals) last = { residuals: left, loss: totalLoss(left, tau) };
      return last.loss + 2 * cut * penalized(at);
    };
    for (let round = 0; round < MAX_REWEIGHTINGS; round++) {
      const { step, slack } = descend(
        gram.A,
        score,
        theta,
        { cut, tolerance },
        round === 0 ? guess : undefined,
      );
      if (round > 0 && largestMagnitude(step) <= tolerance) return;
      const change = held.transposedTimes(asColumn(spread(step))).data;
      const moved = shortenedStep({ theta, residuals }, step, change, objective);
      ({ theta, residuals } = moved);
      score = minus(score, minus(score, slack), moved.length);
      const unchanged = gram.follow(residuals, tau, score) === 0 && moved.length === 1;
      if (unchanged || largestMagnitude(step) <= 10 * tolerance) return;
    }
    converged = false;
  }

  let lastMove: Float64Array | undefined;
  penalties.forEach((lambda, position) => {
    // The margin keeps rounding from admitting a column at the top of the grid.
    const cut = ((n * lambda) / 2) * (1 + 1e-12);
    const before = theta;
    // The path is piecewise linear in λ, so the last move, rescaled, is a good guess at the next.
    const stretch = (lambda - penalties[position - 1]) / (penalties[position - 1] - penalties[position - 2]);
    solveOnWorking(cut, Number.isFinite(stretch) ? lastMove?.map((shift) => shift * stretch) : undefined);
    while (working.length < W.cols) {
      const known = new Set(working);
      const scores = held.times(asColumn(weighted(residuals, tau))).data.map(Math.abs);
      const outside = range(0, W.cols).filter((j) => !known.has(j));
      if (outside.every((j) => scores[j] <= cut)) break;
      // Columns that are about to qualify come along, so that the matrix is seldom rebuilt.
      working = [...working, ...outside.filter((j) => scores[j] > 0.9 * cut)];
      theta = vectorOf(working.length, (k) => theta[k] ?? 0);
      gram = new WeightedGram(selectColumns(W, working), gram.weights);
      score = gram.score(residuals);
      solveOnWorking(cut);
    }
    lastMove = theta.map((value, k) => value - (before[k] ?? 0));
    const whole = spread(theta);
    whole[0] += level;
    row(coefficients, position).set(toOriginal(whole));
  });
  return { coefficients, converged };
}
