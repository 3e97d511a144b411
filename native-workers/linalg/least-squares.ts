import { columnDots, scaleColumns, scaleRows, subtract } from './elementwise.ts';
import { identity, type Matrix, selectRows } from './matrix.ts';
import { crossProduct, multiply } from './multiply.ts';
import { qr, thinQ, upperFactor } from './qr.ts';
import { solveUpper } from './triangular.ts';
import { inversePermutation } from './vector.ts';

/** A factored design X (n × p, independent columns), ready for any number of responses. */
export interface Design {
  /** n × p, orthonormal, with the span of X. */
  readonly Q: Matrix;
  /** p × p with X F = Q, so that F Fᵀ = (XᵀX)⁻¹. */
  readonly F: Matrix;
}

/** Pivoted QR of X with its columns scaled to length 1; the normal equations would square the condition number. */
export function factorDesign(X: Matrix): Design {
  const shrink = columnDots(X, X).map((squares) => 1 / Math.sqrt(squares));
  const factors = qr(scaleColumns(X, shrink), { pivot: true });
  const inverseR = solveUpper(upperFactor(factors), identity(X.cols));
  return { Q: thinQ(factors), F: scaleRows(selectRows(inverseR, inversePermutation(factors.order)), shrink) };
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
