import { expect, test } from 'vitest';
import { Random } from '../../../native-workers/resample/random.ts';
import { fit } from '../../support/fit.js';
import { expectClose } from '../../support/numeric.js';
import { activeNames, binarySample, predictorSample } from './designs.js';

test.each([
  [60, 8, true],
  [12, 20, false],
])('without a threshold spls is SIMPLS (%i rows, %i predictors)', async (n, p, scale) => {
  const inputs = predictorSample(Random.fromSeed(1), n, p);
  const [sparse, dense] = [
    await fit('spls', inputs, { u: 3, eta: 0, scale }),
    await fit('simpls', inputs, { u: 3, scale }),
  ];
  for (const key of ['beta', 'intercept']) expectClose(sparse.values[key], dense.values[key], 1e-9);
});

test('its cross-validation meets the same folds as that of SIMPLS', async () => {
  const inputs = predictorSample(Random.fromSeed(2), 50, 5);
  const [sparse, dense] = [
    await fit('spls', inputs, { eta: 0 }),
    await fit('simpls', inputs, { scale: true }),
  ];
  expectClose(sparse.values.selection.cvError, dense.values.selection.cvError.slice(1), 1e-9);
});

test('intervals cover the estimates of the active predictors, and the others stay at 0', async () => {
  const { values } = await fit('spls', predictorSample(Random.fromSeed(3), 150, 8), {
    u: 1,
    eta: 0.7,
    bootstrap: 100,
  });
  expect(values.active).toEqual(activeNames('x'));
  values.beta.forEach(([slope], j) => {
    const [lower, upper] = [values.bootLower[j][0], values.bootUpper[j][0]];
    if (slope === 0) expect([lower, upper]).toEqual([0, 0]);
    else expect(lower < slope && slope < upper).toBe(true);
  });
});

test('with every component sgpls is close to the logistic regression', async () => {
  const inputs = binarySample(Random.fromSeed(4), 3000, 5);
  const [sparse, plain] = [
    await fit('sgpls', inputs, { u: 5, eta: 0 }),
    await fit('glm-envelope', inputs, { u: 5 }),
  ];
  const direction = ({ values }) =>
    values.beta.flat().map((slope) => slope / Math.hypot(...values.beta.flat()));
  expectClose(direction(sparse), direction(plain), 0.1);
});

test('sgpls tunes by misclassification, and predicts labels', async () => {
  const { x, y } = binarySample(Random.fromSeed(5), 120, 6);
  const labels = Array.from(y.data, (value) => (value ? 'yes' : 'no'));
  const { values, options, predictions } = await fit(
    'sgpls',
    { x, y: labels },
    { folds: 4 },
    { predict: { x } },
  );
  const { cvError, eta, u } = values.selection;
  expect(cvError[eta.indexOf(options.eta)][u.indexOf(options.u)]).toBeCloseTo(
    Math.min(...cvError.flat()),
    12,
  );
  expect(predictions.filter((label, i) => label !== labels[i]).length).toBeLessThan(35);
});

test('a threshold of 1 is refused', async () => {
  await expect(fit('spls', predictorSample(Random.fromSeed(1), 20, 5), { eta: 1 })).rejects.toThrow('"eta"');
});
