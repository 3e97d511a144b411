// Derivatives by forward differences, for problems whose exact ones would cost more to evaluate than to approximate.
import { addScaled, scale, subtract } from '../linalg/elementwise.ts';
import { fromRows, type Matrix, transpose } from '../linalg/matrix.ts';
import { norm, range, zeroVector } from '../linalg/vector.ts';

const HESSIAN_STEP = 1e-7;
const JACOBIAN_STEP = 1e-6;

/** Hessian products at `point`, where the Euclidean gradient is `gradient`. `gradientAt` is null where it is undefined. */
export function differenceHessian(
  gradientAt: (point: Matrix) => Matrix | null,
  point: Matrix,
  gradient: Matrix,
): (Z: Matrix) => Matrix {
  return (Z) => {
    const step = HESSIAN_STEP / (norm(Z.data) || 1);
    return scale(subtract(gradientAt(addScaled(point, step, Z)) ?? gradient, gradient), 1 / step);
  };
}

/** outputs × parameters. `valuesAfter` gives the outputs after a step from the point where they are `values`. */
export function differenceJacobian(
  valuesAfter: (step: Float64Array) => Float64Array,
  values: Float64Array,
  parameters: number,
): Matrix {
  const slopes = range(0, parameters).map((k) => {
    const step = zeroVector(parameters);
    step[k] = JACOBIAN_STEP;
    return valuesAfter(step).map((value, i) => (value - values[i]) / JACOBIAN_STEP);
  });
  return transpose(fromRows(slopes, values.length));
}
