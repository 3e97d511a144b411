import { cholesky, solveCholesky } from '../../linalg/cholesky.ts';
import { positiveEigen } from '../../linalg/eigen.ts';
import { addScaled, columnDots, scale, scaleColumns, scaleRows } from '../../linalg/elementwise.ts';
import { factorDesign, leastSquares } from '../../linalg/least-squares.ts';
import { identity, joinColumns, type Matrix, zeros } from '../../linalg/matrix.ts';
import { crossProduct, multiply, outerProduct } from '../../linalg/multiply.ts';
import { FairPath, type FairSample } from './path.ts';

/** One over each centred column's standard deviation, with divisor n; 0 for a column of zeros. */
function unitFactors(A: Matrix): Float64Array {
  return columnDots(A, A).map((squares) => (squares > 0 ? Math.sqrt(A.rows / squares) : 0));
}

/** Minimises ‖Y − U β‖² + κ Σ var(u_j) β_j², on the smaller side of U. */
function residualSlopes(U: Matrix, Y: Matrix, kappa: number): Matrix {
  if (kappa === 0) return leastSquares(factorDesign(U), Y).coefficients;
  const factors = unitFactors(U);
  const Z = scaleColumns(U, factors);
  const solve = (gram: Matrix, right: Matrix): Matrix =>
    solveCholesky(cholesky(addScaled(gram, kappa, identity(gram.rows))), right);
  const slopes =
    Z.cols > Z.rows ? crossProduct(Z, solve(outerProduct(Z), Y)) : solve(crossProduct(Z), crossProduct(Z, Y));
  return scaleRows(slopes, factors);
}

/**
 * With U = X − S C uncorrelated with S, the fit is U β + S α(λ), where α(λ) = (SᵀS + λ diag var s)⁻¹SᵀY.
 * The base column of `onS` is −C β, and the others give α.
 */
export function fairRidgePath(sample: FairSample, kappa: number): FairPath {
  const { X, S, Y } = sample;
  const { coefficients: C, residuals: U } = leastSquares(factorDesign(S), X);
  const beta = residualSlopes(U, Y, kappa);
  const factors = unitFactors(S);
  const { values, vectors } = positiveEigen(crossProduct(scaleColumns(S, factors)));
  const directions = scaleRows(vectors, factors);
  const scores = multiply(S, directions);
  const ridge = {
    onX: joinColumns(beta, zeros(X.cols, S.cols)),
    onS: joinColumns(scale(multiply(C, beta), -1), directions),
    penalised: joinColumns(zeros(X.rows, 1), scores),
    eigenvalues: values,
    pulls: crossProduct(scores, Y).data,
  };
  return new FairPath(sample, ridge, 'individual');
}
