import { multiplyShortTile, multiplyTallTile } from '../inner';

const TILES = memory.data(256, 64);

export function at(base: usize, index: i32): usize {
  return base + ((index as usize) << 2);
}

/** C (rows × 8, contiguous) = A B, for operands as in `multiplyTile`. */
// prettier-ignore
export function multiplyColumn(rows: i32, depth: i32, a: usize, aRow: i32, aCol: i32, b: usize, bRow: i32, c: usize): void {
  for (let first = 0; first < rows; first += 8) {
    const top = at(a, first * aRow);
    if (first + 4 < rows) multiplyTallTile(depth, top, at(0, aRow), at(0, aCol), b, at(0, bRow), at(c, 8 * first));
    else multiplyShortTile(depth, top, at(0, aRow), at(0, aCol), b, at(0, bRow), at(c, 8 * first));
  }
}

/**
 * The address of rows `first` to `first` + 3 of A (rows × depth, with a stride per row and per column) times B
 * (depth × 8, with a stride per row). Call it for first = 0, 4, 8, … in turn: it computes two tiles at a time.
 */
// prettier-ignore
export function multiplyTile(first: i32, rows: i32, depth: i32, a: usize, aRow: i32, aCol: i32, b: usize, bRow: i32): usize {
  if (first & 4) return at(TILES, 32);
  multiplyColumn(min(8, rows - first), depth, at(a, first * aRow), aRow, aCol, b, bRow, TILES);
  return TILES;
}
