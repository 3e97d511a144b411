// SIMPLS and PCR differ only in their directions w. Each is scaled here to wᵀXᵀXw = 1, so the scores X w are orthonormal.
import { symmetricEigen } from '../../../linalg/eigen.ts';
import { scale, scaleColumns } from '../../../linalg/elementwise.ts';
import { asColumn, column, fromRows, type Matrix, row, selectColumns, transpose } from '../../../linalg/matrix.ts';
import { crossProduct, multiply, outerProduct, vectorTimesMatrix } from '../../../linalg/multiply.ts';
import { svd } from '../../../linalg/svd.ts';
import { addScaledInPlace, dot, norm, range, zeroVector } from '../../../linalg/vector.ts';

/** What is left of XᵀY, or a singular value of X, counts as 0 below this share of the first. */
const VANISHED = 1e-12;
/** XᵀX resolves an eigenvalue to about eight digits while it is above this share of the first. */
export const RESOLVED_BY_GRAM = 1e-8;

/** The leading left singular vector of Sᵀ, not normalised, from the smaller of its two cross-products. */
function leadingDirection(S: Matrix): Float64Array {
  if (S.rows === 1) return S.data;
  if (S.cols < S.rows) return column(symmetricEigen(crossProduct(S)).vectors, 0);
  return vectorTimesMatrix(column(symmetricEigen(outerProduct(S)).vectors, 0), S);
}

function removeInPlace(vector: Float64Array, unitVectors: readonly Float64Array[]): void {
  for (const unit of unitVectors) addScaledInPlace(vector, -dot(unit, vector), unit);
}

function scaled(vector: Float64Array, factor: number): Float64Array {
  return scale(asColumn(vector), factor).data;
}

/**
 * SIMPLS (de Jong, 1993): w_k is the leading left singular vector of XᵀY once the earlier loadings XᵀX w are
 * projected out of it. Returns p × count, or fewer columns if nothing is left to explain.
 */
export function simplsDirections(timesGram: (w: Float64Array) => Float64Array, cross: Matrix, count: number): Matrix {
  const deflated = transpose(cross);
  const responses = range(0, deflated.rows).map((k) => row(deflated, k));
  const initial = norm(deflated.data);
  const directions: Float64Array[] = [];
  const loadings: Float64Array[] = [];
  while (directions.length < count && norm(deflated.data) > VANISHED * initial) {
    const w = scaled(leadingDirection(deflated), 1);
    // Rounding leaves traces of the earlier loadings, which grow as the rest shrinks.
    removeInPlace(w, loadings);
    const loading = timesGram(w);
    const squaredScore = dot(w, loading);
    if (!(squaredScore > 0)) break;
    directions.push(scaled(w, squaredScore ** -0.5));
    removeInPlace(loading, loadings);
    removeInPlace(loading, loadings);
    const unit = scaled(loading, 1 / norm(loading));
    loadings.push(unit);
    for (const response of responses) removeInPlace(response, [unit]);
  }
  return transpose(fromRows(directions, cross.rows));
}

/** Eigenvalues of XᵀX, largest first, and the scores X v on its eigenvectors v. */
export interface Spectrum {
  readonly values: Float64Array;
  /** n × min(n, p) */
  readonly scores: Matrix;
}

/** From the smaller of XᵀX and X Xᵀ. */
export function spectrumOf(X: Matrix): Spectrum {
  const wide = X.cols > X.rows;
  const { values, vectors } = symmetricEigen(wide ? outerProduct(X) : crossProduct(X));
  const clipped = values.map((value) => Math.max(value, 0));
  return { values: clipped, scores: wide ? scaleColumns(vectors, clipped.map(Math.sqrt)) : multiply(X, vectors) };
}

/** The leading eigenvectors of XᵀX: p × count, or fewer columns if X has a smaller rank. */
export function principalDirections(X: Matrix, count: number): Matrix {
  const wide = X.cols > X.rows;
  const { values, vectors } = symmetricEigen(wide ? outerProduct(X) : crossProduct(X));
  if (count === 0 || values[count - 1] > RESOLVED_BY_GRAM * values[0]) {
    const leading = selectColumns(vectors, range(0, count));
    const factors = values.slice(0, count).map((value) => value ** (wide ? -1 : -0.5));
    return scaleColumns(wide ? crossProduct(X, leading) : leading, factors);
  }
  const { values: singular, right } = svd(X);
  const kept = singular.slice(0, count).filter((value) => value > VANISHED * singular[0]);
  return scaleColumns(selectColumns(right, range(0, kept.length)), kept.map((value) => 1 / value));
}

export type Algorithm = 'simpls' | 'pcr';

/** X and Y are centred. */
export function directionsOf(algorithm: Algorithm, X: Matrix, Y: Matrix, count: number): Matrix {
  if (algorithm === 'pcr') return principalDirections(X, Math.min(count, X.rows, X.cols));
  return simplsDirections((w) => gramTimes(X, w), crossProduct(X, Y), count);
}

/** XᵀX w in one pass over X. */
export function gramTimes({ rows, cols, data }: Matrix, w: Float64Array): Float64Array {
  const product = zeroVector(cols);
  for (let start = 0; start < rows * cols; start += cols) {
    let score = 0;
    for (let j = 0; j < cols; j++) score += data[start + j] * w[j];
    for (let j = 0; j < cols; j++) product[j] += score * data[start + j];
  }
  return product;
}
