import { kernels, type Pointer } from './wasm.ts';

/** The exports of `assembly/modes.ts`, documented there, and those of other files that passes over arrays use. */
// prettier-ignore
export const modeKernels = () => kernels as unknown as {
  multiplySlabs(before: number, length: number, after: number, slabs: Pointer, rows: number, a: Pointer, triangular: boolean, out: Pointer): void;
  addSlabProducts(before: number, rows: number, cols: number, after: number, factor: number, left: Pointer, right: Pointer, total: Pointer): void;
  subtractArrays(count: number, size: number, q: number, weights: Pointer, arrays: Pointer, block: Pointer): void;
  largestColumnSquares(rows: number, cols: number, a: Pointer): number;
  leadingSquare(rows: number, cols: number, a: Pointer, steps: number, work: Pointer): number;
  copyStrided(order: number, lengths: Pointer, strides: Pointer, from: Pointer, out: Pointer): Pointer;
  invertLower(n: number, l: Pointer, out: Pointer): void;
  scaleColumns(rows: number, cols: number, a: Pointer, factors: Pointer): void;
  rowDots(rows: number, cols: number, a: Pointer, b: Pointer, sums: Pointer): void;
  columnDots(rows: number, cols: number, a: Pointer, b: Pointer, sums: Pointer): void;
};
