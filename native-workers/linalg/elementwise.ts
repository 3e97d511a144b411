// Small matrices are handled here, and the others by the kernels.
import { type Pass, stream, WORTH_STREAMING } from '../kernels/passes.ts';
import { type Matrix, zeros } from './matrix.ts';
import { zeroVector } from './vector.ts';

function streamed(A: Matrix, { kernel, given, givenPer, factor }: Omit<Pass, 'into' | 'intoPer'>): Matrix {
  const result = zeros(A.rows, A.cols);
  stream(A, { kernel, given, givenPer, factor, into: result.data, intoPer: 'entry' });
  return result;
}

function streamedDots(A: Matrix, B: Matrix, intoPer: 'row' | 'column'): Float64Array {
  const into = zeroVector(intoPer === 'row' ? A.rows : A.cols);
  const kernel = intoPer === 'row' ? 'rowDots' : 'columnDots';
  stream(A, { kernel, given: B.data, givenPer: 'entry', into, intoPer });
  return into;
}

/** A + factor · B */
export function addScaled(A: Matrix, factor: number, B: Matrix): Matrix {
  if (A.rows !== B.rows || A.cols !== B.cols) {
    throw new Error(`Cannot add ${A.rows} × ${A.cols} and ${B.rows} × ${B.cols}`);
  }
  const a = A.data;
  const b = B.data;
  if (a.length >= WORTH_STREAMING) {
    return streamed(A, { kernel: 'addEntries', given: b, givenPer: 'entry', factor });
  }
  const result = zeros(A.rows, A.cols);
  const out = result.data;
  for (let i = 0, end = out.length; i < end; i++) out[i] = a[i] + factor * b[i];
  return result;
}

export function add(A: Matrix, B: Matrix): Matrix {
  return addScaled(A, 1, B);
}

export function subtract(A: Matrix, B: Matrix): Matrix {
  return addScaled(A, -1, B);
}

export function scale(A: Matrix, factor: number): Matrix {
  const { rows, cols, data } = A;
  if (data.length >= WORTH_STREAMING) return streamed(A, { kernel: 'scaleEntries', factor });
  const result = zeros(rows, cols);
  const out = result.data;
  for (let i = 0, end = out.length; i < end; i++) out[i] = factor * data[i];
  return result;
}

export function mapEntries({ rows, cols, data }: Matrix, change: (value: number) => number): Matrix {
  return { rows, cols, data: data.map(change) };
}

/** diag(factors) · A */
export function scaleRows(A: Matrix, factors: Float64Array): Matrix {
  const { rows, cols, data } = A;
  if (data.length >= WORTH_STREAMING) {
    return streamed(A, { kernel: 'scaleRows', given: factors, givenPer: 'row' });
  }
  const result = zeros(rows, cols);
  const out = result.data;
  for (let i = 0; i < rows; i++) {
    for (let j = i * cols; j < (i + 1) * cols; j++) out[j] = factors[i] * data[j];
  }
  return result;
}

/** A · diag(factors) */
export function scaleColumns(A: Matrix, factors: Float64Array): Matrix {
  const { rows, cols, data } = A;
  if (data.length >= WORTH_STREAMING) {
    return streamed(A, { kernel: 'scaleColumns', given: factors, givenPer: 'column' });
  }
  const result = zeros(rows, cols);
  const out = result.data;
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < cols; j++) out[i * cols + j] = data[i * cols + j] * factors[j];
  }
  return result;
}

/** Adds factor · offsets to every row. */
export function shiftRows(A: Matrix, offsets: Float64Array, factor = 1): Matrix {
  const { rows, cols, data } = A;
  if (data.length >= WORTH_STREAMING) {
    return streamed(A, { kernel: 'shiftRows', given: offsets, givenPer: 'column', factor });
  }
  const result = zeros(rows, cols);
  const out = result.data;
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < cols; j++) out[i * cols + j] = data[i * cols + j] + factor * offsets[j];
  }
  return result;
}

/** The diagonal of AᵀB. */
export function columnDots(A: Matrix, B: Matrix): Float64Array {
  const { rows, cols, data } = A;
  if (data.length >= WORTH_STREAMING) return streamedDots(A, B, 'column');
  const dots = zeroVector(cols);
  const other = B.data;
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < cols; j++) dots[j] += data[i * cols + j] * other[i * cols + j];
  }
  return dots;
}

/** The diagonal of ABᵀ. */
export function rowDots(A: Matrix, B: Matrix): Float64Array {
  const { rows, cols, data } = A;
  if (data.length >= WORTH_STREAMING) return streamedDots(A, B, 'row');
  const dots = zeroVector(rows);
  const other = B.data;
  for (let i = 0; i < rows; i++) {
    for (let j = i * cols; j < (i + 1) * cols; j++) dots[i] += data[j] * other[j];
  }
  return dots;
}
