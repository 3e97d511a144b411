import { columnDots, scale, shiftRows } from './elementwise.ts';
import type { Matrix } from './matrix.ts';
import { crossProduct } from './multiply.ts';
import { zeroVector } from './vector.ts';

/** Summed relative to the first row, so a large offset loses no digits and a constant's mean is exact. */
export function columnMeans({ rows, cols, data }: Matrix): Float64Array {
  const means = zeroVector(cols);
  for (let i = 1; i < rows; i++) {
    for (let j = 0; j < cols; j++) means[j] += data[i * cols + j] - data[j];
  }
  for (let j = 0; j < cols; j++) means[j] = data[j] + means[j] / rows;
  return means;
}

export interface Centered {
  readonly centered: Matrix;
  readonly means: Float64Array;
}

export function center(X: Matrix): Centered {
  const means = columnMeans(X);
  return { centered: shiftRows(X, means, -1), means };
}

/** AᵀB / n for centred A and B: the maximum-likelihood covariance, with divisor n. */
export function covariance(A: Matrix, B: Matrix = A): Matrix {
  return scale(crossProduct(A, B), 1 / A.rows);
}

/** Standard deviations with divisor n − 1; exactly 0 for a column that varies by rounding error alone. */
export function columnDeviations({ centered, means }: Centered): Float64Array {
  return columnDots(centered, centered).map((squares, j) => {
    const deviation = Math.sqrt(squares / Math.max(centered.rows - 1, 1));
    return deviation <= 4 * Number.EPSILON * Math.abs(means[j]) ? 0 : deviation;
  });
}
