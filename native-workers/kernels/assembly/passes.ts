// Passes over a block A (rows × cols), all with one signature. `given` is a block of the same shape, or has an entry
// for each row or for each column. A pass either changes A or adds to `sums`.
import { EXPONENTIAL } from './exponential';
import { decay } from './loops/gaussian';
import { at, axpy, dot, get, scale, set } from './vector';

/** A += factor · B */
export function addEntries(rows: i32, cols: i32, a: usize, given: usize, _sums: usize, factor: f64): void {
  axpy(rows * cols, factor, given, a);
}

export function scaleEntries(rows: i32, cols: i32, a: usize, _given: usize, _sums: usize, factor: f64): void {
  scale(rows * cols, factor, a);
}

/** Adds factor · given to every row. */
export function shiftRows(rows: i32, cols: i32, a: usize, given: usize, _sums: usize, factor: f64): void {
  for (let i = 0; i < rows; i++) axpy(cols, factor, given, at(a, i * cols));
}

export function scaleRows(rows: i32, cols: i32, a: usize, given: usize, _sums: usize, _factor: f64): void {
  for (let i = 0; i < rows; i++) scale(cols, get(given, i), at(a, i * cols));
}

export function scaleColumns(rows: i32, cols: i32, a: usize, given: usize, _sums: usize, _factor: f64): void {
  for (; rows > 0; rows--, a = at(a, cols)) {
    let j = 0;
    for (; j + 1 < cols; j += 2) {
      v128.store(at(a, j), f64x2.mul(v128.load(at(a, j)), v128.load(at(given, j))));
    }
    if (j < cols) set(a, j, get(a, j) * get(given, j));
  }
}

/** Rows of log scores as probabilities. The largest is subtracted first, so nothing overflows. `given` is work space. */
export function softmaxRows(rows: i32, cols: i32, a: usize, given: usize): void {
  // Smaller odds would be subnormal.
  const floor = f64x2.splat(-700);
  for (; rows > 0; rows--, a = at(a, cols)) {
    let largest = -Infinity;
    for (let j = 0; j < cols; j++) largest = max(largest, get(a, j));
    for (let j = 0; j < cols; j += 2) {
      v128.store(
        at(given, j),
        inline.always(decay(f64x2.sub(v128.load(at(a, j)), f64x2.splat(largest)), floor, EXPONENTIAL)),
      );
    }
    let total = 0.0;
    for (let j = 0; j < cols; j++) total += get(given, j);
    for (let j = 0; j < cols; j++) set(a, j, get(given, j) / total);
  }
}

export function rowDots(rows: i32, cols: i32, a: usize, given: usize, sums: usize, _factor: f64): void {
  for (let i = 0; i < rows; i++) set(sums, i, get(sums, i) + dot(cols, at(a, i * cols), at(given, i * cols)));
}

// The sums by column take two columns at a time, so `sums` needs room for one more.

export function columnDots(rows: i32, cols: i32, a: usize, given: usize, sums: usize, _factor: f64): void {
  for (; rows > 0; rows--, a = at(a, cols), given = at(given, cols)) {
    for (let j = 0; j < cols; j += 2) {
      const total = at(sums, j);
      v128.store(total, f64x2.relaxed_madd(v128.load(at(a, j)), v128.load(at(given, j)), v128.load(total)));
    }
  }
}

/** Σ_i (a_ij − given_j) */
export function columnGaps(rows: i32, cols: i32, a: usize, given: usize, sums: usize, _factor: f64): void {
  for (; rows > 0; rows--, a = at(a, cols)) {
    for (let j = 0; j < cols; j += 2) {
      const gap = f64x2.sub(v128.load(at(a, j)), v128.load(at(given, j)));
      v128.store(at(sums, j), f64x2.add(v128.load(at(sums, j)), gap));
    }
  }
}

/** Σ_i (a_ij − given_j)² */
export function columnSquaredGaps(
  rows: i32,
  cols: i32,
  a: usize,
  given: usize,
  sums: usize,
  _factor: f64,
): void {
  for (; rows > 0; rows--, a = at(a, cols)) {
    for (let j = 0; j < cols; j += 2) {
      const gap = f64x2.sub(v128.load(at(a, j)), v128.load(at(given, j)));
      v128.store(at(sums, j), f64x2.relaxed_madd(gap, gap, v128.load(at(sums, j))));
    }
  }
}

/** out (cols × rows) = Aᵀ, in bands of rows that keep both the reads and the writes in cache. */
export function transpose(rows: i32, cols: i32, a: usize, out: usize): void {
  for (let first = 0; first < rows; first += 8) {
    const end = min(first + 8, rows);
    // A whole band goes in squares of 2 × 2.
    const paired = end - first == 8 ? cols & -2 : 0;
    for (let j = 0; j < paired; j += 2) {
      let from = at(a, first * cols + j);
      for (
        let to = at(out, j * rows + first), last = at(to, 8);
        to < last;
        to += 16, from = at(from, 2 * cols)
      ) {
        const upper = v128.load(from);
        const lower = v128.load(at(from, cols));
        v128.store(to, v128.shuffle<f64>(upper, lower, 0, 2));
        v128.store(at(to, rows), v128.shuffle<f64>(upper, lower, 1, 3));
      }
    }
    for (let j = paired; j < cols; j++) {
      for (let i = first; i < end; i++) set(out, j * rows + i, get(a, i * cols + j));
    }
  }
}

/** Adds the product of each row with `given`. */
export function rowProducts(rows: i32, cols: i32, a: usize, given: usize, sums: usize, _factor: f64): void {
  for (let i = 0; i < rows; i++) set(sums, i, get(sums, i) + dot(cols, at(a, i * cols), given));
}

/** Widens `extent`, a smallest and a largest number, to the n numbers of x that are not NaN. */
export function widenExtent(n: i32, x: usize, extent: usize): void {
  let low = v128.load64_splat(extent);
  let high = v128.load64_splat(extent, 8);
  for (let i = 0; i < n; i += 2) {
    const pair = i + 1 < n ? v128.load(at(x, i)) : v128.load64_splat(at(x, i));
    low = f64x2.pmin(low, pair);
    high = f64x2.pmax(high, pair);
  }
  set(extent, 0, min(f64x2.extract_lane(low, 0), f64x2.extract_lane(low, 1)));
  set(extent, 1, max(f64x2.extract_lane(high, 0), f64x2.extract_lane(high, 1)));
}

/** Subtracts from row i of A the row codes[i] of `centres`; with `sums`, adds the difference to that row of it. */
export function shiftByClass(
  rows: i32,
  cols: i32,
  a: usize,
  codes: usize,
  centres: usize,
  sums: usize,
): void {
  for (let i = 0; i < rows; i++, a = at(a, cols)) {
    const start = (get(codes, i) as i32) * cols;
    axpy(cols, -1, at(centres, start), a);
    if (sums) axpy(cols, 1, a, at(sums, start));
  }
}
