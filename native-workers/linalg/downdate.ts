import { estimatorKernels } from '../kernels/estimators.ts';
import { beginCall, copyIn, copyOut, reserve } from '../kernels/wasm.ts';
import { type Eigen, symmetricEigen } from './eigen.ts';
import { subtract } from './elementwise.ts';
import { asMatrix, diagonalMatrix, type Matrix, selectColumns, transpose } from './matrix.ts';
import { crossProduct } from './multiply.ts';
import { range, vectorOf, zeroVector } from './vector.ts';

/** The roots interlace with d only while its leading entries are distinct and z touches each of them. */
function hasSimpleRoots(d: Float64Array, z: Float64Array, count: number): boolean {
  if (count >= d.length) return false;
  for (let k = 0; k <= count; k++) {
    if (z[k] * z[k] < 1e-20 * d[k] || (k > 0 && d[k - 1] - d[k] < 1e-8 * d[k - 1])) return false;
  }
  return true;
}

/** The leading `count` eigenpairs of diag(d) − DᵀD, for a descending d. One row of D costs O(count · length). */
export function downdatedEigen(d: Float64Array, D: Matrix, count: number): Eigen {
  const z = D.data;
  if (D.rows !== 1 || !hasSimpleRoots(d, z, count)) {
    const { values, vectors } = symmetricEigen(subtract(diagonalMatrix(d), crossProduct(D)));
    return { values: values.slice(0, count), vectors: selectColumns(vectors, range(0, count)) };
  }
  const n = d.length;
  beginCall();
  const [poles, weights, rows] = [copyIn(d), copyIn(z), reserve(count * n + 1)];
  const values = vectorOf(count, (k) =>
    estimatorKernels().secularPair(n, poles, weights, k, rows + 8 * k * n),
  );
  return { values, vectors: transpose(asMatrix(count, n, copyOut(rows, zeroVector(count * n)))) };
}
