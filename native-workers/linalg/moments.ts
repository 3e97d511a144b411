import { stream } from '../kernels/passes.ts';
import { scale, shiftRows } from './elementwise.ts';
import { type Matrix, row } from './matrix.ts';
import { crossProduct } from './multiply.ts';
import { zeroVector } from './vector.ts';

function columnSums(
  X: Matrix,
  kernel: 'columnGaps' | 'columnSquaredGaps',
  origin: Float64Array,
): Float64Array {
  const into = zeroVector(X.cols);
  stream(X, { kernel, given: origin, givenPer: 'column', into, intoPer: 'column' });
  return into;
}

/** Summed relative to the first row, so a large offset loses no digits and a constant's mean is exact. */
export function columnMeans(X: Matrix): Float64Array {
  const means = columnSums(X, 'columnGaps', row(X, 0));
  for (let j = 0; j < X.cols; j++) means[j] = X.data[j] + means[j] / X.rows;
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

/** Σ_i (x_ij − origin_j)² for each column. */
export function squaresAbout(X: Matrix, origin: Float64Array): Float64Array {
  return columnSums(X, 'columnSquaredGaps', origin);
}

/** Standard deviations with divisor n − 1; exactly 0 for a column that varies by rounding error alone. */
export function columnDeviations(X: Matrix, means = columnMeans(X)): Float64Array {
  return deviationsFrom(squaresAbout(X, means), means, X.rows);
}

/** The same from the sums of squares about the means. */
export function deviationsFrom(sums: Float64Array, means: Float64Array, rows: number): Float64Array {
  return sums.map((squares, j) => {
    const deviation = Math.sqrt(squares / Math.max(rows - 1, 1));
    return deviation <= 4 * Number.EPSILON * Math.abs(means[j]) ? 0 : deviation;
  });
}
