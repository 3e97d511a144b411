import { NumericalError } from '../../linalg/errors.ts';
import { sizeOf } from '../../linalg/tensor.ts';
import { gainLeft } from '../../stats/acceleration.ts';
import type { BasisRule, Estimate, Likelihood } from './model.ts';

const MAX_SWEEPS = 500;
/** The rounding error of a log-likelihood stays below this, for each cell of the data. */
const ROUNDING = 1e-7;

export const keepBasis: BasisRule = (_pair, current) => current;

export function sweep(likelihood: Likelihood, start: Estimate, rule: BasisRule): Estimate {
  const next = likelihood.shape.reduce((estimate, _, mode) => likelihood.step(estimate, mode, rule), start);
  return { ...next, iterations: start.iterations + 1 };
}

export interface Ascent {
  /** Stops when a sweep gains less. */
  readonly tolerance: number;
  /** What every sweep raises; the log-likelihood by default. */
  readonly height?: (estimate: Estimate) => number;
  /** Ends the ascent early, unconverged. */
  readonly abandon?: (estimate: Estimate) => boolean;
}

/** Repeats `advance` from a point of the model until it gains no more. Each step is a conditional maximum, so a fall is a fault. */
export function ascend(
  { shape, count, monotone, accelerated }: Likelihood,
  start: Estimate,
  advance: (estimate: Estimate) => Estimate,
  { tolerance, height = ({ logLik }) => logLik, abandon }: Ascent,
): Estimate {
  let estimate = start;
  let reached = height(start);
  let gains = [NaN, NaN, NaN];
  for (let sweeps = 0; sweeps < MAX_SWEEPS && !abandon?.(estimate); sweeps++) {
    estimate = advance(estimate);
    const gain = height(estimate) - reached;
    reached = height(estimate);
    if (monotone && gain < -ROUNDING * count * sizeOf(shape)) {
      throw new NumericalError('the likelihood fell in a step that should raise it');
    }
    // Three gains, since after a leap the last two alone would overstate the rate.
    gains = [...gains.slice(1), gain];
    const isNear = accelerated && gainLeft(...gains) < tolerance;
    if (isNear || (monotone ? gain : Math.abs(gain)) < tolerance) return { ...estimate, converged: true };
  }
  return { ...estimate, converged: false };
}
