import { cholesky, inverseFactor, tryCholesky } from './cholesky.ts';
import { columnDots, rowDots, scaleColumns, scaleRows, subtract } from './elementwise.ts';
import { diagonal, identity, type Matrix, selectRows } from './matrix.ts';
import { crossProduct, multiply } from './multiply.ts';
import { qr, thinQ, upperFactor } from './qr.ts';
import { solveUpper } from './triangular.ts';
import { dot, inversePermutation } from './vector.ts';

/** A factored design X (n × p, independent columns), ready for any number of responses. */
export interface Design {
  /** n × p, orthonormal, with the span of X. */
  readonly Q: Matrix;
  /** p × p with X F = Q, so that F Fᵀ = (XᵀX)⁻¹. */
  readonly F: Matrix;
}

/** Up to this sum of variance inflation factors, two Cholesky steps are as accurate as reflections. */
const MILD_COLLINEARITY = 1e4;

/** The Cholesky factor of XᵀX gives a nearly orthonormal X F, and that of its cross-product an orthonormal one. */
function factorByCholesky(X: Matrix): Design | null {
  const squares = crossProduct(X);
  const root = tryCholesky(squares);
  if (!root) return null;
  const F = inverseFactor(root);
  if (!(dot(rowDots(F, F), diagonal(squares)) <= MILD_COLLINEARITY)) return null;
  const Q = multiply(X, F);
  const overlaps = crossProduct(Q);
  if (subtract(overlaps, identity(X.cols)).data.every((error) => Math.abs(error) < 1e-14)) return { Q, F };
  const correction = inverseFactor(cholesky(overlaps));
  return { Q: multiply(Q, correction), F: multiply(F, correction) };
}

/** Pivoted QR of X with its columns scaled to length 1, which does not square the condition number. */
function factorByReflections(X: Matrix): Design {
  const shrink = columnDots(X, X).map((squares) => 1 / Math.sqrt(squares));
  const factors = qr(scaleColumns(X, shrink), { pivot: true });
  const inverseR = solveUpper(upperFactor(factors), identity(X.cols));
  return { Q: thinQ(factors), F: scaleRows(selectRows(inverseR, inversePermutation(factors.order)), shrink) };
}

export function factorDesign(X: Matrix): Design {
  return factorByCholesky(X) ?? factorByReflections(X);
}

export interface LeastSquares {
  /** p × r */
  readonly coefficients: Matrix;
  /** p × r: QᵀY, whose cross-product is that of the fitted values. */
  readonly effects: Matrix;
  /** n × r */
  readonly residuals: Matrix;
}

/** Minimises ‖Y − X B‖. There is no intercept: centre both sides first. */
export function leastSquares({ Q, F }: Design, Y: Matrix): LeastSquares {
  const effects = crossProduct(Q, Y);
  return { coefficients: multiply(F, effects), effects, residuals: subtract(Y, multiply(Q, effects)) };
}
