import { addScaledInPlace, dot } from '../linalg/vector.ts';
import type { Solution } from './solution.ts';

export interface Slope {
  /** Infinity or NaN where the cost is not defined. */
  readonly cost: number;
  readonly gradient: Float64Array;
}

export interface Descent extends Solution<Float64Array> {
  /** The cost at the start and after each step. */
  readonly costs: number[];
}

interface Pair {
  readonly step: Float64Array;
  readonly change: Float64Array;
  readonly curvature: number;
}

const MEMORY = 30;
const MAX_TRIALS = 40;

/** −H g by the two-loop recursion. The first direction has length at most 1. */
function directionOf(gradient: Float64Array, pairs: readonly Pair[]): Float64Array {
  const direction = gradient.map((value) => -value);
  const weights = pairs.toReversed().map(({ step, change, curvature }) => {
    const weight = dot(step, direction) / curvature;
    addScaledInPlace(direction, -weight, change);
    return weight;
  });
  const last = pairs.at(-1);
  const size = last
    ? last.curvature / dot(last.change, last.change)
    : Math.min(1, dot(gradient, gradient) ** -0.5);
  for (let i = 0, end = direction.length; i < end; i++) direction[i] *= size;
  pairs.forEach(({ step, change, curvature }, k) =>
    addScaledInPlace(direction, weights[pairs.length - 1 - k] - dot(change, direction) / curvature, step),
  );
  return direction;
}

/** A point that meets the weak Wolfe conditions, by doubling and bisection; null when there is none. */
function lineSearch(
  objective: (point: Float64Array) => Slope,
  from: Float64Array,
  here: Slope,
  direction: Float64Array,
) {
  const slope = dot(here.gradient, direction);
  // Close to a minimum the cost changes by less than its rounding error, and the slope alone decides.
  const rounding = 1e-14 * Math.abs(here.cost);
  let [low, high, length] = [0, Infinity, 1];
  for (let trial = 0; trial < MAX_TRIALS; trial++) {
    const point = from.slice();
    addScaledInPlace(point, length, direction);
    const there = objective(point);
    if (!(there.cost <= here.cost + 1e-4 * length * slope + rounding)) high = length;
    else if (dot(there.gradient, direction) < 0.9 * slope) low = length;
    else return { point, there };
    length = high < Infinity ? (low + high) / 2 : 2 * length;
  }
  return null;
}

/** Limited-memory BFGS, until no entry of the gradient exceeds `tolerance`. */
export function minimizeLbfgs(
  objective: (point: Float64Array) => Slope,
  start: Float64Array,
  { tolerance, maxIterations = 2000 }: { tolerance: number; maxIterations?: number },
): Descent {
  let [point, here] = [start, objective(start)];
  let pairs: Pair[] = [];
  const costs = [here.cost];
  const settled = (): boolean => here.gradient.every((value) => Math.abs(value) <= tolerance);
  while (Number.isFinite(here.cost) && !settled() && costs.length <= maxIterations) {
    const found = lineSearch(objective, point, here, directionOf(here.gradient, pairs));
    if (!found && pairs.length === 0) break;
    if (!found) {
      pairs = [];
      continue;
    }
    const step = found.point.map((value, i) => value - point[i]);
    const change = found.there.gradient.map((value, i) => value - here.gradient[i]);
    pairs = [...pairs.slice(1 - MEMORY), { step, change, curvature: dot(step, change) }];
    [point, here] = [found.point, found.there];
    costs.push(here.cost);
  }
  const iterations = costs.length - 1;
  if (!Number.isFinite(here.cost)) {
    return { point, costs, cost: Infinity, iterations, stoppedBy: 'undefined-cost' };
  }
  const stoppedBy = settled() ? 'tolerance' : iterations < maxIterations ? 'stalled' : 'iterations';
  return { point, costs, cost: here.cost, iterations, stoppedBy };
}
