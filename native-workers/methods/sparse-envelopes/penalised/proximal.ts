// Minimises L(G) + Σ_j c_j ‖row j of G‖ over all but the first u rows, which are the identity and have c_j = 0.
import { addScaled, rowDots, scaleRows } from '../../../linalg/elementwise.ts';
import { rowNorms } from '../../../linalg/matrices.ts';
import { copy, type Matrix, row } from '../../../linalg/matrix.ts';
import { dot, norm } from '../../../linalg/vector.ts';
import { UNDEFINED_COST } from '../../../models/envelope/index.ts';
import { differenceHessian } from '../../../optim/differences.ts';
import type { Manifold, Objective } from '../../../optim/manifold.ts';
import { minimize } from '../../../optim/trust-region.ts';
import type { Loss } from './loss.ts';

/** A step is accepted when the objective falls below the largest of this many earlier values. */
const MEMORY = 8;
/** A block of more rows than this is worth rebuilding once a third of them have gone. */
const WORTH_SHRINKING = 24;

/** z = a_j − t ∇_j / h_j, shrunk towards zero by t c_j / h_j. */
function proximalStep(G: Matrix, gradient: Matrix, scales: Float64Array, costs: Float64Array, t: number) {
  const next = copy(G);
  const u = G.cols;
  const from = G.data;
  const to = next.data;
  const slope = gradient.data;
  let [penalty, moved, active] = [0, 0, u];
  for (let j = u; j < G.rows; j++) {
    const length = t / scales[j];
    let squares = 0;
    for (let at = j * u; at < (j + 1) * u; at++) {
      to[at] -= length * slope[at];
      squares += to[at] * to[at];
    }
    const kept = Math.max(Math.sqrt(squares) - length * costs[j], 0);
    const factor = kept > 0 ? kept / Math.sqrt(squares) : 0;
    for (let at = j * u; at < (j + 1) * u; at++) {
      to[at] *= factor;
      moved += scales[j] * (to[at] - from[at]) ** 2;
    }
    penalty += costs[j] * kept;
    if (kept > 0) active++;
  }
  return { next, penalty, moved, active };
}

export interface Descent {
  readonly G: Matrix;
  /** "shrunk": many rows are zero, and the caller should go on without them. */
  readonly stoppedBy: 'tolerance' | 'iterations' | 'shrunk';
}

/** Proximal gradient with a scale for each row, and Barzilai and Borwein's step length in that metric. */
export function proximalDescent(
  loss: Loss,
  start: Matrix,
  costs: Float64Array,
  tolerance: number,
  iterations: number,
): Descent {
  let G = start;
  const first = loss(G);
  if (!first) return { G, stoppedBy: 'iterations' };
  const scales = first.rowScales();
  const recent = [first.value + dot(costs, rowNorms(G))];
  let gradient = first.gradient();
  let t = 1;

  for (let iteration = 0; iteration < iterations; iteration++) {
    const ceiling = Math.max(...recent.slice(-MEMORY));
    let step = proximalStep(G, gradient, scales, costs, t);
    let at = loss(step.next);
    while (!at || at.value + step.penalty > ceiling - (1e-4 * step.moved) / t) {
      if (step.moved < tolerance * t * t) return { G, stoppedBy: 'tolerance' };
      if (t < 1e-12) return { G, stoppedBy: 'iterations' };
      t /= 2;
      step = proximalStep(G, gradient, scales, costs, t);
      at = loss(step.next);
    }
    if (step.moved < tolerance * t * t) return { G: step.next, stoppedBy: 'tolerance' };
    if (G.rows > WORTH_SHRINKING && 3 * step.active < 2 * G.rows && iteration >= 10) {
      return { G: step.next, stoppedBy: 'shrunk' };
    }

    const nextGradient = at.gradient();
    let curvature = 0;
    for (let i = 0, end = G.data.length; i < end; i++) {
      curvature += (step.next.data[i] - G.data[i]) * (nextGradient.data[i] - gradient.data[i]);
    }
    t = Math.min(curvature > 0 ? step.moved / curvature : 2 * t, 1e4);
    recent.push(at.value + step.penalty);
    G = step.next;
    gradient = nextGradient;
  }
  return { G, stoppedBy: 'iterations' };
}

const anchoredRows: Manifold = {
  dimension: ({ rows, cols }) => (rows - cols) * cols,
  project(_, Z) {
    const free = copy(Z);
    free.data.fill(0, 0, Z.cols * Z.cols);
    return free;
  },
  retract: (G, Z) => addScaled(G, 1, Z),
};

/** The penalised objective where no row is zero, and it is smooth. */
function smoothObjective(loss: Loss, costs: Float64Array): Objective {
  return (G) => {
    const at = loss(G);
    if (!at) return UNDEFINED_COST;
    const norms = rowNorms(G);
    return {
      cost: at.value + dot(costs, norms),
      localModel() {
        const gradient = at.gradient();
        const pulls = costs.map((cost, j) => cost / norms[j]);
        const ofLoss = differenceHessian((point) => loss(point)?.gradient() ?? null, G, gradient);
        const inverseScales = at.rowScales().map((scale, j) => 1 / (scale + pulls[j]));
        return {
          gradient: anchoredRows.project(G, addScaled(gradient, 1, scaleRows(G, pulls))),
          precondition: (R) => scaleRows(R, inverseScales),
          hessian(Z) {
            const radial = rowDots(G, Z).map((overlap, j) => overlap / norms[j] ** 2);
            return addScaled(ofLoss(Z), 1, scaleRows(addScaled(Z, -1, scaleRows(G, radial)), pulls));
          },
        };
      },
    };
  };
}

/** Newton steps on rows that are all active. They finish what the proximal steps leave when M is ill-conditioned. */
export function newtonSteps(loss: Loss, G: Matrix, costs: Float64Array): Matrix {
  return minimize(anchoredRows, smoothObjective(loss, costs), G, { maxIterations: 12, tolerance: 1e-14 })
    .point;
}

/** For each row, its breach of the optimality conditions. */
export function optimalityBreaches(G: Matrix, gradient: Matrix, costs: Float64Array): Float64Array {
  return rowNorms(G).map((length, j) => {
    if (j < G.cols) return 0;
    const [own, slope] = [row(G, j), row(gradient, j)];
    if (length === 0) return Math.max(norm(slope) - costs[j], 0);
    return norm(slope.map((value, k) => value + (costs[j] * own[k]) / length));
  });
}
