import { copyOut, type Pointer, reserve, write } from '../kernels/wasm.ts';
import { asColumn, asRow, type Matrix, zeros } from './matrix.ts';
import {
  accumulate,
  beginChain,
  flipped,
  place,
  product,
  type Resident,
  residentZeros,
  take,
} from './resident.ts';

/** Products with fewer multiplications than this are quicker in JavaScript than copied into WebAssembly. */
const TINY = 160;
/** Larger operands are multiplied in tiles of this side, which bounds the memory that the kernels hold. */
const TILE = 768;

function multiplyTiny(A: Matrix, flipA: boolean, B: Matrix, flipB: boolean): Matrix {
  const depth = flipA ? A.rows : A.cols;
  const C = zeros(flipA ? A.cols : A.rows, flipB ? B.rows : B.cols);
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
  return C;
}

/** Block (top…, left…) of op(A), copied to `pointer`. */
function placeBlock(pointer: Pointer, A: Matrix, flip: boolean, top: number, left: number): Resident {
  if (flip) return flipped(placeBlock(pointer, A, false, left, top));
  const rows = Math.min(TILE, A.rows - top);
  const cols = Math.min(TILE, A.cols - left);
  if (cols === A.cols) write(pointer, A.data.subarray(top * cols, (top + rows) * cols));
  for (let i = 0; i < rows && cols < A.cols; i++) {
    const start = (top + i) * A.cols + left;
    write(pointer + 8 * i * cols, A.data.subarray(start, start + cols));
  }
  return { pointer, rows, cols, rowStride: cols, colStride: 1 };
}

function multiplyTiled(A: Matrix, flipA: boolean, B: Matrix, flipB: boolean, symmetric: boolean): Matrix {
  const depth = flipA ? A.rows : A.cols;
  const C = zeros(flipA ? A.cols : A.rows, flipB ? B.rows : B.cols);
  for (let i = 0; i < C.rows; i += TILE) {
    for (let j = 0; j < (symmetric ? i + 1 : C.cols); j += TILE) {
      beginChain();
      const [a, b] = [reserve(TILE * TILE), reserve(TILE * TILE)];
      const tile = residentZeros(Math.min(TILE, C.rows - i), Math.min(TILE, C.cols - j));
      for (let d = 0; d < depth; d += TILE) {
        accumulate(
          tile,
          1,
          placeBlock(a, A, flipA, i, d),
          placeBlock(b, B, flipB, d, j),
          symmetric && i === j,
        );
      }
      for (let r = 0; r < tile.rows; r++) {
        const start = (i + r) * C.cols + j;
        copyOut(tile.pointer + 8 * r * tile.cols, C.data.subarray(start, start + tile.cols));
      }
    }
  }
  return C;
}

function multiplyWhole(A: Matrix, flipA: boolean, B: Matrix, flipB: boolean, symmetric: boolean): Matrix {
  beginChain();
  const a = place(A);
  const b = B === A ? a : place(B);
  return take(product(flipA ? flipped(a) : a, flipB ? flipped(b) : b, symmetric));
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
  const fits = m * k + k * n + m * n <= 3 * TILE * TILE;
  const C = (m * n * k < TINY ? multiplyTiny : fits ? multiplyWhole : multiplyTiled)(
    A,
    flipA,
    B,
    flipB,
    symmetric,
  );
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
