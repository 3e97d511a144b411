// What every reduction reports: a basis on the original scale of x, the centre, and the scores.
import { centredProduct } from '../../linalg/centred-rows.ts';
import { spreadRows } from '../../linalg/matrices.ts';
import { type Matrix, row, selectRows } from '../../linalg/matrix.ts';
import { orthonormalize } from '../../linalg/qr.ts';
import { fixSigns } from '../../linalg/subspace.ts';
import { range } from '../../linalg/vector.ts';

/** Larger arrays are left out of a result's `values`. */
const MAX_REPORTED = 100_000;

export interface Projection {
  /** p × d */
  readonly basis: Matrix;
  readonly center: Float64Array;
}

/**
 * Orthonormal columns, the first k of which span the first k directions, each with its largest entry positive.
 * A row of zeros stays exactly zero.
 */
export function normalizeBasis(directions: Matrix): Matrix {
  if (directions.cols === 0) return directions;
  // Householder reflections keep the small rows accurate when the large ones come first.
  const sizes = range(0, directions.rows).map((j) => Math.max(...row(directions, j).map(Math.abs)));
  const used = range(0, directions.rows).filter((j) => sizes[j] > 0);
  if (used.length < directions.cols) return fixSigns(orthonormalize(directions));
  used.sort((a, b) => sizes[b] - sizes[a]);
  return fixSigns(spreadRows(orthonormalize(selectRows(directions, used)), used, directions.rows));
}

/** n × d: (X − center) · basis. */
export function scoresOf({ basis, center }: Projection, X: Matrix): Matrix {
  return centredProduct(X, center, basis);
}

export function unlessHuge(A: Matrix): Matrix | undefined {
  return A.data.length <= MAX_REPORTED ? A : undefined;
}

/** What becomes of a constant predictor. */
export const CONSTANT_LEFT_OUT = 'Such a predictor was left out, and its loadings are 0.';
