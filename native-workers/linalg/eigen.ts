import { beginCall, copyIn, copyOut, kernels, reserve } from '../kernels/wasm.ts';
import { cholesky } from './cholesky.ts';
import { NumericalError } from './errors.ts';
import { asMatrix, type Matrix, transpose } from './matrix.ts';
import { svd } from './svd.ts';
import { zeroVector } from './vector.ts';

/** S = vectors · diag(values) · vectorsᵀ, largest value first. */
export interface Eigen {
  readonly values: Float64Array;
  readonly vectors: Matrix;
}

/** Householder reduction and implicit QR. Values are accurate to about 1e-16 of the largest. Reads the upper triangle. */
export function symmetricEigen(S: Matrix): Eigen {
  const n = S.rows;
  if (S.cols !== n) throw new Error(`A ${n} × ${S.cols} matrix has no eigenvalues`);
  beginCall();
  const s = copyIn(S.data);
  const values = reserve(n);
  if (!kernels.symmetricEigen(n, s, values, reserve(kernels.eigenSpace(n)))) {
    throw new NumericalError('an eigendecomposition did not converge');
  }
  return { values: copyOut(values, zeroVector(n)), vectors: asMatrix(n, n, copyOut(s, zeroVector(n * n))) };
}

/**
 * For a positive definite S whose small eigenvalues matter too, as when variables differ widely in scale.
 * Past a condition number of 1e8 it takes the Jacobi SVD of the Cholesky factor, which keeps their relative accuracy.
 */
export function positiveEigen(S: Matrix): Eigen {
  const quick = symmetricEigen(S);
  if (S.rows === 0 || quick.values[S.rows - 1] > 1e-8 * quick.values[0]) return quick;
  const { values, right } = svd(transpose(cholesky(S)));
  return { values: values.map((value) => value * value), vectors: right };
}
