import { beginCall, copyIn, copyOut, kernels, type Pointer, reserve, reserveZeros, write } from '../kernels/wasm.ts';
import { asColumn, asRow, type Matrix, zeros } from './matrix.ts';

/** Products with fewer multiplications than this are quicker in JavaScript than copied into WebAssembly. */
const TINY = 160;
/** Larger operands are multiplied in tiles of this side, which bounds the memory that the kernels hold. */
const TILE = 768;

function multiplyTiny(A: Matrix, flipA: boolean, B: Matrix, flipB: boolean, C: Matrix, depth: number): void {
  const aRow = flipA ? 1 : A.cols;
  const aCol = flipA ? A.cols : 1;
  const bRow = flipB ? 1 : B.cols;
  const bCol = flipB ? B.cols : 1;
  const a = A.data;
  const b = B.data;
  const { rows, cols, data: out } = C;
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < cols; j++) {
      let total = 0;
      for (let k = 0; k < depth; k++) total += a[i * aRow + k * aCol] * b[k * bRow + j * bCol];
      out[i * cols + j] = total;
    }
  }
}

/** Runs the kernel on contiguous operands, giving a new m × n block. */
// prettier-ignore
function accumulate(
  m: number, n: number, k: number, a: Pointer, flipA: boolean, b: Pointer, flipB: boolean, c: Pointer, lowerOnly: boolean,
): void {
  kernels.gemm(m, n, k, 1, a, flipA ? 1 : k, flipA ? m : 1, b, flipB ? 1 : n, flipB ? k : 1, c, n, lowerOnly);
}

function writeBlock(target: Pointer, A: Matrix, top: number, left: number, rows: number, cols: number): void {
  if (cols === A.cols) return write(target, A.data.subarray(top * cols, (top + rows) * cols));
  for (let i = 0; i < rows; i++) {
    const start = (top + i) * A.cols + left;
    write(target + 8 * i * cols, A.data.subarray(start, start + cols));
  }
}

function multiplyTiled(A: Matrix, flipA: boolean, B: Matrix, flipB: boolean, C: Matrix, symmetric: boolean): void {
  const depth = flipA ? A.rows : A.cols;
  for (let i = 0; i < C.rows; i += TILE) {
    for (let j = 0; j < (symmetric ? i + 1 : C.cols); j += TILE) {
      const m = Math.min(TILE, C.rows - i);
      const n = Math.min(TILE, C.cols - j);
      beginCall();
      const a = reserve(m * TILE);
      const b = reserve(n * TILE);
      const c = reserveZeros(m * n);
      for (let d = 0; d < depth; d += TILE) {
        const k = Math.min(TILE, depth - d);
        if (flipA) writeBlock(a, A, d, i, k, m);
        else writeBlock(a, A, i, d, m, k);
        if (flipB) writeBlock(b, B, j, d, n, k);
        else writeBlock(b, B, d, j, k, n);
        accumulate(m, n, k, a, flipA, b, flipB, c, symmetric && i === j);
      }
      for (let r = 0; r < m; r++) {
        const start = (i + r) * C.cols + j;
        copyOut(c + 8 * r * n, C.data.subarray(start, start + n));
      }
    }
  }
}

function mirrorLowerInPlace({ rows, data }: Matrix): void {
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < i; j++) data[j * rows + i] = data[i * rows + j];
  }
}

/** op(A) · op(B), where op transposes a flipped operand. With `symmetric`, one triangle is computed and mirrored. */
export function gemm(A: Matrix, flipA: boolean, B: Matrix, flipB: boolean, symmetric = false): Matrix {
  const m = flipA ? A.cols : A.rows;
  const k = flipA ? A.rows : A.cols;
  const n = flipB ? B.rows : B.cols;
  if (k !== (flipB ? B.cols : B.rows)) {
    throw new Error(`Cannot multiply ${m} × ${k} by ${flipB ? B.cols : B.rows} × ${n}`);
  }
  const C = zeros(m, n);
  if (m * n * k < TINY) {
    multiplyTiny(A, flipA, B, flipB, C, k);
  } else if (m * k + k * n + m * n <= 3 * TILE * TILE) {
    beginCall();
    const a = copyIn(A.data);
    const b = B === A ? a : copyIn(B.data);
    const c = reserveZeros(m * n);
    accumulate(m, n, k, a, flipA, b, flipB, c, symmetric);
    copyOut(c, C.data);
  } else {
    multiplyTiled(A, flipA, B, flipB, C, symmetric);
  }
  if (symmetric) mirrorLowerInPlace(C);
  return C;
}

/** A B */
export function multiply(A: Matrix, B: Matrix): Matrix {
  return gemm(A, false, B, false);
}

/** Aᵀ B, or Aᵀ A by SYRK. */
export function crossProduct(A: Matrix, B: Matrix = A): Matrix {
  return gemm(A, true, B, false, A === B);
}

/** A Bᵀ, or A Aᵀ by SYRK. */
export function outerProduct(A: Matrix, B: Matrix = A): Matrix {
  return gemm(A, false, B, true, A === B);
}

/** Gᵀ S G for a symmetric S; the result is exactly symmetric. */
export function quadraticForm(S: Matrix, G: Matrix): Matrix {
  return gemm(G, true, multiply(S, G), false, true);
}

/** G S Gᵀ for a symmetric S; the result is exactly symmetric. */
export function sandwich(G: Matrix, S: Matrix): Matrix {
  return gemm(multiply(G, S), false, G, true, true);
}

/** A x */
export function matrixTimesVector(A: Matrix, x: Float64Array): Float64Array {
  return multiply(A, asColumn(x)).data;
}

/** xᵀ A */
export function vectorTimesMatrix(x: Float64Array, A: Matrix): Float64Array {
  return multiply(asRow(x), A).data;
}
