import { meanOf } from '../linalg/vector.ts';

const MAX_STEPS = 100;

/** The value at which the residuals, weighted by τ above it and 1 − τ below, sum to 0. Reweighting reaches it in a few steps. */
export function expectileOf(values: ArrayLike<number>, tau: number): number {
  let level = meanOf(values);
  for (let step = 0, above = -1; step < MAX_STEPS; step++) {
    let [count, pull] = [0, 0];
    for (let i = 0, end = values.length; i < end; i++) {
      const residual = values[i] - level;
      count += Number(residual >= 0);
      pull += (residual >= 0 ? tau : 1 - tau) * residual;
    }
    if (count === above) break;
    above = count;
    level += pull / (tau * count + (1 - tau) * (values.length - count));
  }
  return level;
}
