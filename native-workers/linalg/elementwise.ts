import { type Matrix, zeros } from './matrix.ts';
import { zeroVector } from './vector.ts';

/** A + factor · B */
export function addScaled(A: Matrix, factor: number, B: Matrix): Matrix {
  if (A.rows !== B.rows || A.cols !== B.cols) {
    throw new Error(`Cannot add ${A.rows} × ${A.cols} and ${B.rows} × ${B.cols}`);
  }
  const result = zeros(A.rows, A.cols);
  const out = result.data;
  const a = A.data;
  const b = B.data;
  for (let i = 0; i < out.length; i++) out[i] = a[i] + factor * b[i];
  return result;
}

export function add(A: Matrix, B: Matrix): Matrix {
  return addScaled(A, 1, B);
}

export function subtract(A: Matrix, B: Matrix): Matrix {
  return addScaled(A, -1, B);
}

export function scale({ rows, cols, data }: Matrix, factor: number): Matrix {
  const result = zeros(rows, cols);
  const out = result.data;
  for (let i = 0; i < out.length; i++) out[i] = factor * data[i];
  return result;
}

export function mapEntries({ rows, cols, data }: Matrix, change: (value: number) => number): Matrix {
  return { rows, cols, data: data.map(change) };
}

/** diag(factors) · A */
export function scaleRows({ rows, cols, data }: Matrix, factors: Float64Array): Matrix {
  const result = zeros(rows, cols);
  const out = result.data;
  for (let i = 0; i < rows; i++) {
    for (let j = i * cols; j < (i + 1) * cols; j++) out[j] = factors[i] * data[j];
  }
  return result;
}

/** A · diag(factors) */
export function scaleColumns({ rows, cols, data }: Matrix, factors: Float64Array): Matrix {
  const result = zeros(rows, cols);
  const out = result.data;
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < cols; j++) out[i * cols + j] = data[i * cols + j] * factors[j];
  }
  return result;
}

/** Adds factor · offsets to every row. */
export function shiftRows({ rows, cols, data }: Matrix, offsets: Float64Array, factor = 1): Matrix {
  const result = zeros(rows, cols);
  const out = result.data;
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < cols; j++) out[i * cols + j] = data[i * cols + j] + factor * offsets[j];
  }
  return result;
}

/** The diagonal of AᵀB. */
export function columnDots({ rows, cols, data }: Matrix, B: Matrix): Float64Array {
  const dots = zeroVector(cols);
  const other = B.data;
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < cols; j++) dots[j] += data[i * cols + j] * other[i * cols + j];
  }
  return dots;
}

/** The diagonal of ABᵀ. */
export function rowDots({ rows, cols, data }: Matrix, B: Matrix): Float64Array {
  const dots = zeroVector(rows);
  const other = B.data;
  for (let i = 0; i < rows; i++) {
    for (let j = i * cols; j < (i + 1) * cols; j++) dots[i] += data[j] * other[j];
  }
  return dots;
}
