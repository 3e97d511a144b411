import { expect } from 'vitest';
import { scaleColumns } from '../../native-workers/linalg/elementwise.ts';
import { fromRows, identity, toRows } from '../../native-workers/linalg/matrix.ts';
import { crossProduct, outerProduct } from '../../native-workers/linalg/multiply.ts';
import { orthonormalize } from '../../native-workers/linalg/qr.ts';
import { subspaceDistance } from '../../native-workers/linalg/subspace.ts';
import { vectorOf } from '../../native-workers/linalg/vector.ts';

/** The numbers of a Matrix, a typed array, nested lists or a single number. */
export function flatten(value) {
  if (value?.data instanceof Float64Array) return Array.from(value.data);
  if (ArrayBuffer.isView(value)) return Array.from(value);
  return Array.isArray(value) ? value.flatMap(flatten) : [value ?? NaN];
}

const length = (values) => values.reduce((total, value) => Math.hypot(total, value), 0);

/** ‖actual − expected‖ / ‖expected‖, or the absolute error where the expected value is zero. */
export function relativeError(actual, expected) {
  const [ours, theirs] = [flatten(actual), flatten(expected)];
  expect(ours.length).toBe(theirs.length);
  return length(ours.map((value, i) => value - theirs[i])) / (length(theirs) || 1);
}

export function expectClose(actual, expected, tolerance = 1e-12) {
  expect(relativeError(actual, expected)).toBeLessThanOrEqual(tolerance);
}

export function expectOrthonormal(G, tolerance = 1e-13) {
  expectClose(crossProduct(G), toRows(identity(G.cols)), tolerance);
}

export function randomBasis(random, rows, cols = rows) {
  return orthonormalize(random.normalMatrix(rows, cols));
}

/** A matrix whose singular values fall geometrically from 1 to 1 / condition. */
export function conditioned(random, rows, cols, condition) {
  const k = Math.min(rows, cols);
  const values = vectorOf(k, (i) => condition ** (-i / Math.max(k - 1, 1)));
  return outerProduct(scaleColumns(randomBasis(random, rows, k), values), randomBasis(random, cols, k));
}

export function positiveDefinite(random, size, condition = 100) {
  return crossProduct(conditioned(random, size, size, Math.sqrt(condition)));
}

const basisOf = (value) => orthonormalize(Array.isArray(value) ? fromRows(value) : value);

/** Between the spans of two matrices, or of nested lists: 0 for one span, 1 for orthogonal ones. */
export function distance(A, B) {
  const basis = basisOf(A);
  return subspaceDistance(basis, basisOf(B)) / Math.sqrt(basis.cols);
}

export function expectSameSpan(A, B, tolerance = 1e-9) {
  expect(distance(A, B)).toBeLessThan(tolerance);
}
