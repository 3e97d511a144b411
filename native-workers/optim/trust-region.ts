import { scale } from '../linalg/elementwise.ts';
import { copy, type Matrix, zeros } from '../linalg/matrix.ts';
import { addScaledInPlace, dot } from '../linalg/vector.ts';
import type { LocalModel, Manifold, Objective } from './manifold.ts';
import type { Solution } from './solution.ts';

export type Minimum = Solution<Matrix>;

export interface TrustRegionSettings {
  /** Stops when the model predicts a smaller decrease of the cost than this. */
  readonly tolerance?: number;
  readonly maxIterations?: number;
  /** The cost to beat. The solver gives up once it is closing in on a minimum that lies well above it. */
  readonly rival?: number;
}

/** Near a minimum, what is left to gain is far less than the last step's gain; this allows for many times more. */
const HOPELESS_RATIO = 30;

interface Step {
  readonly direction: Matrix;
  readonly predictedDecrease: number;
  readonly onBoundary: boolean;
}

/** search ← carry · search − preconditioned */
function turnInPlace(search: Float64Array, carry: number, preconditioned: Float64Array): void {
  for (let i = 0, end = search.length; i < end; i++) search[i] = carry * search[i] - preconditioned[i];
}

/** Steihaug's truncated conjugate gradients on the quadratic model, with the radius in the preconditioner's norm. */
function solveSubproblem(manifold: Manifold, point: Matrix, model: LocalModel, radius: number): Step {
  const curvatureOf = model.projected ?? {
    hessian: (Z) => manifold.project(point, model.hessian(Z)),
    precondition: (R) => manifold.project(point, model.precondition(R)),
  };
  const direction = zeros(point.rows, point.cols);
  const residual = copy(model.gradient);
  const search = scale(curvatureOf.precondition(residual), -1);
  let residualSquared = -dot(search.data, residual.data);
  const enough = residualSquared * Math.min(0.01, residualSquared);
  // Inner products of the step and the search direction in the preconditioner's metric follow from recurrences.
  let stepStep = 0;
  let stepSearch = 0;
  let searchSearch = residualSquared;
  let predictedDecrease = 0;

  const limit = 2 * manifold.dimension(point);
  for (let count = 0; count < limit && residualSquared > Math.max(enough, 1e-22); count++) {
    const curved = curvatureOf.hessian(search);
    const curvature = dot(search.data, curved.data);
    const toBoundary =
      (Math.sqrt(stepSearch ** 2 + searchSearch * (radius ** 2 - stepStep)) - stepSearch) / searchSearch;
    const onBoundary = !(curvature > 0) || residualSquared / curvature >= toBoundary;
    const length = onBoundary ? toBoundary : residualSquared / curvature;
    addScaledInPlace(direction.data, length, search.data);
    predictedDecrease += length * (residualSquared - (length * curvature) / 2);
    if (onBoundary) return { direction, predictedDecrease, onBoundary };

    addScaledInPlace(residual.data, length, curved.data);
    const preconditioned = curvatureOf.precondition(residual);
    const nextSquared = dot(preconditioned.data, residual.data);
    const carry = nextSquared / residualSquared;
    turnInPlace(search.data, carry, preconditioned.data);
    stepStep += length * (2 * stepSearch + length * searchSearch);
    stepSearch = carry * (stepSearch + length * searchSearch);
    searchSearch = nextSquared + carry * carry * searchSearch;
    residualSquared = nextSquared;
  }
  return { direction, predictedDecrease, onBoundary: false };
}

/** The local minimum reached from `start` by a Riemannian trust region. */
export function minimize(
  manifold: Manifold,
  objective: Objective,
  start: Matrix,
  { tolerance = 1e-12, maxIterations = 500, rival = Infinity }: TrustRegionSettings = {},
): Minimum {
  let point = start;
  let current = objective(point);
  if (!Number.isFinite(current.cost)) {
    return { point, cost: Infinity, iterations: 0, stoppedBy: 'undefined-cost' };
  }
  let model = current.localModel();
  let radius = 1;

  for (let iterations = 0; iterations < maxIterations; iterations++) {
    const step = solveSubproblem(manifold, point, model, radius);
    if (step.predictedDecrease < tolerance) {
      // A step this short changes the cost by less than its rounding error, but still sharpens the point.
      const last = step.onBoundary ? point : manifold.retract(point, step.direction);
      return { point: last, cost: current.cost, iterations, stoppedBy: 'tolerance' };
    }
    const proposal = manifold.retract(point, step.direction);
    const trial = objective(proposal);
    const agreement = (current.cost - trial.cost) / step.predictedDecrease;
    if (!(agreement >= 0.25)) radius /= 4;
    else if (agreement > 0.75 && step.onBoundary) radius *= 2;
    if (agreement > 0.1) {
      point = proposal;
      current = trial;
      const closingIn = !step.onBoundary && Math.abs(agreement - 1) < 0.2;
      if (closingIn && current.cost - HOPELESS_RATIO * step.predictedDecrease > rival) {
        return { point, cost: current.cost, iterations, stoppedBy: 'rival' };
      }
      model = current.localModel();
    }
  }
  return { point, cost: current.cost, iterations: maxIterations, stoppedBy: 'iterations' };
}
