import { scatterAbout } from '../../linalg/centred-rows.ts';
import { symmetricEigen } from '../../linalg/eigen.ts';
import { scale, scaleColumns, scaleRows, shiftRows } from '../../linalg/elementwise.ts';
import { leadingColumns, scaleBothSides } from '../../linalg/matrices.ts';
import type { Matrix } from '../../linalg/matrix.ts';
import { columnMeans, squaresAbout } from '../../linalg/moments.ts';
import { crossProduct, outerProduct } from '../../linalg/multiply.ts';
import { zeroVector } from '../../linalg/vector.ts';
import { normalizeBasis, scoresOf } from './basis.ts';

export interface PrincipalComponents {
  readonly center: Float64Array;
  /** All min(p, n − 1), with divisor n. Those that are rounding error are 0. */
  readonly eigenvalues: Float64Array;
  /** p × count, on the original scale of x. */
  directions(count: number): Matrix;
}

/** The standard deviation of each column about `center`, with divisor n. */
export function deviationsOf(X: Matrix, center: Float64Array): Float64Array {
  return squaresAbout(X, center).map((total) => Math.sqrt(total / X.rows));
}

/** Of the covariance, or with `standardize` of the correlations. For p > n it decomposes the n × n Gram matrix. */
export function principalComponents(X: Matrix, standardize = false): PrincipalComponents {
  const center = columnMeans(X);
  const shrink = standardize
    ? deviationsOf(X, center).map((deviation) => (deviation > 0 ? 1 / deviation : 0))
    : zeroVector(X.cols).fill(1);
  const wide = X.cols > X.rows ? scaleColumns(shiftRows(X, center, -1), shrink) : null;
  const { values, vectors } = symmetricEigen(
    wide ? scale(outerProduct(wide), 1 / X.rows) : scaleBothSides(scatterAbout(X, center), shrink),
  );
  const noise = values.length * Number.EPSILON * values[0];
  return {
    center,
    eigenvalues: values.slice(0, Math.min(X.cols, X.rows - 1)).map((value) => (value > noise ? value : 0)),
    directions(count) {
      const leading = leadingColumns(vectors, count);
      return scaleRows(wide ? crossProduct(wide, leading) : leading, shrink);
    },
  };
}

/** n × count: the scores of the leading principal components of the covariance. */
export function principalScores(X: Matrix, count: number): Matrix {
  const { center, directions } = principalComponents(X);
  return scoresOf({ basis: normalizeBasis(directions(count)), center }, X);
}
