// Sums and products of centred rows, in one pass and without a centred copy, for a matrix of many rows.
import { addParts, inParts, itemsPerPart } from '../kernels/parts.ts';
import { passes } from '../kernels/passes.ts';
import {
  beginCall,
  copyIn,
  copyOut,
  kernels,
  type Pointer,
  reserve,
  reserveZeros,
  write,
} from '../kernels/wasm.ts';
import { scale } from './elementwise.ts';
import { asMatrix, asRow, type Matrix, rowRange, zeros } from './matrix.ts';
import { columnMeans } from './moments.ts';
import { crossProduct } from './multiply.ts';
import { zeroVector } from './vector.ts';

/** A block of about this many numbers stays in cache. */
const BLOCK_ENTRIES = 2 ** 14;
/** A product wants this many rows at a time, unless they would hold too many numbers. */
const LEAST_HEIGHT = 64;
const MOST_ENTRIES = 2 ** 18;
/** The kernels' memory never shrinks, so a wider cross-product is formed in tiles. */
const MOST_COLUMNS = 600;
/** A part takes at most this many blocks, so that it fits in a helper's slot. */
const MOST_BLOCKS = 16;
const BAND = 16;

export interface Centring {
  readonly X: Matrix;
  /** Row i is taken less row codes[i] of `centres`; without `codes`, less the first. */
  readonly centres: Matrix;
  readonly codes?: ArrayLike<number>;
  /** All when absent. */
  readonly rows?: readonly number[];
}

/** Begins a call. `blocksIn` then loads the blocks of one part in turn, adding their rows to those of `sums` by class. */
function planPass(
  { X: { rows: all, cols, data }, centres, codes, rows }: Centring,
  workPerRow: number,
  overhead = 0,
) {
  const total = rows?.length ?? all;
  const wanted = Math.max(Math.min(LEAST_HEIGHT, MOST_ENTRIES / cols), BLOCK_ENTRIES / cols);
  const height = Math.max(1, Math.min(total, Math.floor(wanted)));
  const length = height * Math.min(itemsPerPart(height * workPerRow, overhead), MOST_BLOCKS);
  const classes = zeroVector(height);
  beginCall();
  const origins = copyIn(centres.data);

  function blocksIn(
    part: number,
    sums: Pointer,
    use: (block: Pointer, first: number, count: number) => void,
  ): void {
    const [block, labels] = [reserve(height * cols), reserveZeros(height)];
    for (let first = part * length; first < Math.min(total, (part + 1) * length); first += height) {
      const count = Math.min(height, total - first);
      if (!rows) write(block, data.subarray(first * cols, (first + count) * cols));
      for (let i = 0; rows && i < count; i++) {
        write(block + 8 * i * cols, data.subarray(rows[first + i] * cols, (rows[first + i] + 1) * cols));
      }
      for (let i = 0; codes && i < count; i++) classes[i] = codes[rows ? rows[first + i] : first + i];
      if (codes) write(labels, classes);
      passes().shiftByClass(count, cols, block, labels, origins, sums);
      use(block, first, count);
    }
  }
  return { total, height, parts: Math.ceil(total / length), blocksIn };
}

/** classes × p: the sum of each class's centred rows. */
export function centredSums(centring: Centring): Matrix {
  const { rows, cols } = centring.centres;
  const { parts, blocksIn } = planPass(centring, 1);
  const sums = reserveZeros(rows * cols);
  inParts(parts, 0, (part) => blocksIn(part, sums, () => {}));
  return asMatrix(rows, cols, copyOut(sums, zeroVector(rows * cols)));
}

export function centredRows(centring: Centring): Matrix {
  const { cols } = centring.X;
  const { total, parts, blocksIn } = planPass(centring, 1);
  const result = zeros(total, cols);
  inParts(parts, 0, (part) =>
    blocksIn(part, 0, (block, first, count) =>
      copyOut(block, result.data.subarray(first * cols, (first + count) * cols)),
    ),
  );
  return result;
}

/** p × p: factor · Σ e eᵀ over the centred rows e. */
export function centredCrossProduct(centring: Centring, factor = 1): Matrix {
  const p = centring.X.cols;
  if (p > MOST_COLUMNS) return scale(crossProduct(centredRows(centring)), factor);
  const result = zeros(p, p);
  const { parts, blocksIn } = planPass(centring, (p * p) / 2, 20 * p * p);
  addParts(result.data, parts, p / 2, (part) => {
    const sums = reserveZeros(p * p);
    blocksIn(part, 0, (block, _, count) =>
      kernels.gemm(p, p, count, factor, block, 1, p, block, p, 1, sums, p, true),
    );
    kernels.mirrorLower(p, sums, p);
    return sums;
  });
  return result;
}

/** Hands `use` each block of rows of (X − origin) B. An upper `triangular` B goes in bands, which halves the work. */
function eachProduct(
  X: Matrix,
  origin: Float64Array,
  { rows: p, cols: k, data }: Matrix,
  triangular: boolean,
  use: (product: Pointer, first: number, count: number) => void,
): void {
  const { height, parts, blocksIn } = planPass({ X, centres: asRow(origin) }, p * k);
  const [b, band] = [copyIn(data), triangular ? BAND : k];
  inParts(parts, k, (part) => {
    const out = reserve(height * k);
    blocksIn(part, 0, (block, first, count) => {
      for (let left = 0; left < k; left += band) {
        const width = Math.min(band, k - left);
        kernels.product(
          count,
          width,
          triangular ? left + width : p,
          block,
          p,
          1,
          b + 8 * left,
          k,
          1,
          out + 8 * left,
          k,
          false,
        );
      }
      use(out, first, count);
    });
  });
}

/** (X − origin) B */
export function centredProduct(X: Matrix, origin: Float64Array, B: Matrix): Matrix {
  const result = zeros(X.rows, B.cols);
  eachProduct(X, origin, B, false, (product, first, count) =>
    copyOut(product, rowRange(result, first, first + count).data),
  );
  return result;
}

/** The squared length of each row of (X − origin) B. */
export function centredSquares(X: Matrix, origin: Float64Array, B: Matrix, triangular = false): Float64Array {
  const squares = zeroVector(X.rows);
  eachProduct(X, origin, B, triangular, (product, first, count) => {
    const sums = reserveZeros(count);
    passes().rowDots(count, B.cols, product, product, sums, 1);
    copyOut(sums, squares.subarray(first, first + count));
  });
  return squares;
}

/** p × p: the mean of (x − origin)(x − origin)ᵀ over the given rows. */
export function scatterAbout(X: Matrix, origin: Float64Array, rows?: readonly number[]): Matrix {
  return centredCrossProduct({ X, centres: asRow(origin), rows }, 1 / (rows?.length ?? X.rows));
}

const covariances = new WeakMap<Matrix, Matrix>();

/** The scatter about the means. A fit and its test both need it, so a small one is kept with X; neither may be changed. */
export function covarianceOfRows(X: Matrix): Matrix {
  const S = covariances.get(X) ?? scatterAbout(X, columnMeans(X));
  if (X.cols <= MOST_COLUMNS) covariances.set(X, S);
  return S;
}
