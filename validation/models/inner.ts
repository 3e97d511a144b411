// Four responses in a frame S1, S2, S3, S3. x moves the first two; the error of S2 is tied to S3, and that of S1 stands alone.
import { scale } from '../../native-workers/linalg/elementwise.ts';
import { fromRows, type Matrix, matrixOf, selectColumns } from '../../native-workers/linalg/matrix.ts';
import { outerProduct } from '../../native-workers/linalg/multiply.ts';
import { subspaceDistance } from '../../native-workers/linalg/subspace.ts';
import { range } from '../../native-workers/linalg/vector.ts';
import { Random } from '../../native-workers/resample/random.ts';
import type { Result } from '../../src-shared/result.ts';
import type { Model } from '../checks.ts';
import { matrixAt } from '../simulate.ts';
import { rotation } from './axes.ts';

export interface InnerDesign {
  readonly frame: Matrix;
  /** The two predictors are uniform within ± this. */
  readonly spread: number;
  /** The scale of S3; the slope of S2's error on each column of S3; and the scale of the rest of that error. */
  readonly noise: number;
  readonly tie: number;
  readonly own: number;
  means(x1: number, x2: number): readonly [number, number];
  /** Uncorrelated errors with a common scale. */
  errors(random: Random, count: number): ArrayLike<number>;
}

export const PLAIN: InnerDesign = {
  frame: rotation(Random.fromSeed(3), 4),
  spread: 3,
  noise: 3,
  tie: 0.3,
  own: 1,
  means: (x1, x2) => [x1, x1 + x2],
  errors: (random, count) => random.normalMatrix(1, count).data,
};

/** `beta` holds only for linear means. */
export function innerModel({ frame, spread, noise, tie, own, means, errors }: InnerDesign): Model {
  const slopes = fromRows([means(1, 0), means(0, 1)].map((row) => [...row, 0, 0]));
  return {
    beta: outerProduct(slopes, frame).data,
    draw(random, n) {
      const x = scale(
        matrixOf(n, 2, () => 2 * random.uniform() - 1),
        spread,
      );
      const scores = range(0, n).map((i) => {
        const [first, second] = means(x.data[2 * i], x.data[2 * i + 1]);
        const [a, b] = Array.from(errors(random, 2), (value) => noise * value);
        return [first + errors(random, 1)[0], second + tie * (a + b) + own * errors(random, 1)[0], a, b];
      });
      return { x, y: outerProduct(fromRows(scores), frame) };
    },
  };
}

/** ‖P̂ − P‖ for S1, S2 and S3. */
export function frameErrors(result: Result, frame: Matrix): number[] {
  return Object.entries({ basis: [0], basis2: [1], basis3: [2, 3] }).map(
    ([key, axes]) => Math.SQRT2 * subspaceDistance(selectColumns(frame, axes), matrixAt(result, key)),
  );
}
