// A block of arrays, seen along one mode as `before` slabs of `length` × `after`.
import { gemm, product } from './gemm';
import { at, axpy, bytes, clear, dot, get, scale, set } from './vector';

/** A triangular factor is applied in bands of this many rows, a multiple of both sides of the product's tile. */
const BAND = 8;

/** Multiplies every fibre by A (rows × length), which may be lower triangular. */
// prettier-ignore
export function multiplySlabs(
  before: i32, length: i32, after: i32, slabs: usize, rows: i32, a: usize, triangular: bool, out: usize,
): void {
  const band = triangular && length > 2 * BAND ? BAND : rows;
  for (let i = 0; i < (after == 1 ? 1 : before); i++) {
    for (let top = 0; top < rows; top += band) {
      const height = min(band, rows - top);
      const depth = triangular ? top + height : length;
      const from = at(slabs, i * length * after);
      const to = at(out, (i * rows + top) * after);
      if (after == 1) product(before, height, depth, from, length, 1, at(a, top * length), 1, length, to, rows, false);
      else product(height, after, depth, at(a, top * length), length, 1, from, after, 1, to, after, false);
    }
  }
}

/** total (rows × cols) += factor · Σ left rightᵀ over the slabs; only its lower triangle when the two are the same. */
// prettier-ignore
export function addSlabProducts(
  before: i32, rows: i32, cols: i32, after: i32, factor: f64, left: usize, right: usize, total: usize,
): void {
  const same = left == right;
  if (after == 1) return gemm(rows, cols, before, factor, left, 1, rows, right, cols, 1, total, cols, same);
  for (let i = 0; i < before; i++) {
    gemm(rows, cols, after, factor, at(left, i * rows * after), after, 1, at(right, i * cols * after), 1, after, total, cols, same);
  }
}

/** block (count × size) −= weights (count × q) · arrays (q × size). With few arrays it passes over weights of 0. */
export function subtractArrays(
  count: i32,
  size: i32,
  q: i32,
  weights: usize,
  arrays: usize,
  block: usize,
): void {
  if ((q > 3 && count >= 4) || size < 64) {
    return gemm(count, size, q, -1, weights, q, 1, arrays, size, 1, block, size, false);
  }
  for (let i = 0; i < count; i++) {
    for (let j = 0; j < q; j++) {
      const weight = get(weights, i * q + j);
      if (weight != 0) axpy(size, -weight, at(arrays, j * size), at(block, i * size));
    }
  }
}

/** The largest sum of squares of a column of A. */
export function largestColumnSquares(rows: i32, cols: i32, a: usize): f64 {
  let largest = 0.0;
  for (let j = 0; j < cols; j++) {
    let squares = 0.0;
    for (let i = 0; i < rows; i++) squares += get(a, i * cols + j) * get(a, i * cols + j);
    if (squares > largest) largest = squares;
  }
  return largest;
}

/** Rows up to this length are too short for vector loops, so the power method runs on AᵀA. */
const SHORT_ROW = 16;

/** The leading eigenvalue of AᵀA after `steps` of the power method from A's longest row. work: cols (2 + min(cols, 16)). */
export function leadingSquare(rows: i32, cols: i32, a: usize, steps: i32, work: usize): f64 {
  let right = a;
  let size = 0.0;
  for (let i = 0, row = a; i < rows; i++, row = at(row, cols)) {
    const squares = inline.always(dot(cols, row, row));
    if (squares <= size) continue;
    size = squares;
    right = row;
  }
  const gram = at(work, 2 * cols);
  const short = cols <= SHORT_ROW;
  if (short) product(cols, cols, rows, a, 1, cols, a, cols, 1, gram, cols, true);
  for (let step = 0; step < steps && size > 0; step++) {
    const next = at(work, (step & 1) * cols);
    clear(cols, next);
    if (short) for (let j = 0; j < cols; j++) set(next, j, dot(cols, at(gram, j * cols), right));
    else for (let i = 0; i < rows; i++) axpy(cols, dot(cols, at(a, i * cols), right), at(a, i * cols), next);
    scale(cols, 1 / sqrt(size), next);
    right = next;
    size = dot(cols, right, right);
  }
  return sqrt(size);
}

/** Copies an array in row-major order, reading axis k at strides[k]. `lengths` and `strides` hold `order` numbers. Gives the end of `out`. */
export function copyStrided(order: i32, lengths: usize, strides: usize, from: usize, out: usize): usize {
  const step = bytes(get(strides, 0) as i32);
  for (let i = get(lengths, 0) as i32; i > 0; i--, from += step) {
    if (order > 1) out = copyStrided(order - 1, at(lengths, 1), at(strides, 1), from, out);
    else {
      store<f64>(out, load<f64>(from));
      out += 8;
    }
  }
  return out;
}
