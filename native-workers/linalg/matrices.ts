// Small operations on matrices that several families need.
import { findDependences } from './dependence.ts';
import { add, columnDots, rowDots, scale, scaleColumns, scaleRows } from './elementwise.ts';
import {
  asMatrix,
  joinColumns,
  type Matrix,
  row,
  rowRange,
  selectColumns,
  transpose,
  zeros,
} from './matrix.ts';
import { dot, range, sum, zeroVector } from './vector.ts';

export function ones(rows: number, cols: number): Matrix {
  return asMatrix(rows, cols, zeroVector(rows * cols).fill(1));
}

/** [1 A B …] */
export function withConstant(...blocks: Matrix[]): Matrix {
  return joinColumns(ones(blocks[0].rows, 1), ...blocks);
}

/** The rows of the first block, then those of the next, and so on. */
export function joinRows(...blocks: Matrix[]): Matrix {
  const joined = zeros(sum(blocks.map(({ rows }) => rows)), blocks[0].cols);
  let offset = 0;
  for (const { data } of blocks) {
    joined.data.set(data, offset);
    offset += data.length;
  }
  return joined;
}

/** Views of consecutive blocks of at most `height` rows. */
export function rowBlocks(A: Matrix, height: number): Matrix[] {
  return range(0, Math.ceil(A.rows / height)).map((block) =>
    rowRange(A, block * height, Math.min((block + 1) * height, A.rows)),
  );
}

export function rowNorms(A: Matrix): Float64Array {
  return rowDots(A, A).map(Math.sqrt);
}

export function columnNorms(A: Matrix): Float64Array {
  return columnDots(A, A).map(Math.sqrt);
}

/** The rows that are not zero. */
export function activeRows(A: Matrix): number[] {
  const norms = rowNorms(A);
  return range(0, A.rows).filter((i) => norms[i] > 0);
}

/** Σ A_ij B_ij */
export function inner(A: Matrix, B: Matrix): number {
  return dot(A.data, B.data);
}

export function sumOfSquares({ data }: Matrix): number {
  return dot(data, data);
}

/** diag(factors) · S · diag(factors) */
export function scaleBothSides(S: Matrix, factors: Float64Array): Matrix {
  return scaleRows(scaleColumns(S, factors), factors);
}

/** Entry by entry; NaN where the divisor is not positive, as a standard error of 0 is. */
export function ratios(above: Matrix, below: Matrix): Matrix {
  return { ...above, data: above.data.map((value, i) => (below.data[i] > 0 ? value / below.data[i] : NaN)) };
}

export function leadingColumns(A: Matrix, count: number): Matrix {
  return selectColumns(A, range(0, count));
}

/** The matrix of `height` rows that has those of A at `positions`, and zeros elsewhere. */
export function spreadRows(A: Matrix, positions: readonly number[], height: number): Matrix {
  const spread = zeros(height, A.cols);
  positions.forEach((position, i) => spread.data.set(row(A, i), position * A.cols));
  return spread;
}

export function traceOf({ rows, data }: Matrix): number {
  return range(0, rows).reduce((total, i) => total + data[i * (rows + 1)], 0);
}

/** (A + Aᵀ) / 2 */
export function symmetricPart(A: Matrix): Matrix {
  return scale(add(A, transpose(A)), 0.5);
}

function kroneckerPair(A: Matrix, B: Matrix): Matrix {
  const result = zeros(A.rows * B.rows, A.cols * B.cols);
  let next = 0;
  for (let i = 0; i < A.rows; i++) {
    for (let k = 0; k < B.rows; k++) {
      for (let a = 0; a < A.cols; a++) {
        const factor = A.data[i * A.cols + a];
        for (let c = 0; c < B.cols; c++) result.data[next++] = factor * B.data[k * B.cols + c];
      }
    }
  }
  return result;
}

/** A₁ ⊗ A₂ ⊗ …, in which the last index runs fastest. */
export function kronecker(factors: readonly Matrix[]): Matrix {
  return factors.reduce(kroneckerPair);
}

export function hadamard(A: Matrix, B: Matrix): Matrix {
  const result = zeros(A.rows, A.cols);
  for (let i = 0, end = result.data.length; i < end; i++) result.data[i] = A.data[i] * B.data[i];
  return result;
}

/** No column is constant, or a linear function of the others. */
export function hasIndependentColumns(X: Matrix): boolean {
  return findDependences(X).dependences.length === 0;
}
