import { scaleColumns } from './elementwise.ts';
import { column, type Matrix } from './matrix.ts';
import { accumulate, beginChain, flipped, place, product, take } from './resident.ts';
import { crossProduct } from './multiply.ts';
import { svd } from './svd.ts';
import { indexOfMax, norm, vectorOf } from './vector.ts';

/** (I − G Gᵀ) Z for an orthonormal G. */
export function projectOut(G: Matrix, Z: Matrix): Matrix {
  beginChain();
  const g = place(G);
  const z = place(Z);
  return take(accumulate(z, -1, g, product(flipped(g), z)));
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
