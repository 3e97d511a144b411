import { beginCall, copyIn, copyOut, kernels, reserve } from '../kernels/wasm.ts';
import { add, scaleColumns } from './elementwise.ts';
import { asMatrix, column, type Matrix, zeros } from './matrix.ts';
import { crossProduct } from './multiply.ts';
import { orthonormalize } from './qr.ts';
import { svd } from './svd.ts';
import { dot, indexOfMax, norm, vectorOf, zeroVector } from './vector.ts';

/** (I − G Gᵀ) Z for an orthonormal G. */
export function projectOut(G: Matrix, Z: Matrix): Matrix {
  if (G.rows !== Z.rows) throw new Error(`Cannot project ${Z.rows} rows on a basis of ${G.rows}`);
  const result = zeros(Z.rows, Z.cols);
  beginCall();
  const z = copyIn(Z.data);
  kernels.projectOut(G.rows, G.cols, Z.cols, copyIn(G.data), z, reserve(G.cols * Z.cols));
  copyOut(z, result.data);
  return result;
}

/** Up to this squared length of a step, a Cholesky factor orthonormalises to 1e-14, and far sooner than reflections. */
const SHORT_STEP = 50;

/** An orthonormal basis of G + Z, for an orthonormal G and a Z of its shape that is orthogonal to it. */
export function basisAfterStep(G: Matrix, Z: Matrix): Matrix {
  if (dot(Z.data, Z.data) <= SHORT_STEP) {
    beginCall();
    const g = copyIn(G.data);
    if (kernels.retract(G.rows, G.cols, g, copyIn(Z.data), reserve(2 * G.cols ** 2))) {
      return asMatrix(G.rows, G.cols, copyOut(g, zeroVector(G.data.length)));
    }
  }
  return orthonormalize(add(G, Z));
}

/** The root of the summed squared sines of the principal angles between two orthonormal bases of equal size. */
export function subspaceDistance(G: Matrix, H: Matrix): number {
  return norm(projectOut(G, H).data);
}

/** In radians, smallest first, between two orthonormal bases. Sines and cosines together keep both ends accurate. */
export function principalAngles(G: Matrix, H: Matrix): number[] {
  const [large, small] = G.cols >= H.cols ? [G, H] : [H, G];
  const cosines = svd(crossProduct(large, small)).values;
  const sines = svd(projectOut(large, small)).values.toReversed();
  return Array.from(cosines, (cosine, k) => Math.atan2(sines[k], cosine));
}

/** ±1 for each column: the sign of its largest entry. */
export function columnSigns(G: Matrix): Float64Array {
  return vectorOf(G.cols, (j) => {
    const values = column(G, j);
    return values[indexOfMax(values.map(Math.abs))] < 0 ? -1 : 1;
  });
}

/** Makes the largest entry of each column positive, so that reruns display alike. */
export function fixSigns(G: Matrix): Matrix {
  return scaleColumns(G, columnSigns(G));
}
