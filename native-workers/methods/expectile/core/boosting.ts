import { type Matrix, row } from '../../../linalg/matrix.ts';
import { matrixTimesVector, vectorTimesMatrix } from '../../../linalg/multiply.ts';
import { addScaledInPlace, zeroVector } from '../../../linalg/vector.ts';
import { expectileOf } from '../../../stats/expectile.ts';
import { unitDesign } from './lasso.ts';
import { weightOf } from './newton.ts';

const RATE = 0.1;

export interface Boosted {
  /** The starting intercept. */
  readonly level: number;
  /** For each step, the column of the unit design that moved, and by how much. */
  readonly moves: readonly { readonly column: number; readonly shift: number }[];
  /** From coefficients of the unit design to the intercept and slopes of x. */
  toOriginal(theta: Float64Array): Float64Array;
}

/**
 * Componentwise gradient boosting. The scores Wᵀ(w r) are updated through the weighted Gram columns of the chosen
 * predictors, and for the rows that change sign, so a step costs O(n + p) and not O(n p).
 */
export function boost(x: Matrix, y: Float64Array, tau: number, steps: number): Boosted {
  const { W, columns, toOriginal } = unitDesign(x);
  const level = expectileOf(y, tau);
  const residuals = y.map((value) => value - level);
  const weights = residuals.map((residual) => weightOf(residual, tau));
  const scores = matrixTimesVector(
    columns,
    residuals.map((residual, i) => weights[i] * residual),
  );
  const gramColumns = new Map<number, Float64Array>();
  const moves: { column: number; shift: number }[] = [];

  while (moves.length < steps) {
    let column = 0;
    for (let j = 1, end = scores.length; j < end; j++) {
      if (Math.abs(scores[j]) > Math.abs(scores[column])) column = j;
    }
    const values = row(columns, column);
    const shift = (RATE * 2 * scores[column]) / x.rows;
    const gram =
      gramColumns.get(column) ??
      vectorTimesMatrix(
        values.map((value, i) => weights[i] * value),
        W,
      );
    gramColumns.set(column, gram);
    addScaledInPlace(scores, -shift, gram);
    for (let i = 0; i < values.length; i++) {
      residuals[i] -= shift * values[i];
      const change = weightOf(residuals[i], tau) - weights[i];
      if (change === 0) continue;
      weights[i] = weightOf(residuals[i], tau);
      addScaledInPlace(scores, change * residuals[i], row(W, i));
      for (const [j, known] of gramColumns) {
        addScaledInPlace(known, change * W.data[i * W.cols + j], row(W, i));
      }
    }
    moves.push({ column, shift });
  }
  return { level, moves, toOriginal };
}

/** The intercept and slopes after each of the ascending step `counts`. */
export function boostedAt(
  { level, moves, toOriginal }: Boosted,
  predictors: number,
  counts: readonly number[],
): Float64Array[] {
  const theta = zeroVector(1 + predictors);
  theta[0] = level;
  let done = 0;
  return counts.map((count) => {
    for (; done < count; done++) theta[moves[done].column] += moves[done].shift;
    return toOriginal(theta);
  });
}
