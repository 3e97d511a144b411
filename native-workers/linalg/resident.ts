// A chain of small products spends its time copying and allocating. Resident matrices stay in the kernels' memory
// between the steps of one chain. Products and decompositions of ordinary matrices reuse that memory,
// so call none of them between `beginChain` and `take`.
import { beginCall, copyIn, copyOut, kernels, type Pointer, reserve, reserveZeros } from '../kernels/wasm.ts';
import { type Matrix, zeros } from './matrix.ts';

export interface Resident {
  readonly pointer: Pointer;
  readonly rows: number;
  readonly cols: number;
  readonly rowStride: number;
  readonly colStride: number;
}

export const beginChain = beginCall;

export function place({ rows, cols, data }: Matrix): Resident {
  return { pointer: copyIn(data), rows, cols, rowStride: cols, colStride: 1 };
}

/** A view, for reading only. */
export function flipped({ pointer, rows, cols, rowStride, colStride }: Resident): Resident {
  return { pointer, rows: cols, cols: rows, rowStride: colStride, colStride: rowStride };
}

/** C += factor · A B. Returns C. */
export function accumulate(
  C: Resident,
  factor: number,
  A: Resident,
  B: Resident,
  lowerOnly = false,
): Resident {
  if (A.cols !== B.rows || C.rows !== A.rows || C.cols !== B.cols) {
    throw new Error(`Cannot add ${A.rows} × ${A.cols} times ${B.rows} × ${B.cols} to ${C.rows} × ${C.cols}`);
  }
  // prettier-ignore
  kernels.gemm(
    C.rows, C.cols, A.cols, factor,
    A.pointer, A.rowStride, A.colStride,
    B.pointer, B.rowStride, B.colStride,
    C.pointer, C.cols, lowerOnly,
  );
  return C;
}

export function residentZeros(rows: number, cols: number): Resident {
  return { pointer: reserveZeros(rows * cols), rows, cols, rowStride: cols, colStride: 1 };
}

/** A B. A `symmetric` product is computed in one triangle and mirrored. */
export function product(A: Resident, B: Resident, symmetric = false): Resident {
  if (A.cols !== B.rows) throw new Error(`Cannot multiply ${A.rows} × ${A.cols} by ${B.rows} × ${B.cols}`);
  const pointer = reserve(A.rows * B.cols);
  // prettier-ignore
  kernels.product(
    A.rows, B.cols, A.cols,
    A.pointer, A.rowStride, A.colStride,
    B.pointer, B.rowStride, B.colStride,
    pointer, B.cols, symmetric,
  );
  return { pointer, rows: A.rows, cols: B.cols, rowStride: B.cols, colStride: 1 };
}

export function take({ pointer, rows, cols }: Resident): Matrix {
  const result = zeros(rows, cols);
  copyOut(pointer, result.data);
  return result;
}
