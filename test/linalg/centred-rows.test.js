import { describe, expect, test } from 'vitest';
import {
  centredCrossProduct,
  centredProduct,
  centredRows,
  centredSquares,
  centredSums,
} from '../../native-workers/linalg/centred-rows.ts';
import { rowDots, scale, shiftRows } from '../../native-workers/linalg/elementwise.ts';
import { entry, matrixOf, row } from '../../native-workers/linalg/matrix.ts';
import { crossProduct, multiply } from '../../native-workers/linalg/multiply.ts';
import { extentWithoutNaN, range } from '../../native-workers/linalg/vector.ts';
import { Random } from '../../native-workers/resample/random.ts';
import { softmaxRows } from '../../native-workers/stats/classes.ts';
import { expectClose } from '../support/numeric.js';

// The shapes cross the edges of blocks and parts, and the last is too wide to be held whole.
describe.each([
  [7, 3],
  [3001, 101],
  [70, 611],
])('centred rows of %i × %i', (n, p) => {
  const random = Random.fromSeed(n);
  const X = random.normalMatrix(n, p);
  const centres = random.normalMatrix(3, p);
  const codes = range(0, n).map(() => random.integer(3));
  const rows = range(0, n - 1).map(() => random.integer(n));
  const centring = { X, centres, codes, rows };
  const E = matrixOf(rows.length, p, (i, j) => entry(X, rows[i], j) - entry(centres, codes[rows[i]], j));

  test('are the chosen rows less the centres of their classes', () => {
    expectClose(centredRows(centring), E, 1e-15);
    const indicators = matrixOf(rows.length, 3, (i, k) => Number(codes[rows[i]] === k));
    expectClose(centredSums(centring), crossProduct(indicators, E), 1e-13);
    expectClose(centredCrossProduct(centring, 0.5), scale(crossProduct(E), 0.5), 1e-13);
  });

  test('give their products, and the squared lengths of those', () => {
    const B = random.normalMatrix(p, 30);
    const scores = multiply(shiftRows(X, row(centres, 0), -1), B);
    expectClose(centredProduct(X, row(centres, 0), B), scores, 1e-13);
    expectClose(centredSquares(X, row(centres, 0), B), rowDots(scores, scores), 1e-13);
    const upper = matrixOf(p, p, (i, j) => (i <= j ? random.normal() : 0));
    const [banded, plain] = [true, false].map((flag) => centredSquares(X, row(centres, 0), upper, flag));
    expectClose(banded, plain, 1e-13);
  });
});

test('the extent passes over missing values, also in the last place of an odd length', () => {
  const values = new Float64Array(4099).fill(NaN);
  expect([...extentWithoutNaN(values)]).toEqual([Infinity, -Infinity]);
  values.set([3, -2], 7);
  values[4098] = 9;
  expect([...extentWithoutNaN(values)]).toEqual([-2, 9]);
});

test('the softmax keeps small probabilities, and gives an impossible class none', () => {
  const [likely, rare, impossible] = softmaxRows({
    rows: 1,
    cols: 3,
    data: Float64Array.of(1000, 700, -Infinity),
  }).data;
  expect([likely, impossible]).toEqual([1, 0]);
  expect(rare / Math.exp(-300)).toBeCloseTo(1, 12);
});
