import { expect, test } from 'vitest';
import { Random } from '../../../native-workers/resample/random.ts';
import { gainLeft } from '../../../native-workers/stats/acceleration.ts';
import { fit } from '../../support/fit.js';
import { expectClose } from '../../support/numeric.js';
import { classDesign, freeDesign } from './designs.js';

test.each([1e-4, 0.03, 0.5, 0.99])('gains that shrink by %d have no more left than is said', (rate) => {
  expect(gainLeft(1, rate, rate ** 2)).toBeGreaterThan(rate ** 3 / (1 - rate));
  expect(gainLeft(1, rate, rate ** 2)).toBeLessThan((11 * rate ** 3) / (1 - rate));
});

test('a leap, or a gain that is not yet known, gives no estimate', () => {
  expect([gainLeft(1e-4, 1e-3, 1e-6), gainLeft(NaN, 1, 1e-9)]).toEqual([Infinity, Infinity]);
});

const size = { n: 64, shape: [40, 26] };
const responses = freeDesign(Random.fromSeed(1), size).inputs;
const classes = classDesign(Random.fromSeed(2), { ...size, signal: 2 }).inputs;
const untested = { u: [2, 2], standardErrors: false };

test.each([
  ['matrix-envelope', responses, untested, 'beta'],
  ['tensor-response-envelope', responses, { ...untested, algorithm: '1d' }, 'beta'],
  ['date', classes, { u: [2, 2], algorithm: 'ml' }, 'coefficients'],
  ['gmlm-normal', classes, { inference: false }, 'coefficients'],
])('%s reaches the same maximum by another path when accelerated', async (method, inputs, options, key) => {
  const [quick, plain] = [
    (await fit(method, inputs, options)).values,
    (await fit(method, inputs, { ...options, accelerate: false })).values,
  ];
  expect(quick.logLik).not.toBe(plain.logLik);
  expect(Math.abs(quick.logLik - plain.logLik)).toBeLessThan(1e-4);
  expectClose(quick[key], plain[key], 1e-4);
});
