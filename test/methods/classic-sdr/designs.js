import { expect } from 'vitest';
import { fromRows, matrixOf, row } from '../../../native-workers/linalg/matrix.ts';
import { orthonormalize } from '../../../native-workers/linalg/qr.ts';
import { spanDistance } from '../../../native-workers/methods/classic-sdr/frame/stability.ts';
import { Random } from '../../../native-workers/resample/random.ts';

/** Standard normal x, and y = mean(x) + noise. */
export function regression(seed, n, p, mean, noise = 0.3) {
  const random = Random.fromSeed(seed);
  const x = random.normalMatrix(n, p);
  return { random, x, y: matrixOf(n, 1, (i) => mean(row(x, i)) + noise * random.normal()) };
}

export const twoDirections = ([u, v]) => u / (0.5 + (v + 1.5) ** 2);

const basisOf = (value) => orthonormalize(Array.isArray(value) ? fromRows(value) : value);

export function distance(A, B) {
  return spanDistance(basisOf(A), basisOf(B));
}

export function expectSameSpan(A, B, tolerance = 1e-9) {
  expect(distance(A, B)).toBeLessThan(tolerance);
}
