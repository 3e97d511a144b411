// The four-way model of the fair envelope. Along its axes, x is: shared (moved by s₁, and predictive), sensitive (moved by
// s₂), predictive, and three times residual. So m = u = 2.
import { add, scale } from '../../native-workers/linalg/elementwise.ts';
import { fromRows } from '../../native-workers/linalg/matrix.ts';
import { multiply, outerProduct } from '../../native-workers/linalg/multiply.ts';
import { Random } from '../../native-workers/resample/random.ts';
import type { Source } from '../checks.ts';
import { Axes, rotation } from './axes.ts';

const [FROM_SENSITIVE, SHARED_NOISE, PREDICTIVE_SPREAD, PREDICTIVE_SLOPE, ERROR] = [2, 0.8, 3, 0.7, 1];
export const BUDGET = 0.2;

const axes = rotation(Random.fromSeed(5), 6);
const noise = new Axes(axes, [SHARED_NOISE, 0.6, PREDICTIVE_SPREAD, 1.1, 0.4, 4], 0);
const proxies = outerProduct(
  fromRows([
    [FROM_SENSITIVE, 0, 0, 0, 0, 0],
    [0, 1.3, 0, 0, 0, 0],
  ]),
  axes,
);
const slopesAt = (shared: number) => outerProduct(axes, fromRows([[shared, 0, PREDICTIVE_SLOPE, 0, 0, 0]]));

export const fairModel: Source = {
  draw(random, n) {
    const sensitive = random.normalMatrix(n, 2);
    const x = add(multiply(sensitive, proxies), noise.draw(random, n));
    return { x, sensitive, y: add(multiply(x, slopesAt(1)), scale(random.normalMatrix(n, 1), ERROR)) };
  },
};

const odds = BUDGET / (1 - BUDGET);
const predictiveVariance = (PREDICTIVE_SLOPE * PREDICTIVE_SPREAD) ** 2;
const sharedVariance = FROM_SENSITIVE ** 2 + SHARED_NOISE ** 2;

/** The shared slope shrinks until its part is the budget's share of the fit's variance. */
export const envelopeTruth = {
  beta: slopesAt(Math.sqrt((odds * predictiveVariance) / sharedVariance)).data,
  parity: (BUDGET * FROM_SENSITIVE ** 2) / sharedVariance,
};

// Ridge keeps all of the fit that s does not explain, and adds as much of the rest as the budget allows.
const kept = predictiveVariance + SHARED_NOISE ** 2;
export const ridgeTruth = {
  beta: slopesAt(1).data,
  opportunity: (odds * kept) / (odds * kept + kept ** 2 / (kept + ERROR ** 2)),
};
