import { WORTH_STREAMING } from '../kernels/passes.ts';
import { transposeInto } from '../kernels/transposition.ts';
import { vectorOf, zeroVector } from './vector.ts';

export { fillColumns } from '../kernels/transposition.ts';

/** Row-major: entry (i, j) is `data[i * cols + j]`. Plain data, so it can be stored and sent between processes. */
export interface Matrix {
  readonly rows: number;
  readonly cols: number;
  readonly data: Float64Array;
}

/** Views `data` as a matrix, without copying. */
export function asMatrix(rows: number, cols: number, data: Float64Array): Matrix {
  if (data.length !== rows * cols) throw new Error(`${data.length} numbers do not fill ${rows} × ${cols}`);
  return { rows, cols, data };
}

export function isMatrix(value: object): value is Matrix {
  return 'rows' in value && 'cols' in value && 'data' in value && value.data instanceof Float64Array;
}

export function zeros(rows: number, cols: number): Matrix {
  return { rows, cols, data: zeroVector(rows * cols) };
}

export function matrixOf(rows: number, cols: number, entry: (i: number, j: number) => number): Matrix {
  const result = zeros(rows, cols);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < cols; j++) result.data[i * cols + j] = entry(i, j);
  }
  return result;
}

/** The first `cols` columns of the identity. */
export function identity(rows: number, cols = rows): Matrix {
  const result = zeros(rows, cols);
  for (let i = 0; i < Math.min(rows, cols); i++) result.data[i * cols + i] = 1;
  return result;
}

export function diagonalMatrix(values: ArrayLike<number>): Matrix {
  const result = zeros(values.length, values.length);
  for (let i = 0, end = values.length; i < end; i++) result.data[i * (values.length + 1)] = values[i];
  return result;
}

export function fromRows(rows: readonly ArrayLike<number>[], cols = rows[0]?.length ?? 0): Matrix {
  const result = zeros(rows.length, cols);
  rows.forEach((values, i) => result.data.set(values, i * cols));
  return result;
}

export function toRows(A: Matrix): number[][] {
  return Array.from({ length: A.rows }, (_, i) => Array.from(row(A, i)));
}

export function asColumn(values: Float64Array): Matrix {
  return asMatrix(values.length, 1, values);
}

export function asRow(values: Float64Array): Matrix {
  return asMatrix(1, values.length, values);
}

export function entry(A: Matrix, i: number, j: number): number {
  return A.data[i * A.cols + j];
}

/** A view: writing to it changes A. */
export function row(A: Matrix, i: number): Float64Array {
  return A.data.subarray(i * A.cols, (i + 1) * A.cols);
}

/** A copy. */
export function column({ rows, cols, data }: Matrix, j: number): Float64Array {
  const values = zeroVector(rows);
  if (cols === 1) values.set(data);
  else for (let i = 0; i < rows; i++) values[i] = data[i * cols + j];
  return values;
}

export function diagonal(A: Matrix): Float64Array {
  return vectorOf(Math.min(A.rows, A.cols), (i) => A.data[i * A.cols + i]);
}

export function copy(A: Matrix): Matrix {
  const result = zeros(A.rows, A.cols);
  result.data.set(A.data);
  return result;
}

export function transpose(A: Matrix): Matrix {
  const { rows, cols, data } = A;
  const result = zeros(cols, rows);
  const out = result.data;
  if (data.length >= WORTH_STREAMING) {
    transposeInto(A, out);
    return result;
  }
  for (let j = 0; j < cols; j++) {
    for (let i = 0; i < rows; i++) out[j * rows + i] = data[i * cols + j];
  }
  return result;
}

/** From this length on, `set` copies a run sooner than a loop does. */
const LONG_RUN = 40;

function copyRun(from: Float64Array, start: number, length: number, to: Float64Array, place: number): void {
  if (length >= LONG_RUN) return to.set(from.subarray(start, start + length), place);
  for (let j = 0; j < length; j++) to[place + j] = from[start + j];
}

export function selectRows({ cols, data }: Matrix, rows: ArrayLike<number>): Matrix {
  const result = zeros(rows.length, cols);
  for (let i = 0, end = rows.length; i < end; i++) copyRun(data, rows[i] * cols, cols, result.data, i * cols);
  return result;
}

export function selectColumns({ rows, cols, data }: Matrix, columns: ArrayLike<number>): Matrix {
  const result = zeros(rows, columns.length);
  const out = result.data;
  for (let i = 0; i < rows; i++) {
    for (let j = 0, end = columns.length; j < end; j++) {
      out[i * columns.length + j] = data[i * cols + columns[j]];
    }
  }
  return result;
}

/** A view of rows `start` up to, but without, `end`. */
export function rowRange(A: Matrix, start: number, end: number): Matrix {
  return asMatrix(end - start, A.cols, A.data.subarray(start * A.cols, end * A.cols));
}

/** [A B …] */
export function joinColumns(...blocks: Matrix[]): Matrix {
  const rows = blocks[0].rows;
  const width = blocks.reduce((total, block) => total + block.cols, 0);
  const result = zeros(rows, width);
  let offset = 0;
  for (const { rows: height, cols, data } of blocks) {
    if (height !== rows) throw new Error(`Cannot put ${height} rows beside ${rows}`);
    for (let i = 0; i < rows; i++) copyRun(data, i * cols, cols, result.data, i * width + offset);
    offset += cols;
  }
  return result;
}
