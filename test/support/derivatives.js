import { expect } from 'vitest';
import { scale } from '../../native-workers/linalg/elementwise.ts';
import { dot, norm } from '../../native-workers/linalg/vector.ts';

/**
 * Checks an objective's gradient and Hessian at `point` against central differences of its cost along random tangents.
 * It needs a retraction of second order, as the Grassmann manifold's is.
 */
export function expectDerivatives(manifold, objective, point, random) {
  const model = objective(point).localModel();
  const tangent = () => {
    const Z = manifold.project(point, random.normalMatrix(point.rows, point.cols));
    return scale(Z, 1 / norm(Z.data));
  };
  const hessian = (Z) => manifold.project(point, model.hessian(Z)).data;
  const precondition = (Z) => manifold.project(point, model.precondition(Z)).data;
  const expectNear = (actual, expected, tolerance) =>
    expect(Math.abs(actual - expected)).toBeLessThan(tolerance * (1 + Math.abs(expected)));

  for (let turn = 0; turn < 3; turn++) {
    const [Z, W] = [tangent(), tangent()];
    const along = (t) => objective(manifold.retract(point, scale(Z, t))).cost;
    expectNear(dot(model.gradient.data, Z.data), slopeAtZero(along, 1e-5), 1e-6);
    expectNear(dot(hessian(Z), Z.data), (along(2e-4) - 2 * along(0) + along(-2e-4)) / 4e-8, 1e-4);
    expectNear(dot(hessian(Z), W.data), dot(hessian(W), Z.data), 1e-7);
    expectNear(dot(precondition(Z), W.data), dot(precondition(W), Z.data), 1e-9);
    expect(dot(precondition(Z), Z.data)).toBeGreaterThan(0);
  }
}

/** The slope of `along` at 0, by a central difference. */
export function slopeAtZero(along, step) {
  return (along(step) - along(-step)) / (2 * step);
}
