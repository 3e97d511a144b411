import { symmetricEigen } from '../../linalg/eigen.ts';
import { scaleColumns, scaleRows, shiftRows } from '../../linalg/elementwise.ts';
import type { Matrix } from '../../linalg/matrix.ts';
import { crossProduct, multiply, outerProduct, vectorTimesMatrix } from '../../linalg/multiply.ts';
import { fixSigns } from '../../linalg/subspace.ts';
import { sum } from '../../linalg/vector.ts';
import { leadingColumns } from './matrices.ts';

/** The positive eigenpairs of AᵀA above `cut` of the largest, found on the smaller side of A. */
export function rightAxes(A: Matrix, cut: number): { values: Float64Array; vectors: Matrix } {
  const wide = A.rows < A.cols;
  const eigen = symmetricEigen(wide ? outerProduct(A) : crossProduct(A));
  const values = eigen.values.filter((value) => value > 0 && value > cut * eigen.values[0]);
  const vectors = leadingColumns(eigen.vectors, values.length);
  if (!wide) return { values, vectors };
  return {
    values,
    vectors: scaleColumns(
      crossProduct(A, vectors),
      values.map((value) => 1 / Math.sqrt(value)),
    ),
  };
}

export interface FisherDirections {
  /** p × k, each column a with aᵀWa = 1. */
  readonly scaling: Matrix;
  /** The variance of the class means along each. */
  readonly variances: Float64Array;
  /** The weighted mean of the class means. */
  readonly centre: Float64Array;
}

/** The eigenvectors of W⁻¹B, where F Fᵀ = W⁻¹ and B is the covariance of the `means` (classes × p) under the `weights`. */
export function fisherDirections(F: Matrix, means: Matrix, weights: Float64Array): FisherDirections {
  const total = sum(weights);
  const shares = weights.map((weight) => weight / total);
  const centre = vectorTimesMatrix(shares, means);
  const spread = scaleRows(multiply(shiftRows(means, centre, -1), F), shares.map(Math.sqrt));
  const { values, vectors } = rightAxes(spread, 1e-12);
  return { scaling: fixSigns(multiply(F, vectors)), variances: values, centre };
}
