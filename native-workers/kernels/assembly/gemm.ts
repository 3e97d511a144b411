import { multiplyNarrowPanel, multiplyPanel } from './inner';
import { at, bytes, get, set } from './vector';

const GROUP = 4;
const PANEL = 8;
const BLOCK_ROWS = 96;
const BLOCK_DEPTH = 256;
const BLOCK_COLS = 256;
/** An operand that spans no more entries than this stays in the first-level cache as it lies. */
const COMPACT = 2048;
const LONG_ROW = 256;
const SHALLOW_DEPTH = 32;
const ADD = -1;
const REPLACE = 0;

const packedA = memory.data(BLOCK_ROWS * BLOCK_DEPTH * 8, 64);
const packedB = memory.data(BLOCK_COLS * BLOCK_DEPTH * 8, 64);
const edge = memory.data(BLOCK_ROWS * PANEL * 8, 64);

/** Lays `lines` lines out in panels of `width`, interleaved along the depth. The last line fills a short panel. */
// prettier-ignore
function pack(out: usize, width: i32, source: usize, lines: i32, depth: i32, lineStride: i32, depthStride: i32): void {
  const depthStep = bytes(depthStride);
  const outStep = bytes(width);
  for (let first = 0; first < lines; first += 4) {
    let from = at(source, first * lineStride);
    let to = at(out, (first & -width) * depth + (first & (width - 1)));
    if (lineStride == 1 && first + 4 <= lines) {
      for (let k = 0; k < depth; k++, from += depthStep, to += outStep) {
        v128.store(to, v128.load(from));
        v128.store(to, v128.load(from, 16), 16);
      }
      continue;
    }
    const second = bytes(min(1, lines - first - 1) * lineStride);
    const third = bytes(min(2, lines - first - 1) * lineStride);
    const fourth = bytes(min(3, lines - first - 1) * lineStride);
    for (let k = 0; k < depth; k++, from += depthStep, to += outStep) {
      v128.store(to, v128.load64_lane(from + second, v128.load64_zero(from), 1));
      v128.store(to, v128.load64_lane(from + fourth, v128.load64_zero(from + third), 1), 16);
    }
  }
}

/** A last panel of fewer than 8 columns. Its product goes to a buffer, since the loops write whole rows. */
// prettier-ignore
function multiplyEdge(
  rows: i32, cols: i32, depth: i32, alpha: f64, keep: i32,
  a: usize, aGroup: usize, aRow: usize, aCol: usize, b: usize, bRow: usize, c: usize, ldc: i32,
): void {
  const narrow = cols <= 4 ? rows & -8 : 0;
  if (narrow > 0) multiplyNarrowPanel(narrow, depth, alpha, REPLACE, a, aGroup, aRow, aCol, b, bRow, edge, bytes(PANEL));
  if (narrow < rows) {
    const rest = a + aGroup * (narrow / GROUP);
    multiplyPanel(rows - narrow, depth, alpha, REPLACE, rest, aGroup, aRow, aCol, b, bRow, at(edge, narrow * PANEL), bytes(PANEL));
  }
  const mask = i32x4.splat(keep);
  const pairs = bytes(cols & -2);
  for (let from = edge; rows > 0; rows--, from = at(from, PANEL), c = at(c, ldc)) {
    for (let j: usize = 0; j < pairs; j += 16) {
      v128.store(c + j, f64x2.add(v128.load(from + j), v128.and(v128.load(c + j), mask)));
    }
    if (cols & 1) store<f64>(c + pairs, load<f64>(from + pairs) + (keep ? load<f64>(c + pairs) : 0));
  }
}

// prettier-ignore
function multiplyInto(
  m: i32, n: i32, k: i32, alpha: f64, firstKeep: i32,
  a: usize, aRow: i32, aCol: i32, b: usize, bRow: i32, bCol: i32, c: usize, ldc: i32, lowerOnly: bool,
): void {
  // Packing pays where an operand is scattered and is used several times over.
  const packsA = aCol > 1 && n > 2 * PANEL && k * aCol > COMPACT;
  const packsB = (bCol != 1 && n > 1) || (m > 6 * GROUP && bRow > PANEL && k * bRow > COMPACT);
  // One that is read across long rows instead is read a few rows at a time, which the processor can fetch ahead.
  const readsAcross = (!packsA && aCol >= LONG_ROW) || (!packsB && bRow >= LONG_ROW);
  const stretch = readsAcross ? SHALLOW_DEPTH : BLOCK_DEPTH;
  for (let left = 0; left < n; left += BLOCK_COLS) {
    const cols = min(BLOCK_COLS, n - left);
    for (let d = 0; d < max(k, 1); d += stretch) {
      const depth = min(stretch, k - d);
      const keep = d == 0 ? firstKeep : ADD;
      const ofB = at(b, d * bRow + left * bCol);
      if (packsB) pack(packedB, PANEL, ofB, cols, depth, bCol, bRow);
      const rightRow = bytes(packsB ? PANEL : bRow);
      for (let top = lowerOnly ? left : 0; top < m; top += BLOCK_ROWS) {
        const rows = min(BLOCK_ROWS, m - top);
        const ofA = at(a, top * aRow + d * aCol);
        if (packsA) pack(packedA, GROUP, ofA, rows, depth, aRow, aCol);
        const group = bytes(GROUP * (packsA ? depth : aRow));
        const row = bytes(packsA ? 1 : aRow);
        const col = bytes(packsA ? GROUP : aCol);
        for (let j = 0; j < cols; j += PANEL) {
          const skipped = lowerOnly ? max(left + j - top, 0) : 0;
          if (skipped >= rows) break;
          const block = (packsA ? packedA : ofA) + group * (skipped / GROUP);
          const panel = packsB ? at(packedB, j * depth) : at(ofB, j);
          const target = at(c, (top + skipped) * ldc + left + j);
          if (cols - j >= PANEL) {
            multiplyPanel(rows - skipped, depth, alpha, keep, block, group, row, col, panel, rightRow, target, bytes(ldc));
          } else {
            multiplyEdge(rows - skipped, cols - j, depth, alpha, keep, block, group, row, col, panel, rightRow, target, ldc);
          }
        }
      }
    }
  }
}

/**
 * C (m × n) += alpha A (m × k) B (k × n). A and B have a stride per row and per column, which covers every transpose.
 * With `lowerOnly` (SYRK) only the lower triangle of C is reliable afterwards, at half the cost.
 * Up to 7 numbers past the end of B may be read, to no effect.
 */
// prettier-ignore
export function gemm(
  m: i32, n: i32, k: i32, alpha: f64,
  a: usize, aRow: i32, aCol: i32, b: usize, bRow: i32, bCol: i32, c: usize, ldc: i32, lowerOnly: bool,
): void {
  if (k > 0) multiplyInto(m, n, k, alpha, ADD, a, aRow, aCol, b, bRow, bCol, c, ldc, lowerOnly);
}

/** C = A B, whatever C held. A `symmetric` product is computed in one triangle and mirrored. */
// prettier-ignore
export function product(
  m: i32, n: i32, k: i32,
  a: usize, aRow: i32, aCol: i32, b: usize, bRow: i32, bCol: i32, c: usize, ldc: i32, symmetric: bool,
): void {
  multiplyInto(m, n, k, 1, REPLACE, a, aRow, aCol, b, bRow, bCol, c, ldc, symmetric);
  if (symmetric) mirrorLower(n, c, ldc);
}

/** Copies the lower triangle of C (n × n) to the upper one, in bands of rows that stay in cache. */
export function mirrorLower(n: i32, c: usize, ldc: i32): void {
  for (let first = 0; first < n; first += 16) {
    const end = min(first + 16, n);
    for (let j = 0; j < end; j++) {
      for (let i = max(first, j + 1); i < end; i++) set(c, j * ldc + i, get(c, i * ldc + j));
    }
  }
}
