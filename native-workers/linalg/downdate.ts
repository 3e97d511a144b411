import { type Eigen, symmetricEigen } from './eigen.ts';
import { subtract } from './elementwise.ts';
import { diagonalMatrix, fromRows, type Matrix, selectColumns, transpose } from './matrix.ts';
import { crossProduct } from './multiply.ts';
import { norm, range, vectorOf, zeroVector } from './vector.ts';

/** The roots interlace with d only while its leading entries are distinct and z touches each of them. */
function hasSimpleRoots(d: Float64Array, z: Float64Array, count: number): boolean {
  if (count >= d.length) return false;
  for (let k = 0; k <= count; k++) {
    if (z[k] * z[k] < 1e-20 * d[k] || (k > 0 && d[k - 1] - d[k] < 1e-8 * d[k - 1])) return false;
  }
  return true;
}

/** Σ z_i² / (d_i − λ) and its slope at λ = d[pole] + offset, leaving out i = pole. */
function secularSum(d: Float64Array, z: Float64Array, pole: number, offset: number): [number, number] {
  let value = 0;
  let slope = 0;
  for (let i = 0; i < d.length; i++) {
    if (i === pole) continue;
    const ratio = z[i] / (d[i] - d[pole] - offset);
    value += z[i] * ratio;
    slope += ratio * ratio;
  }
  return [value, slope];
}

/** The root of Σ z_i² / (d_i − λ) = 1 between d[k + 1] and d[k], as an offset from the nearer of the two. */
function secularRoot(d: Float64Array, z: Float64Array, k: number): { pole: number; offset: number } {
  const halfGap = (d[k] - d[k + 1]) / 2;
  const atMiddle = secularSum(d, z, k, -halfGap)[0] + (z[k] * z[k]) / halfGap;
  const pole = atMiddle < 1 ? k : k + 1;
  // Times the offset t, the equation is h(t) = t (1 − rest(t)) + z_pole² = 0, which is smooth and positive at 0.
  let positive = 0;
  let negative = pole === k ? -halfGap : halfGap;
  let offset = 0;
  for (let step = 0; step < 200; step++) {
    const [rest, slope] = secularSum(d, z, pole, offset);
    const value = offset * (1 - rest) + z[pole] * z[pole];
    if (value > 0) positive = offset;
    else negative = offset;
    const newton = offset - value / (1 - rest - offset * slope);
    if (Math.abs(newton - offset) <= 1e-14 * Math.abs(offset)) break;
    offset = (newton - positive) * (newton - negative) < 0 ? newton : (positive + negative) / 2;
  }
  return { pole, offset };
}

/** The leading `count` eigenpairs of diag(d) − DᵀD, for a descending d. One row of D costs O(count · length). */
export function downdatedEigen(d: Float64Array, D: Matrix, count: number): Eigen {
  const z = D.data;
  if (D.rows !== 1 || !hasSimpleRoots(d, z, count)) {
    const { values, vectors } = symmetricEigen(subtract(diagonalMatrix(d), crossProduct(D)));
    return { values: values.slice(0, count), vectors: selectColumns(vectors, range(0, count)) };
  }
  const values = zeroVector(count);
  const vectors = range(0, count).map((k) => {
    const { pole, offset } = secularRoot(d, z, k);
    values[k] = d[pole] + offset;
    const direction = vectorOf(d.length, (i) => z[i] / (d[i] - d[pole] - offset));
    const length = norm(direction);
    return vectorOf(d.length, (i) => direction[i] / length);
  });
  return { values, vectors: transpose(fromRows(vectors, d.length)) };
}
