// A predictor block with too many unknowns to factor.
import { type Eigen, symmetricEigen } from '../../linalg/eigen.ts';
import { add, addScaled, scale } from '../../linalg/elementwise.ts';
import { hadamard, inner } from '../../linalg/matrices.ts';
import { asRow, type Matrix, matrixOf, row, zeros } from '../../linalg/matrix.ts';
import { crossProduct, multiply, outerProduct, quadraticForm } from '../../linalg/multiply.ts';
import { generalizedInverse, pseudoInverseFactor } from '../../linalg/semidefinite.ts';
import { meanOf, range } from '../../linalg/vector.ts';
import type { PredictorSystem } from './blocks.ts';

type Preconditioner = (residual: Matrix) => Matrix;

const MAX_STEPS = 200;
/** Of the squared, preconditioned residual: about the share of the block's possible fall that is left to later sweeps. */
const REDUCTION = { full: 1e-6, rough: 1e-3 };
/** Of the mean: smaller variances along a mode count as this. */
const LEAST_VARIANCE = 1e-8;

/** By the R × R blocks of A's diagonal. */
function byBlocks({ Z, GV, ridge, b }: PredictorSystem): Preconditioner {
  const inverses = range(0, b.rows).map(
    (p) => generalizedInverse(add(hadamard(Z.gram(p), GV), ridge)).inverse,
  );
  return (residual) => {
    const result = zeros(b.rows, b.cols);
    inverses.forEach((block, p) =>
      result.data.set(outerProduct(block, asRow(row(residual, p))).data, p * b.cols),
    );
    return result;
  };
}

/**
 * By C ⊗ M + I ⊗ ridge, with C the covariance of x along the mode and M the mean block of A less the ridge. That is A's
 * expectation if x has a separable covariance. C's eigenvectors, and a basis T that diagonalises M and the ridge, invert it.
 */
function byModeCovariance({ Z, GV, ridge, b }: PredictorSystem, { values, vectors }: Eigen): Preconditioner {
  const M = scale(hadamard(Z.gram(), GV), 1 / b.rows);
  const F = pseudoInverseFactor(add(M, ridge), 1e-14);
  const { values: shares, vectors: turn } = symmetricEigen(quadraticForm(M, F));
  const T = multiply(F, turn);
  const mean = meanOf(values);
  const weights = matrixOf(b.rows, T.cols, (p, r) => {
    const share = Math.min(Math.max(shares[r], 0), 1);
    return 1 / (Math.max(values[p] / mean, LEAST_VARIANCE) * share + 1 - share);
  });
  return (residual) =>
    outerProduct(multiply(vectors, hadamard(crossProduct(vectors, multiply(residual, T)), weights)), T);
}

/** From the current factor, so no step raises the objective. `covariance` is that of x along the mode. */
export function conjugateGradients(
  system: PredictorSystem,
  start: Matrix,
  covariance?: Eigen,
  rough = false,
): Matrix {
  const { Z, GV, ridge, b } = system;
  const times = (U: Matrix): Matrix => add(Z.curvature(U, GV), multiply(U, ridge));
  const precondition = covariance ? byModeCovariance(system, covariance) : byBlocks(system);
  let U = start;
  let residual = addScaled(b, -1, times(U));
  let direction = precondition(residual);
  let size = inner(residual, direction);
  const enough = REDUCTION[rough ? 'rough' : 'full'] * size;
  for (let step = 0; step < MAX_STEPS && size > enough; step++) {
    const curved = times(direction);
    const length = size / inner(direction, curved);
    if (!(length > 0 && length < Infinity)) break;
    U = addScaled(U, length, direction);
    residual = addScaled(residual, -length, curved);
    const next = precondition(residual);
    const nextSize = inner(residual, next);
    direction = addScaled(next, nextSize / size, direction);
    size = nextSize;
  }
  return U;
}
