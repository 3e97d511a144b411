// Rows that are never stored, and the flip-flop on stacks large enough to be accelerated and cut into parts.
import { describe, expect, test } from 'vitest';
import { scaleColumns, shiftRows, subtract } from '../../native-workers/linalg/elementwise.ts';
import {
  cellMoments,
  combinationsOf,
  scoresOn,
  storedRows,
} from '../../native-workers/linalg/implicit-rows.ts';
import { selectRows } from '../../native-workers/linalg/matrix.ts';
import { columnDeviations, columnMeans } from '../../native-workers/linalg/moments.ts';
import { multiply, outerProduct } from '../../native-workers/linalg/multiply.ts';
import { asRows, asStack, multiplyModes, permuteAxes, sizeOf } from '../../native-workers/linalg/tensor.ts';
import { range, vectorOf } from '../../native-workers/linalg/vector.ts';
import { Random } from '../../native-workers/resample/random.ts';
import { flipFlop } from '../../native-workers/stats/flip-flop.ts';
import {
  errorsOf,
  inverseOfRoot,
  normalizedSigmas,
  residualErrors,
} from '../../native-workers/stats/separable.ts';
import { conditioned, expectClose } from '../support/numeric.js';

const random = Random.fromSeed(4);

describe.each([
  [[3, 5], 2],
  [[50, 41], 2],
  [[9, 11], 6],
])('chosen, shifted and scaled arrays of %j, less %i others', (shape, q) => {
  const X = random.normalMatrix(30, sizeOf(shape));
  const rows = range(0, 23).map(() => random.integer(30));
  const less = { weights: random.normalMatrix(23, q), arrays: random.normalMatrix(q, X.cols) };
  const source = { X, rows, less, scales: vectorOf(X.cols, () => 1 + random.uniform()) };
  const stored = scaleColumns(
    subtract(selectRows(X, rows), multiply(less.weights, less.arrays)),
    source.scales,
  );

  test('have the products of the stored ones', () => {
    const [weights, B] = [random.normalMatrix(3, 23), random.normalMatrix(2, X.cols)];
    expectClose(storedRows(source), stored);
    expectClose(combinationsOf(source, weights), multiply(weights, stored));
    expectClose(scoresOn(source, B), outerProduct(stored, B));
  });

  test('have their covariance', () => {
    const [implicit, direct] = [residualErrors(source, shape), errorsOf(structuredClone(stored), shape)].map(
      (E) => flipFlop(E),
    );
    expectClose(implicit.sigmas, direct.sigmas, 1e-10);
  });
});

test('the moments of chosen rows survive a large offset, and a constant has no spread', () => {
  const X = shiftRows(
    scaleColumns(random.normalMatrix(20, 3), Float64Array.of(1, 0, 2)),
    Float64Array.of(1e9, 0.1, 0),
  );
  const rows = [3, 4, 4, 9, 11, 17, 19];
  const { means, deviations } = cellMoments({ X, rows });
  expectClose(means, columnMeans(selectRows(X, rows)), 1e-15);
  expectClose(deviations, columnDeviations(selectRows(X, rows)));
  expect([means[1], deviations[1]]).toEqual([0.1, 0]);
});

test('a large tensor’s axes are permuted', () => {
  const T = { shape: [7, 11, 13], data: vectorOf(1001, (i) => i) };
  const expected = range(0, 13).map((c) =>
    range(0, 7).map((a) => range(0, 11).map((b) => a * 143 + b * 13 + c)),
  );
  expectClose(permuteAxes(T, [2, 0, 1]), expected, 0);
});

test.each([
  ['two modes', 40, [64, 32], 10, 0],
  ['a ridge', 40, [64, 32], 10, 0.05],
  ['ill-conditioned modes', 40, [64, 32], 1e3, 0],
  ['few rows', 7, [128, 96], 10, 0],
  ['three modes', 20, [20, 16, 12], 10, 0],
])(
  'the accelerated flip-flop is within its tolerance of the limit, in fewer sweeps: %s',
  (_, n, shape, condition, ridge) => {
    const mixing = shape.map((length) => conditioned(random, length, length, condition));
    const X = asRows(multiplyModes(asStack(random.normalMatrix(n, sizeOf(shape)), shape), mixing));
    const fitted = (tolerance) =>
      flipFlop(residualErrors({ X }, shape), { ridge, tolerance, accelerated: !tolerance });
    const [quick, plain, limit] = [undefined, 1e-7, 1e-11].map(fitted);
    expect(quick.converged).toBe(true);
    expect(quick.iterations).toBeLessThan(plain.iterations);
    expectClose(quick.logLik, limit.logLik, 1e-8);
    // Whitened, so that the small eigenvalues count as much as the large.
    const [ours, theirs] = [quick, limit].map(({ sigmas }) => normalizedSigmas(sigmas));
    limit.roots.map(inverseOfRoot).forEach((W, k) => {
      const white = (Sigma) => multiply(W, outerProduct(Sigma, W));
      expectClose(white(ours[k]), white(theirs[k]), 1e-7);
    });
  },
);
