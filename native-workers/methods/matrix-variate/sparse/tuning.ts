// The penalties by BIC: a scan for the rows, one for the columns, and both again.
import { range, sum } from '../../../linalg/vector.ts';
import {
  criteriaAt,
  dimensionsOf,
  type Estimate,
  type MeanModel,
} from '../../../models/tensor-envelope/index.ts';
import type { Run } from '../../../resample/run.ts';
import type { Criteria } from '../../../stats/criteria.ts';
import type { SparseOptions } from '../options.ts';
import { activeFlags, sparseProblem } from './fit.ts';

const GRID_POINTS = 20;
const MAX_EXTENSIONS = 40;
const PATH_TOLERANCE = 1e-3;
/** Penalties that keep only u slices all give one fit. Of those whose BIC is this close to the least, the smallest wins. */
const TIE = 1e-6;

/** From 1e-3 at position 0 to 1e2 at position 19. */
const gridValue = (position: number): number => 10 ** (-3 + (5 * position) / (GRID_POINTS - 1));

export interface PathPoint extends Pick<Criteria, 'logLik' | 'bic'> {
  /** Counted from 1. With an envelope, odd scans vary λ₁ and even ones λ₂. */
  readonly scan: number;
  readonly lambda: readonly number[];
  /** How many rows, and how many columns, are kept. */
  readonly active: readonly number[];
}

export interface SparseFit {
  readonly estimate: Estimate;
  readonly lambda: readonly number[];
  readonly objective: number;
  readonly slopeCount: number;
  readonly path: PathPoint[];
}

export function fitSparse(model: MeanModel, dense: Estimate, options: SparseOptions, run: Run): SparseFit {
  const problem = sparseProblem(model, dense, options);
  const u = dimensionsOf(dense);
  const scans = options.envelope ? [[0], [1], [0], [1]] : [[0, 1]];
  const path: PathPoint[] = [];

  function scan(number: number, held: readonly number[]): { point: PathPoint; estimate: Estimate } {
    const modes = scans[number];
    function fitAt(position: number, start: Estimate) {
      run.progress(
        'Choosing the penalties',
        (number + Math.min(Math.max(position / GRID_POINTS, 0), 1)) / scans.length,
      );
      const lambda = held.map((value, k) =>
        modes.includes(k) ? gridValue(position) * problem.units[k] : value,
      );
      const estimate = problem.fit(lambda, start, PATH_TOLERANCE);
      const { logLik, bic } = criteriaAt(model, estimate.logLik, problem.slopeCount(estimate));
      const active = activeFlags(estimate, options).map(sum);
      return { point: { scan: number + 1, lambda, logLik, bic, active }, estimate };
    }
    // Rows that have left seldom return, so a path runs from small penalties to large.
    const fits = [fitAt(0, dense)];
    for (const position of range(1, GRID_POINTS)) fits.push(fitAt(position, fits[position - 1].estimate));
    const isLeast = ({ point }: (typeof fits)[number]): boolean =>
      fits.every((other) => point.bic <= other.point.bic + TIE);
    const best = (): number => Math.max(fits.findIndex(isLeast), 0);
    for (let [low, high] = [0, GRID_POINTS - 1]; fits.length < GRID_POINTS + MAX_EXTENSIONS;) {
      const last = fits[fits.length - 1];
      const canGrow = modes.some((k) => fits[0].point.active[k] < model.shape[k]);
      const canShrink = modes.some((k) => last.point.active[k] > (options.envelope ? u[k] : 0));
      if (best() === 0 && canGrow) fits.unshift(fitAt(--low, dense));
      else if (isLeast(last) && canShrink) fits.push(fitAt(++high, last.estimate));
      else break;
    }
    path.push(...fits.map(({ point }) => point));
    return fits[best()];
  }

  let lambda = options.lambda === 'auto' ? [0, 0] : (options.lambda as readonly number[]);
  let start = dense;
  for (let number = 0; number < scans.length && options.lambda === 'auto' && !u.includes(0); number++) {
    const { point, estimate } = scan(number, lambda);
    lambda = point.lambda;
    start = estimate;
  }
  const estimate = problem.fit(lambda, start, 1e-6);
  return {
    estimate,
    lambda,
    objective: problem.objective(estimate, lambda),
    slopeCount: problem.slopeCount(estimate),
    path,
  };
}
