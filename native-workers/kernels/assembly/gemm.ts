import { at, get, set } from './vector';

// A 3 × 6 tile is nine accumulators, three loads of B and one of A: it fits in sixteen SIMD registers.
const TILE_ROWS = 3;
const TILE_COLS = 6;
const BLOCK_ROWS = 96;
const BLOCK_DEPTH = 256;
const BLOCK_COLS = 768;

const packedA = memory.data(BLOCK_ROWS * BLOCK_DEPTH * 8, 64);
const packedB = memory.data(BLOCK_COLS * BLOCK_DEPTH * 8, 64);
const edgeTile = memory.data(TILE_ROWS * TILE_COLS * 8, 64);

/** Lays `lines` lines out in panels of `width`, interleaved along the depth and padded with zeros. */
function pack(out: usize, width: i32, source: usize, lines: i32, depth: i32, lineStride: i32, depthStride: i32): void {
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

function addRow(c: usize, alpha: v128, left: v128, middle: v128, right: v128): void {
  v128.store(c, f64x2.relaxed_madd(alpha, left, v128.load(c)));
  v128.store(c, f64x2.relaxed_madd(alpha, middle, v128.load(c, 16)), 16);
  v128.store(c, f64x2.relaxed_madd(alpha, right, v128.load(c, 32)), 32);
}

function multiplyTile(depth: i32, alpha: f64, a: usize, b: usize, c: usize, ldc: i32): void {
  let c00 = f64x2.splat(0);
  let c01 = c00;
  let c02 = c00;
  let c10 = c00;
  let c11 = c00;
  let c12 = c00;
  let c20 = c00;
  let c21 = c00;
  let c22 = c00;
  const end = at(a, depth * TILE_ROWS);
  do {
    const b0 = v128.load(b);
    const b1 = v128.load(b, 16);
    const b2 = v128.load(b, 32);
    const a0 = v128.load64_splat(a);
    c00 = f64x2.relaxed_madd(a0, b0, c00);
    c01 = f64x2.relaxed_madd(a0, b1, c01);
    c02 = f64x2.relaxed_madd(a0, b2, c02);
    const a1 = v128.load64_splat(a, 8);
    c10 = f64x2.relaxed_madd(a1, b0, c10);
    c11 = f64x2.relaxed_madd(a1, b1, c11);
    c12 = f64x2.relaxed_madd(a1, b2, c12);
    const a2 = v128.load64_splat(a, 16);
    c20 = f64x2.relaxed_madd(a2, b0, c20);
    c21 = f64x2.relaxed_madd(a2, b1, c21);
    c22 = f64x2.relaxed_madd(a2, b2, c22);
    a += TILE_ROWS * 8;
    b += TILE_COLS * 8;
  } while (a < end);
  const factor = f64x2.splat(alpha);
  addRow(c, factor, c00, c01, c02);
  addRow(at(c, ldc), factor, c10, c11, c12);
  addRow(at(c, 2 * ldc), factor, c20, c21, c22);
}

/** Tiles that lie wholly beyond column i + `reach` of their rows i are skipped. */
function multiplyPacked(rows: i32, cols: i32, depth: i32, alpha: f64, c: usize, ldc: i32, reach: i32): void {
  for (let j = 0; j < cols; j += TILE_COLS) {
    const b = at(packedB, j * depth);
    for (let i = 0; i < rows; i += TILE_ROWS) {
      if (j >= i + TILE_ROWS + reach) continue;
      const a = at(packedA, i * depth);
      const target = at(c, i * ldc + j);
      if (i + TILE_ROWS <= rows && j + TILE_COLS <= cols) {
        multiplyTile(depth, alpha, a, b, target, ldc);
        continue;
      }
      for (let k = 0; k < TILE_ROWS * TILE_COLS; k += 2) v128.store(at(edgeTile, k), f64x2.splat(0));
      multiplyTile(depth, alpha, a, b, edgeTile, TILE_COLS);
      for (let r = 0; r < min(TILE_ROWS, rows - i); r++) {
        for (let s = 0; s < min(TILE_COLS, cols - j); s++) {
          set(target, r * ldc + s, get(target, r * ldc + s) + get(edgeTile, r * TILE_COLS + s));
        }
      }
    }
  }
}

/**
 * C (m × n) += alpha A (m × k) B (k × n). A and B have a stride per row and per column, which covers every transpose.
 * With `lowerOnly` (SYRK) only the lower triangle of C is reliable afterwards, at half the cost.
 */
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
        pack(packedA, TILE_ROWS, at(a, i * aRow + d * aCol), rows, depth, aRow, aCol);
        multiplyPacked(rows, cols, depth, alpha, at(c, i * ldc + j), ldc, lowerOnly ? i - j : cols);
      }
    }
  }
}
