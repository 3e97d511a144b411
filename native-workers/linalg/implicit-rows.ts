// Chosen, centred or scaled rows of a wide matrix, made block by block in the kernels' memory and never stored. Fresh
// memory for a copy costs more than several such passes.
import { modeKernels } from '../kernels/modes.ts';
import {
  clear,
  copyIn,
  copyOut,
  kernels,
  type Pointer,
  reserve,
  reserveZeros,
  write,
} from '../kernels/wasm.ts';
import { asMatrix, asRow, type Matrix, row, zeros } from './matrix.ts';
import { deviationsFrom } from './moments.ts';
import { beginChain } from './resident.ts';
import { addScaledInPlace, zeroVector } from './vector.ts';

/** What is done to the stored rows, in this order. */
export interface RowChanges {
  /** The rows to take; a row may occur more than once. */
  readonly rows?: readonly number[];
  /** Subtracts weights · arrays: (the rows taken) × q times q × (a row's length). */
  readonly less?: { readonly weights: Matrix; readonly arrays: Matrix };
  /** Multiplies each column. */
  readonly scales?: Float64Array;
}

export interface ImplicitRows extends RowChanges {
  readonly X: Matrix;
}

/** A block of this many numbers stays in a second-level cache beside another. */
export const BLOCK_SIZE = 16384;
/** A product needs this many rows at a time to run at its pace. */
const LEAST_DEPTH = 16;

export const countOf = ({ X, rows }: ImplicitRows): number => rows?.length ?? X.rows;

/** Writes `count` rows from `first` on to `block`. */
export type Loader = (first: number, count: number, block: Pointer) => void;

/** Within a chain. */
export function loaderOf({ X: { cols, data }, rows, less, scales }: ImplicitRows): Loader {
  const q = less?.weights.cols ?? 0;
  const weights = less ? copyIn(less.weights.data) : 0;
  const arrays = less ? copyIn(less.arrays.data) : 0;
  const factors = scales && copyIn(scales);
  return (first, count, block) => {
    if (!rows) write(block, data.subarray(first * cols, (first + count) * cols));
    for (let i = 0; rows && i < count; i++) {
      write(block + 8 * i * cols, data.subarray(rows[first + i] * cols, (rows[first + i] + 1) * cols));
    }
    if (q > 0) modeKernels().subtractArrays(count, cols, q, weights + 8 * first * q, arrays, block);
    if (factors) modeKernels().scaleColumns(count, cols, block, factors);
  };
}

/** The same rows, each less `origin` and nothing else. */
export function about(source: ImplicitRows, origin: Float64Array): ImplicitRows {
  const count = countOf(source);
  return {
    ...source,
    less: { weights: asMatrix(count, 1, zeroVector(count).fill(1)), arrays: asRow(origin) },
  };
}

/** out (k × cols) = weights (k × total) times the rows, of which `block` has room for `height`. */
// prettier-ignore
export function combineLoaded(
  load: Loader, total: number, cols: number, k: number, weights: Pointer, block: Pointer, height: number, out: Pointer,
): void {
  clear(out, k * cols);
  for (let first = 0; first < total; first += height) {
    const count = Math.min(height, total - first);
    load(first, count, block);
    kernels.gemm(k, cols, count, 1, weights + 8 * first, total, 1, block, cols, 1, out, cols, false);
  }
}

/** weights (k × the rows taken) times the rows. */
export function combinationsOf(source: ImplicitRows, weights: Matrix): Matrix {
  const { cols } = source.X;
  const height = Math.max(Math.min(weights.rows, LEAST_DEPTH), Math.ceil(BLOCK_SIZE / cols));
  const result = zeros(weights.rows, cols);
  beginChain();
  const [load, out] = [loaderOf(source), reserve(result.data.length)];
  const block = reserve(height * cols);
  combineLoaded(load, countOf(source), cols, weights.rows, copyIn(weights.data), block, height, out);
  copyOut(out, result.data);
  return result;
}

function forEachLoaded(
  source: ImplicitRows,
  visit: (first: number, count: number, block: Pointer) => void,
): void {
  const total = countOf(source);
  const height = Math.ceil(BLOCK_SIZE / source.X.cols);
  const [load, block] = [loaderOf(source), reserve(height * source.X.cols)];
  for (let first = 0; first < total; first += height) {
    const count = Math.min(height, total - first);
    load(first, count, block);
    visit(first, count, block);
  }
}

/** The sum of squares of each column. */
export function columnSquaresOf(source: ImplicitRows): Float64Array {
  const { cols } = source.X;
  beginChain();
  const sums = reserveZeros(cols + 1);
  forEachLoaded(source, (_, count, block) => modeKernels().columnDots(count, cols, block, block, sums));
  return copyOut(sums, zeroVector(cols));
}

/** The rows times Bᵀ, for a B of few rows. */
export function scoresOn(source: ImplicitRows, B: Matrix): Matrix {
  const { cols } = source.X;
  const scores = zeros(countOf(source), B.rows);
  beginChain();
  const [b, out] = [copyIn(B.data), reserveZeros(scores.data.length)];
  forEachLoaded(source, (first, count, block) => {
    for (let e = 0; e < count * B.rows; e++) {
      const [i, k] = [Math.floor(e / B.rows), e % B.rows];
      modeKernels().rowDots(1, cols, block + 8 * i * cols, b + 8 * k * cols, out + 8 * (first * B.rows + e));
    }
  });
  copyOut(out, scores.data);
  return scores;
}

export function storedRows(source: ImplicitRows): Matrix {
  const { cols } = source.X;
  const result = zeros(countOf(source), cols);
  beginChain();
  forEachLoaded(source, (first, count, block) =>
    copyOut(block, result.data.subarray(first * cols, (first + count) * cols)),
  );
  return result;
}

type ChosenRows = Pick<ImplicitRows, 'X' | 'rows'>;

/** As `columnMeans` gives them, for the rows taken. */
export function cellMeans(source: ChosenRows): Float64Array {
  const count = countOf(source);
  const origin = row(source.X, source.rows?.[0] ?? 0);
  const { data: means } = combinationsOf(about(source, origin), asRow(zeroVector(count).fill(1 / count)));
  addScaledInPlace(means, 1, origin);
  return means;
}

/** With the deviations as `columnDeviations` gives them. */
export function cellMoments(source: ChosenRows): { means: Float64Array; deviations: Float64Array } {
  const means = cellMeans(source);
  return { means, deviations: deviationsFrom(columnSquaresOf(about(source, means)), means, countOf(source)) };
}
