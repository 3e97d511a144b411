// Cubic B-splines on equally spaced knots, continued along their tangents beyond the training range.
import { asColumn, type Matrix, matrixOf, zeros } from '../../../linalg/matrix.ts';
import { columnMeans } from '../../../linalg/moments.ts';
import { crossProduct, matrixTimesVector, multiply } from '../../../linalg/multiply.ts';
import { orthogonalComplement } from '../../../linalg/qr.ts';
import { extentOf } from '../../../linalg/vector.ts';

export interface Knots {
  readonly low: number;
  readonly high: number;
  readonly segments: number;
}

export interface Curve extends Knots {
  /** segments + 3 */
  readonly coefficients: Float64Array;
}

/** values × (segments + 3) */
function splineBasis({ low, high, segments }: Knots, values: Float64Array): Matrix {
  const basis = zeros(values.length, segments + 3);
  values.forEach((value, i) => {
    const position = ((value - low) / (high - low)) * segments;
    const inside = Math.min(Math.max(position, 0), segments);
    const segment = Math.min(Math.floor(inside), segments - 1);
    const t = inside - segment;
    const s = 1 - inside + segment;
    const beyond = position - inside;
    const at = i * basis.cols + segment;
    basis.data[at] = s ** 3 / 6 - (beyond * s * s) / 2;
    basis.data[at + 1] = 2 / 3 - t * t + t ** 3 / 2 + beyond * t * (1.5 * t - 2);
    basis.data[at + 2] = 2 / 3 - s * s + s ** 3 / 2 - beyond * s * (1.5 * s - 2);
    basis.data[at + 3] = t ** 3 / 6 + (beyond * t * t) / 2;
  });
  return basis;
}

export function curveAt(curve: Curve, values: Float64Array): Float64Array {
  return matrixTimesVector(splineBasis(curve, values), curve.coefficients);
}

/** A smooth term that sums to zero over the training rows. */
export interface SmoothTerm {
  readonly knots: Knots;
  /** (segments + 3) × (segments + 2): from its free coefficients to those of the splines. */
  readonly toSplines: Matrix;
  /** n × (segments + 2) */
  readonly design: Matrix;
  /** Gives the second differences of the spline coefficients, and their sum of squares as a quadratic form. */
  readonly differences: Matrix;
  readonly roughness: Matrix;
}

export function smoothTerm(values: Float64Array, segments: number): SmoothTerm {
  const [low, high] = extentOf(values);
  const knots = { low, high, segments };
  const basis = splineBasis(knots, values);
  const toSplines = orthogonalComplement(asColumn(columnMeans(basis)));
  const differences = multiply(
    matrixOf(segments + 1, segments + 3, (i, j) => [1, -2, 1][j - i] ?? 0),
    toSplines,
  );
  return {
    knots,
    toSplines,
    design: multiply(basis, toSplines),
    differences,
    roughness: crossProduct(differences),
  };
}
