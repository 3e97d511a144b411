// Large products, in tiles: the copies then stay in cache, and the kernels' memory stays small.
import { addParts, inParts, itemsPerPart } from '../kernels/parts.ts';
import { beginCall, clear, copyOut, kernels, type Pointer, reserve, write } from '../kernels/wasm.ts';
import { type Matrix, zeros } from './matrix.ts';
import { accumulate, type Resident, residentAt, transposedView } from './resident.ts';

const LONGEST_SIDE = 512;
/** With these, what a part copies fits in a helper's slot. */
const DEPTHS_PER_ROUND = 3;
const PART_ENTRIES = 2 ** 18;

/** Indices from `start` up to, but without, `start + length`. */
interface Span {
  readonly start: number;
  readonly length: number;
}

/** As few spans as possible, of nearly one length, the longest first. */
function spansOf(total: number): Span[] {
  const side = 8 * Math.ceil(total / Math.ceil(total / LONGEST_SIDE) / 8);
  const spans: Span[] = [];
  for (let start = 0; start < total; start += side) {
    spans.push({ start, length: Math.min(side, total - start) });
  }
  return spans;
}

function chunked<Item>(items: readonly Item[], size: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, i) =>
    items.slice(i * size, (i + 1) * size),
  );
}

/** Visits the runs of adjacent entries of a block of A, with their places in a contiguous copy at `pointer`. */
function eachRun(
  { cols: width, data }: Matrix,
  rows: Span,
  cols: Span,
  pointer: Pointer,
  visit: (pointer: Pointer, run: Float64Array) => void,
): void {
  const first = rows.start * width + cols.start;
  if (cols.length === width) return visit(pointer, data.subarray(first, first + rows.length * width));
  for (let i = 0, start = first; i < rows.length; i++, start += width) {
    visit(pointer + 8 * i * cols.length, data.subarray(start, start + cols.length));
  }
}

/** Space for one tile of op(A) at a time. It is not copied again while the same one is wanted. */
function windowOn(A: Matrix, flip: boolean, size: number): (rows: Span, cols: Span) => Resident {
  const pointer = reserve(size);
  let held: Span[] = [];
  return (...spans) => {
    const [rows, cols] = flip ? spans.toReversed() : spans;
    if (held[0] !== rows || held[1] !== cols) eachRun(A, rows, cols, pointer, write);
    held = [rows, cols];
    const tile = residentAt(pointer, rows.length, cols.length);
    return flip ? transposedView(tile) : tile;
  };
}

/** Copies a block of C that lies below the diagonal to its place above, in bands of rows that stay in cache. */
function mirrorBlock({ cols: n, data }: Matrix, rows: Span, cols: Span): void {
  const end = rows.start + rows.length;
  for (let first = rows.start; first < end; first += 16) {
    const last = Math.min(first + 16, end);
    for (let j = cols.start; j < cols.start + cols.length; j++) {
      for (let i = first; i < last; i++) data[j * n + i] = data[i * n + j];
    }
  }
}

/** Copies a tile back and, where C is symmetric, mirrors it. */
function store(C: Matrix, rows: Span, cols: Span, { pointer }: Resident, symmetric: boolean): void {
  if (symmetric && cols.start === rows.start) kernels.mirrorLower(rows.length, pointer, cols.length);
  eachRun(C, rows, cols, pointer, copyOut);
}

/** As `gemm`. */
export function multiplyTiled(
  A: Matrix,
  flipA: boolean,
  B: Matrix,
  flipB: boolean,
  symmetric: boolean,
): Matrix {
  const C = zeros(flipA ? A.cols : A.rows, flipB ? B.rows : B.cols);
  const [bands, depths, columns] = [C.rows, flipA ? A.rows : A.cols, C.cols].map(spansOf);
  if (C.data.length === 0 || depths.length === 0) return C;
  const [height, deep, width] = [bands, depths, columns].map(([{ length }]) => length);
  const ownTranspose = symmetric && A === B && flipA !== flipB;

  /** Space for one tile of C at a time, and the function that adds to it the products over some depths. */
  function workspace() {
    const ofA = windowOn(A, flipA, height * deep);
    const ofB = windowOn(B, flipB, deep * width);
    const space = reserve(height * width);
    return (rows: Span, cols: Span, over: readonly Span[], afresh: boolean): Resident => {
      const diagonal = symmetric && cols.start === rows.start;
      const tile = residentAt(space, rows.length, cols.length);
      if (afresh) clear(space, tile.rows * tile.cols);
      else eachRun(C, rows, cols, space, write);
      for (const depth of over) {
        const left = ofA(rows, depth);
        accumulate(
          tile,
          1,
          left,
          diagonal && ownTranspose ? transposedView(left) : ofB(depth, cols),
          diagonal,
        );
      }
      return tile;
    };
  }

  beginCall();
  const step = height * width * deep;
  if (bands.length === 1 && columns.length === 1) {
    // One tile: the parts are stretches of the depth.
    const parts = chunked(
      depths,
      Math.min(itemsPerPart(step), Math.ceil(PART_ENTRIES / (deep * (height + width)))),
    );
    addParts(C.data, parts.length, (height * width) / (height + width), (index) => {
      const { pointer } = workspace()(bands[0], columns[0], parts[index], true);
      if (symmetric) kernels.mirrorLower(height, pointer, width);
      return pointer;
    });
    return C;
  }
  const tiles = bands.flatMap((rows) =>
    columns.filter(({ start }) => !symmetric || start <= rows.start).map((cols) => ({ rows, cols })),
  );
  const rounds = chunked(depths, DEPTHS_PER_ROUND);
  const entries = height * width + rounds[0].length * deep * (height + width);
  const work = rounds[0].length * step;
  const parts = chunked(tiles, Math.min(itemsPerPart(work), Math.ceil(PART_ENTRIES / entries)));
  for (const over of rounds) {
    inParts(parts.length, work / entries, (index) => {
      const add = workspace();
      for (const { rows, cols } of parts[index]) {
        store(C, rows, cols, add(rows, cols, over, over === rounds[0]), symmetric);
      }
    });
  }
  if (symmetric) for (const { rows, cols } of tiles) if (cols.start < rows.start) mirrorBlock(C, rows, cols);
  return C;
}
