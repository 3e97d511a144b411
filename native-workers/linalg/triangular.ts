import { beginCall, copyIn, copyOut, kernels } from '../kernels/wasm.ts';
import { type Matrix, zeros } from './matrix.ts';

function solve(kernel: typeof kernels.solveLower, T: Matrix, flip: boolean, B: Matrix): Matrix {
  const n = T.rows;
  if (T.cols !== n || B.rows !== n) throw new Error(`Cannot solve ${n} × ${T.cols} against ${B.rows} rows`);
  beginCall();
  const t = copyIn(T.data);
  const b = copyIn(B.data);
  kernel(n, B.cols, t, flip ? 1 : n, flip ? n : 1, b);
  const X = zeros(n, B.cols);
  copyOut(b, X.data);
  return X;
}

/** L⁻¹ B for a lower triangular L. */
export function solveLower(L: Matrix, B: Matrix): Matrix {
  return solve(kernels.solveLower, L, false, B);
}

/** L⁻ᵀ B for a lower triangular L. */
export function solveLowerTransposed(L: Matrix, B: Matrix): Matrix {
  return solve(kernels.solveUpper, L, true, B);
}

/** R⁻¹ B for an upper triangular R. */
export function solveUpper(R: Matrix, B: Matrix): Matrix {
  return solve(kernels.solveUpper, R, false, B);
}
