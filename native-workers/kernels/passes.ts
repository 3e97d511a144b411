// Streams a matrix through the passes of `assembly/passes.ts`, in blocks that stay in cache. That is faster than a loop
// in JavaScript, above all before V8 has optimised it. The kernels' memory is left as it was found.
import { clear, copyOut, kernels, mark, type Pointer, release, reserve, write } from './wasm.ts';

type Kernel = (rows: number, cols: number, a: Pointer, given: Pointer, sums: Pointer, factor: number) => void;
type Changing = 'addEntries' | 'scaleEntries' | 'shiftRows' | 'scaleRows' | 'scaleColumns';
type Summing = 'rowDots' | 'rowProducts' | 'columnDots' | 'columnGaps' | 'columnSquaredGaps';

interface Others {
  softmaxRows(rows: number, cols: number, a: Pointer, work: Pointer): void;
  widenExtent(n: number, x: Pointer, extent: Pointer): void;
  shiftByClass(rows: number, cols: number, a: Pointer, codes: Pointer, centres: Pointer, sums: Pointer): void;
}

/** For a block that is in the kernels' memory already. */
export const passes = () => kernels as unknown as Record<Changing | Summing, Kernel> & Others;

/** With fewer entries than this, the copies cost more than a loop in JavaScript. */
export const WORTH_STREAMING = 400;
const BLOCK = 4096;

type Extent = 'entry' | 'row' | 'column';

export interface Pass {
  readonly kernel: Changing | Summing;
  readonly given?: Float64Array;
  /** What `given` has one number for. */
  readonly givenPer?: Extent;
  readonly factor?: number;
  /** Receives the changed entries, and may be the matrix' own data; or receives the sums. */
  readonly into: Float64Array;
  readonly intoPer: Extent;
}

export interface Rectangle {
  readonly rows: number;
  readonly cols: number;
  readonly data: Float64Array;
}

export function stream({ rows, cols, data }: Rectangle, pass: Pass): void {
  const { given, givenPer, factor = 1, into, intoPer } = pass;
  const wanted = givenPer === 'entry' ? data.length : givenPer === 'row' ? rows : cols;
  if (given && given.length < wanted && rows > 0) {
    throw new Error(`${given.length} numbers are too few for ${rows} × ${cols}`);
  }
  const kernel = passes()[pass.kernel];
  const start = mark();
  const a = reserve(BLOCK);
  const b = given === data && givenPer === 'entry' ? a : reserve(BLOCK);
  const sums = reserve(BLOCK + 1);
  // A block is whole rows, or part of one row, and so is contiguous.
  const height = Math.max(1, Math.floor(BLOCK / cols));
  for (let left = 0; left < cols; left += BLOCK) {
    const width = Math.min(BLOCK, cols - left);
    if (given && givenPer === 'column') write(b, given.subarray(left, left + width));
    if (intoPer === 'column') clear(sums, width + 1);
    for (let top = 0; top < rows; top += height) {
      const count = Math.min(height, rows - top);
      const first = top * cols + left;
      const end = first + count * width;
      write(a, data.subarray(first, end));
      if (given && givenPer === 'entry' && b !== a) write(b, given.subarray(first, end));
      if (given && givenPer === 'row') write(b, given.subarray(top, top + count));
      if (intoPer === 'row') write(sums, into.subarray(top, top + count));
      kernel(count, width, a, b, sums, factor);
      if (intoPer === 'row') copyOut(sums, into.subarray(top, top + count));
      if (intoPer === 'entry') copyOut(a, into.subarray(first, end));
    }
    if (intoPer === 'column') copyOut(sums, into.subarray(left, left + width));
  }
  release(start);
}

/** The smallest and the largest of the values that are not NaN; ∞ and −∞ if there are none. */
export function streamedExtent(values: Float64Array): Float64Array {
  const extent = Float64Array.of(Infinity, -Infinity);
  const start = mark();
  const [block, ends] = [reserve(BLOCK), reserve(2)];
  write(ends, extent);
  for (let first = 0; first < values.length; first += BLOCK) {
    const part = values.subarray(first, first + BLOCK);
    write(block, part);
    passes().widenExtent(part.length, block, ends);
  }
  release(start);
  return copyOut(ends, extent);
}

/** Fills `into` with the softmax of each row. */
export function softmaxInto({ rows, cols, data }: Rectangle, into: Float64Array): void {
  const height = Math.max(1, Math.floor(BLOCK / cols));
  const start = mark();
  const [block, work] = [reserve(Math.max(BLOCK, cols)), reserve(cols + 1)];
  for (let top = 0; top < rows; top += height) {
    const count = Math.min(height, rows - top);
    write(block, data.subarray(top * cols, (top + count) * cols));
    passes().softmaxRows(count, cols, block, work);
    copyOut(block, into.subarray(top * cols, (top + count) * cols));
  }
  release(start);
}
