import { matrixOf, row } from '../../../native-workers/linalg/matrix.ts';
import { Random } from '../../../native-workers/resample/random.ts';

/** Standard normal x, and y = mean(x) + noise. */
export function regression(seed, n, p, mean, noise = 0.3) {
  const random = Random.fromSeed(seed);
  const x = random.normalMatrix(n, p);
  return { random, x, y: matrixOf(n, 1, (i) => mean(row(x, i)) + noise * random.normal()) };
}

export const twoDirections = ([u, v]) => u / (0.5 + (v + 1.5) ** 2);
