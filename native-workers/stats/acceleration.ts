// Fewer sweeps over large arrays, for the methods that fit a separable covariance.
import type { Correction } from '../../src-shared/catalogue.ts';
import { switchOption } from '../definition/options.ts';

/** With fewer numbers in the data, a sweep costs less than its acceleration. */
const ACCELERATED_SIZE = 2 ** 16;

export const accelerateOption = switchOption({
  label: 'Accelerate the sweeps',
  help: 'On data of 65,536 numbers or more, reaches the same tolerance in fewer sweeps over the covariances. Turn it off to repeat the last digits of version 0.1.0.',
  default: true,
  advanced: true,
});

/** For a method that has `accelerateOption` as its option `accelerate`. */
export const ACCELERATION_CORRECTION: Correction = {
  since: '0.2.0',
  what: 'On large arrays the fit takes fewer sweeps, and stops at another point within its tolerance.',
  former: { accelerate: false },
};

export const isAccelerated = (wanted: boolean, size: number): boolean => wanted && size >= ACCELERATED_SIZE;

/**
 * What an ascent has yet to gain, from its last gains in order. Slower parts may not show yet, so the gains are taken to
 * shrink by the root of their largest ratio, or by ten times that ratio if this is less.
 */
export function gainLeft(...gains: number[]): number {
  const ratio = Math.max(...gains.slice(1).map((gain, i) => Math.abs(gain / gains[i])));
  const rate = Math.min(Math.sqrt(ratio), 10 * ratio);
  return rate < 1 ? (Math.abs(gains[gains.length - 1]) * rate) / (1 - rate) : Infinity;
}
