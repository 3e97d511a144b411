import { symmetricEigen } from './eigen.ts';
import { scaleColumns, scaleRows } from './elementwise.ts';
import { diagonal, type Matrix, selectColumns } from './matrix.ts';
import { outerProduct } from './multiply.ts';
import { range } from './vector.ts';

/** F (size × rank) for which F Fᵀ is the pseudo-inverse of a symmetric S, less the eigenvalues below `cut` of the largest. */
export function pseudoInverseFactor(S: Matrix, cut = 1e-10): Matrix {
  const { values, vectors } = symmetricEigen(S);
  const kept = values.filter((value) => value > 0 && value > cut * values[0]);
  return scaleColumns(
    selectColumns(vectors, range(0, kept.length)),
    kept.map((value) => 1 / Math.sqrt(value)),
  );
}

/** A generalised inverse of a semidefinite S, found on the scale of correlations so that units do not decide the rank. */
export function generalizedInverse(S: Matrix): { inverse: Matrix; rank: number } {
  const shrink = diagonal(S).map((variance) => (variance > 0 ? 1 / Math.sqrt(variance) : 0));
  const F = pseudoInverseFactor(scaleRows(scaleColumns(S, shrink), shrink));
  return { inverse: outerProduct(scaleRows(F, shrink)), rank: F.cols };
}
