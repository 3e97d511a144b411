import { at, set } from './vector';

// A 3 × 6 tile is nine accumulators, three loads of B and one of A: it fits in sixteen SIMD registers.
const TILE_ROWS = 3;
const TILE_COLS = 6;
const BLOCK_ROWS = 96;
const BLOCK_DEPTH = 256;
const BLOCK_COLS = 768;
/** With so few columns in B, each entry of A is used too seldom to repay packing it. */
const NARROW = 48;

const packedA = memory.data(BLOCK_ROWS * BLOCK_DEPTH * 8, 64);
const packedB = memory.data(BLOCK_COLS * BLOCK_DEPTH * 8, 64);

/** Lays `lines` lines out in panels of `width`, interleaved along the depth and padded with zeros. */
function pack(
  out: usize,
  width: i32,
  source: usize,
  lines: i32,
  depth: i32,
  lineStride: i32,
  depthStride: i32,
): void {
  const lineStep = (lineStride as usize) << 3;
  const depthStep = (depthStride as usize) << 3;
  const outStep = (width as usize) << 3;
  for (let first = 0; first < lines; first += width, out += outStep * depth) {
    let from = at(source, first * lineStride);
    let to = out;
    if (first + width > lines) {
      for (let k = 0; k < depth; k++, from += depthStep, to += outStep) {
        for (let i = 0; i < width; i++) set(to, i, first + i < lines ? load<f64>(from + lineStep * i) : 0);
      }
      continue;
    }
    for (let k = 0; k < depth; k++, from += depthStep, to += outStep) {
      store<f64>(to, load<f64>(from));
      store<f64>(to, load<f64>(from + lineStep), 8);
      store<f64>(to, load<f64>(from + 2 * lineStep), 16);
      if (width == TILE_COLS) {
        store<f64>(to, load<f64>(from + 3 * lineStep), 24);
        store<f64>(to, load<f64>(from + 4 * lineStep), 32);
        store<f64>(to, load<f64>(from + 5 * lineStep), 40);
      }
    }
  }
}

/** Adds the first `count` lanes of alpha · pair to C. */
function addPair(c: usize, count: i32, alpha: v128, pair: v128): void {
  if (count >= 2) v128.store(c, f64x2.relaxed_madd(alpha, pair, v128.load(c)));
  else if (count == 1) v128.store64_lane(c, f64x2.relaxed_madd(alpha, pair, v128.load64_zero(c)), 0);
}

function addRow(c: usize, cols: i32, alpha: v128, left: v128, middle: v128, right: v128): void {
  addPair(c, cols, alpha, left);
  addPair(c + 16, cols - 2, alpha, middle);
  addPair(c + 32, cols - 4, alpha, right);
}

/** One tile of C, cut to `rows` × `cols` at an edge. B is packed; A has strides, so it need not be. */
// prettier-ignore
function multiplyTile(
  rows: i32, cols: i32, depth: i32, alpha: f64, a: usize, aRow: i32, aCol: i32, b: usize, c: usize, ldc: i32,
): void {
  let c00 = f64x2.splat(0);
  let c01 = c00;
  let c02 = c00;
  let c10 = c00;
  let c11 = c00;
  let c12 = c00;
  let c20 = c00;
  let c21 = c00;
  let c22 = c00;
  const second = at(0, min(1, rows - 1) * aRow);
  const third = at(0, min(2, rows - 1) * aRow);
  const step = at(0, aCol);
  const end = at(b, depth * TILE_COLS);
  do {
    const b0 = v128.load(b);
    const b1 = v128.load(b, 16);
    const b2 = v128.load(b, 32);
    const a0 = v128.load64_splat(a);
    c00 = f64x2.relaxed_madd(a0, b0, c00);
    c01 = f64x2.relaxed_madd(a0, b1, c01);
    c02 = f64x2.relaxed_madd(a0, b2, c02);
    const a1 = v128.load64_splat(a + second);
    c10 = f64x2.relaxed_madd(a1, b0, c10);
    c11 = f64x2.relaxed_madd(a1, b1, c11);
    c12 = f64x2.relaxed_madd(a1, b2, c12);
    const a2 = v128.load64_splat(a + third);
    c20 = f64x2.relaxed_madd(a2, b0, c20);
    c21 = f64x2.relaxed_madd(a2, b1, c21);
    c22 = f64x2.relaxed_madd(a2, b2, c22);
    a += step;
    b += TILE_COLS * 8;
  } while (b < end);
  const factor = f64x2.splat(alpha);
  addRow(c, cols, factor, c00, c01, c02);
  if (rows > 1) addRow(at(c, ldc), cols, factor, c10, c11, c12);
  if (rows > 2) addRow(at(c, 2 * ldc), cols, factor, c20, c21, c22);
}

/**
 * Multiplies a block of A by the packed B. A tile of A starts `aTile` entries further on for each row.
 * Tiles that lie wholly beyond column i + `reach` of their rows i are skipped.
 */
// prettier-ignore
function multiplyBlock(
  rows: i32, cols: i32, depth: i32, alpha: f64, a: usize, aTile: i32, aRow: i32, aCol: i32, c: usize, ldc: i32, reach: i32,
): void {
  for (let j = 0; j < cols; j += TILE_COLS) {
    const b = at(packedB, j * depth);
    for (let i = 0; i < rows; i += TILE_ROWS) {
      if (j >= i + TILE_ROWS + reach) continue;
      multiplyTile(rows - i, cols - j, depth, alpha, at(a, i * aTile), aRow, aCol, b, at(c, i * ldc + j), ldc);
    }
  }
}

/**
 * C (m × n) += alpha A (m × k) B (k × n). A and B have a stride per row and per column, which covers every transpose.
 * With `lowerOnly` (SYRK) only the lower triangle of C is reliable afterwards, at half the cost.
 */
// prettier-ignore
export function gemm(
  m: i32, n: i32, k: i32, alpha: f64,
  a: usize, aRow: i32, aCol: i32,
  b: usize, bRow: i32, bCol: i32,
  c: usize, ldc: i32, lowerOnly: bool,
): void {
  for (let j = 0; j < n; j += BLOCK_COLS) {
    const cols = min(BLOCK_COLS, n - j);
    for (let d = 0; d < k; d += BLOCK_DEPTH) {
      const depth = min(BLOCK_DEPTH, k - d);
      pack(packedB, TILE_COLS, at(b, d * bRow + j * bCol), cols, depth, bCol, bRow);
      for (let i = lowerOnly ? j : 0; i < m; i += BLOCK_ROWS) {
        const rows = min(BLOCK_ROWS, m - i);
        const block = at(a, i * aRow + d * aCol);
        const target = at(c, i * ldc + j);
        const reach = lowerOnly ? i - j : cols;
        if (cols <= NARROW) {
          multiplyBlock(rows, cols, depth, alpha, block, aRow, aRow, aCol, target, ldc, reach);
        } else {
          pack(packedA, TILE_ROWS, block, rows, depth, aRow, aCol);
          multiplyBlock(rows, cols, depth, alpha, packedA, depth, 1, TILE_ROWS, target, ldc, reach);
        }
      }
    }
  }
}
