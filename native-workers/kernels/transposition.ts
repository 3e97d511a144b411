// Transposes in tiles. The kernels' memory is left as it was found.
import type { Rectangle } from './passes.ts';
import { copyOut, kernels, mark, release, reserve, write } from './wasm.ts';

/** The entries of a tile that is transposed at once, and the length of its runs where the shape allows. */
const TILE = 2 ** 16;
const RUN = 256;

/** Makes vector j, of which `runOf` gives the entries from `start` up to `end`, column j of the matrix. */
export function fillColumns(
  { rows, cols, data }: Rectangle,
  runOf: (j: number, start: number, end: number) => Float64Array,
): void {
  const height = Math.min(rows, Math.max(RUN, Math.floor(TILE / cols)));
  const width = Math.min(cols, Math.floor(TILE / height));
  const start = mark();
  const runs = reserve(height * width);
  const tile = reserve(height * width);
  for (let top = 0; top < rows; top += height) {
    const tall = Math.min(height, rows - top);
    for (let left = 0; left < cols; left += width) {
      const wide = Math.min(width, cols - left);
      for (let j = 0; j < wide; j++) write(runs + 8 * j * tall, runOf(left + j, top, top + tall));
      kernels.transpose(wide, tall, runs, tile);
      if (wide === cols) copyOut(tile, data.subarray(top * cols, (top + tall) * cols));
      for (let i = 0, first = top * cols + left; i < tall && wide < cols; i++, first += cols) {
        copyOut(tile + 8 * i * wide, data.subarray(first, first + wide));
      }
    }
  }
  release(start);
}

/** Fills `into` with the transpose. */
export function transposeInto({ rows, cols, data }: Rectangle, into: Float64Array): void {
  if (data.length > TILE && cols > RUN) {
    const transposed = { rows: cols, cols: rows, data: into };
    return fillColumns(transposed, (i, start, end) => data.subarray(i * cols + start, i * cols + end));
  }
  const height = Math.min(rows, Math.floor(TILE / cols));
  const start = mark();
  const band = reserve(height * cols);
  const tile = reserve(height * cols);
  for (let top = 0; top < rows; top += height) {
    const tall = Math.min(height, rows - top);
    write(band, data.subarray(top * cols, (top + tall) * cols));
    kernels.transpose(tall, cols, band, tile);
    if (tall === rows) copyOut(tile, into);
    for (let j = 0; j < cols && tall < rows; j++) {
      copyOut(tile + 8 * j * tall, into.subarray(j * rows + top, j * rows + top + tall));
    }
  }
  release(start);
}
