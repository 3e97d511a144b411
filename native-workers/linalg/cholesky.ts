import { beginCall, copyIn, copyOut, kernels } from '../kernels/wasm.ts';
import { NumericalError } from './errors.ts';
import { identity, type Matrix, zeros } from './matrix.ts';
import { outerProduct } from './multiply.ts';
import { solveLower, solveLowerTransposed } from './triangular.ts';

/** The lower triangular L with S = L Lᵀ, or null when S is not positive definite. Reads the lower triangle. */
export function tryCholesky(S: Matrix): Matrix | null {
  if (S.rows !== S.cols) throw new Error(`Cannot factor a ${S.rows} × ${S.cols} matrix`);
  beginCall();
  const pointer = copyIn(S.data);
  if (kernels.cholesky(S.rows, pointer) >= 0) return null;
  const L = zeros(S.rows, S.rows);
  copyOut(pointer, L.data);
  return L;
}

export function cholesky(S: Matrix): Matrix {
  const L = tryCholesky(S);
  if (!L) throw new NumericalError('a covariance matrix is not positive definite');
  return L;
}

/** S⁻¹ B, given the factor L of S. */
export function solveCholesky(L: Matrix, B: Matrix): Matrix {
  return solveLowerTransposed(L, solveLower(L, B));
}

/** log|S|, given the factor L of S. */
export function logDetCholesky({ rows, data }: Matrix): number {
  let total = 0;
  for (let i = 0; i < rows; i++) total += Math.log(data[i * (rows + 1)]);
  return 2 * total;
}

/** log|S| for a positive definite S. */
export function logDet(S: Matrix): number {
  return logDetCholesky(cholesky(S));
}

/** F = L⁻ᵀ, for which F Fᵀ = S⁻¹ and Fᵀ S F = I, given the factor L of S. */
export function inverseFactor(L: Matrix): Matrix {
  return solveLowerTransposed(L, identity(L.rows));
}

/** S⁻¹ for a positive definite S. */
export function inverse(S: Matrix): Matrix {
  return outerProduct(inverseFactor(cholesky(S)));
}
