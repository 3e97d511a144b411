import { expect, test } from 'vitest';
import { add } from '../../../native-workers/linalg/elementwise.ts';
import { fromRows, joinColumns, matrixOf } from '../../../native-workers/linalg/matrix.ts';
import { multiply } from '../../../native-workers/linalg/multiply.ts';
import { Random } from '../../../native-workers/resample/random.ts';
import { fit } from '../../support/fit.js';
import { expectClose } from '../../support/numeric.js';

const ROWS = 600;
const random = Random.fromSeed(1);
const spread = (deviations) => matrixOf(ROWS, deviations.length, (_, j) => deviations[j] * random.normal());

// The first predictor moves the first response, and nothing else has an effect. Both lie along an axis of their side.
const x = spread([2, 0.5, 0.8]);
const effects = fromRows([
  [1, 0, 0, 0],
  [0, 0, 0, 0],
  [0, 0, 0, 0],
]);
const y = add(multiply(x, effects), spread([1, 2, 2.5, 3]));

test.each([
  ['predictor-envelope', { u: 1 }],
  ['simultaneous-envelope', { ux: 1, uy: 1 }],
  ['envelope-spls', { u: 1, active: ['x1', 'x2', 'x3'] }],
])('the bootstrap of %s includes the error of the predictors’ envelope', async (method, options) => {
  const { values } = await fit(method, { x, y }, { ...options, bootstrap: 200 });
  const ofFirstResponse = (errors) => errors.map((row) => row[0]);
  expectClose(ofFirstResponse(values.bootSe), ofFirstResponse(values.se), 0.15);
});

test('a resample of pairs that loses a rare level is left out, with a warning', async () => {
  const rare = matrixOf(ROWS, 1, (i) => Number(i === 0));
  const { warnings } = await fit(
    'predictor-envelope',
    { x: joinColumns(x, rare), y },
    { u: 1, bootstrap: 30 },
  );
  expect(warnings.join()).toContain('bootstrap resamples could not be fitted');
});

test('a zero effect is tested within the envelope, however the hypothesis is written', async () => {
  const L = [[0, 1, 0]];
  const { values } = await fit('response-envelope', { x, y }, { u: 1, test: { L } });
  expect(values.test.df).toBe(1);
  // With one dimension, the statistic is the squared t ratio of the material response's regression.
  const material = multiply(y, fromRows(values.basis));
  const plain = (await fit('ols', { x, y: material })).values;
  expectClose(values.test.statistic, ((plain.beta[1][0] / plain.se[1][0]) ** 2 * ROWS) / (ROWS - 4), 1e-8);

  const sums = [0, 1, 2, 3].map((i) => [0, 1, 2, 3].map((j) => Number(i <= j)));
  const restated = await fit(
    'response-envelope',
    { x, y },
    { u: 1, test: { L, R: sums, A: [[0, 0, 0, 0]] } },
  );
  expect(restated.values.test).toEqual(values.test);

  const ofResponse = await fit('predictor-envelope', { x, y }, { u: 1, test: { R: [[0], [1], [0], [0]] } });
  expect(ofResponse.values.test.df).toBe(1);
});

test('the test that every coefficient is 0 warns that it leaves no envelope', async () => {
  const warningsAt = async (u) => (await fit('response-envelope', { x, y }, { u, test: {} })).warnings.join();
  expect(await warningsAt(1)).toContain('there is no envelope');
  expect(await warningsAt(4)).not.toContain('there is no envelope');
});
