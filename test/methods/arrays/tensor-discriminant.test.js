import { describe, expect, test } from 'vitest';
import { add, scale, shiftRows } from '../../../native-workers/linalg/elementwise.ts';
import { diagonalMatrix, fromRows, selectRows, zeros } from '../../../native-workers/linalg/matrix.ts';
import { columnDeviations } from '../../../native-workers/linalg/moments.ts';
import { multiply } from '../../../native-workers/linalg/multiply.ts';
import { subspaceDistance } from '../../../native-workers/linalg/subspace.ts';
import { asRows, asStack, multiplyModes } from '../../../native-workers/linalg/tensor.ts';
import { range, sum, vectorOf } from '../../../native-workers/linalg/vector.ts';
import { estimate, reduce } from '../../../native-workers/methods/tensor-discriminant/estimators.ts';
import { classifierOf } from '../../../native-workers/methods/tensor-discriminant/rule.ts';
import {
  nestedScores,
  withinOneError,
} from '../../../native-workers/methods/tensor-discriminant/selection.ts';
import { Training } from '../../../native-workers/methods/tensor-discriminant/training.ts';
import { Random } from '../../../native-workers/resample/random.ts';
import { fit, valuesOf } from '../../support/fit.js';
import { expectClose, flatten } from '../../support/numeric.js';
import { classDesign } from './designs.js';

const random = Random.fromSeed(1);
const unequal = range(0, 90).map((i) => [0, 0, 0, 1, 1, 2][i % 6]);
const { inputs, fresh } = classDesign(random, { codes: unequal });
const predict = { x: fresh(12).x };
const classifierValues = (method, options, data = inputs, own = predict) =>
  valuesOf(method, data, options, { predict: own });

const ESTIMATORS = [
  ...['separable', 'diagonal', 'full'].map((covariance) => ['tensor-lda', { covariance }]),
  ...['1d', 'ml', 'one-step'].map((algorithm) => ['date', { u: [2, 2], algorithm }]),
  ['date', { u: [2, 2], estimator: 'DATE-D' }],
  ['tensor-lda', { ridge: 0.1 }],
];

describe.each(ESTIMATORS)('%s with %j', (method, options) => {
  test.each(['plug-in', 'refit'])('has %s posteriors that ignore the unit and origin of x', async (rule) => {
    const offsets = vectorOf(20, (cell) => 1e4 * Math.sin(cell));
    const moved = (x) => asStack(shiftRows(scale(asRows(x), 250), offsets), [5, 4]);
    const before = await classifierValues(method, { ...options, rule });
    const after = await classifierValues(
      method,
      { ...options, rule },
      { ...inputs, x: moved(inputs.x) },
      { x: moved(predict.x) },
    );
    expectClose(after.posterior, before.posterior, 1e-5);
  });
});

describe('the estimators', () => {
  test.each(['plug-in', 'refit'])(
    'DATE-L with nothing dropped is tensor LDA, under the %s rule',
    async (rule) => {
      expectClose(
        (await classifierValues('date', { u: [5, 4], rule })).posterior,
        (await classifierValues('tensor-lda', { rule })).posterior,
        1e-10,
      );
    },
  );

  test.each(['plug-in', 'refit'])('the full covariance is ordinary LDA, under the %s rule', async (rule) => {
    const flat = await classifierValues(
      'lda',
      {},
      { ...inputs, x: asRows(inputs.x) },
      { x: asRows(predict.x) },
    );
    expectClose(
      (await classifierValues('tensor-lda', { covariance: 'full', rule })).posterior,
      flat.jointProbabilities,
      1e-9,
    );
  });

  test('the likelihood algorithm is the tensor response envelope on class indicators', async () => {
    const ours = await classifierValues('date', { u: [2, 2], algorithm: 'ml' });
    const regression = await fit('tensor-response-envelope', { x: inputs.y, y: inputs.x }, { u: [2, 2] });
    expectClose(ours.logLik, regression.values.logLik, 1e-8);
    expect(ours.paramCount).toBe(regression.values.paramCount + 2);
  });

  test('priors enter the rule alone, and dimension 0 leaves nothing else', async () => {
    const [plain, weighted] = [
      await classifierValues('tensor-lda', {}),
      await classifierValues('tensor-lda', { priors: [1, 1, 2] }),
    ];
    expect(weighted.coefficients).toEqual(plain.coefficients);
    const reweighted = plain.posterior.map((row) =>
      row.map((p, k) => (p * weighted.priors[k]) / plain.priors[k]),
    );
    expectClose(
      weighted.posterior,
      reweighted.map((row) => row.map((p) => p / sum(row))),
    );
    expectClose((await classifierValues('date', { u: [0, 2] })).posterior[0], [1 / 2, 1 / 3, 1 / 6]);
  });

  test('whatever the covariates do to x is taken out again', async () => {
    const effect = random.normalMatrix(2, 20);
    const [Z, newZ] = [random.normalMatrix(90, 2), random.normalMatrix(12, 2)];
    const withEffect = (x, covariates, size) => ({
      x: asStack(add(asRows(x), scale(multiply(covariates, effect), size)), [5, 4]),
      covariates,
    });
    const [none, strong] = await Promise.all(
      [0, 10].map((size) =>
        classifierValues(
          'date',
          { validate: 3 },
          { y: inputs.y, ...withEffect(inputs.x, Z, size) },
          withEffect(predict.x, newZ, size),
        ),
      ),
    );
    expectClose(strong.posterior, none.posterior, 1e-6);
    expect(strong.confusion).toEqual(none.confusion);
  });
});

describe('the dimensions', () => {
  const large = classDesign(Random.fromSeed(2), { n: 300, signal: 1 });

  test.each(['DATE-L', 'DATE-D'])('one nested fit of %s gives the scores at every smaller u', (estimator) => {
    const data = {
      X: asRows(inputs.x),
      shape: [5, 4],
      Z: random.normalMatrix(90, 1),
      codes: unequal,
      classes: 3,
    };
    const training = new Training(data, range(10, 90));
    const settings = { estimator, algorithm: '1d', ridge: 0, rule: 'refit', priors: null };
    const scoresAt = nestedScores(training, reduce(training, settings, [4, 4], random, true));
    for (const u of [
      [1, 1],
      [3, 2],
      [2, 4],
    ]) {
      expectClose(
        scoresAt(u),
        classifierOf(training, estimate(training, settings, u, random).coefficients, settings).scores,
        1e-9,
      );
    }
  });

  test('the smallest model within one standard error is taken', () => {
    const at = (u, error, se = 0.5) => ({ u, error, se });
    const candidates = [at([1, 1], 0.2), at([1, 4], 0.11), at([2, 2], 0.115), at([3, 3], 0.1, 0.02)];
    expect(withinOneError(candidates).u).toEqual([2, 2]);
  });

  test.each([{ select: 'bic' }, { select: 'bic', algorithm: 'ml' }])('are found by %j', async (options) => {
    const result = await fit('date', large.inputs, options);
    expect(result.options.u).toEqual([2, 2]);
    result.values.bases.forEach((G, m) =>
      expect(subspaceDistance(fromRows(G), large.bases[m])).toBeLessThan(0.2),
    );
  });

  test('by the 1D BIC are those of the tensor response envelope', async () => {
    const regression = await fit(
      'tensor-response-envelope',
      { x: large.inputs.y, y: large.inputs.x },
      { select: '1d-bic' },
    );
    expect((await fit('date', large.inputs, { select: '1d-bic' })).options.u).toEqual(regression.options.u);
  });
});

describe('resampling', () => {
  test('leave-one-out is a refit without each row, and the table repeats it for the rivals', async () => {
    const small = classDesign(Random.fromSeed(3), { n: 24, classes: 2 }).inputs;
    const options = { u: [2, 1], estimator: 'DATE-D' };
    let wrong = 0;
    for (const i of range(0, 24)) {
      const rows = (kept) => asStack(selectRows(asRows(small.x), kept), [5, 4]);
      const rest = { x: rows(range(0, 24).toSpliced(i, 1)), y: small.y.toSpliced(i, 1) };
      wrong +=
        (await fit('date', rest, options, { predict: { x: rows([i]) } })).predictions[0] !== small.y[i];
    }
    const { validationError, comparison } = await classifierValues(
      'date',
      { ...options, validate: 'loo' },
      small,
    );
    expect(validationError).toBe(wrong / 24);
    const diagonal = await classifierValues(
      'tensor-lda',
      { covariance: 'diagonal', rule: 'refit', validate: 'loo' },
      small,
    );
    expect(comparison.at(-1)).toEqual({ estimator: 'diagonal', error: diagonal.validationError });
  });

  test('validation repeats the selection, so labels that mean nothing get no credit', async () => {
    const noise = classDesign(Random.fromSeed(4), { n: 120, classes: 2, signal: 0 }).inputs;
    expect((await classifierValues('date', { validate: 4 }, noise)).validationError).toBeGreaterThan(0.38);
  });

  test('the bootstrap errors are about the spread of repeated samples', async () => {
    const design = classDesign(Random.fromSeed(5), { n: 150 });
    const draws = [];
    for (let turn = 0; turn < 60; turn++) {
      draws.push(flatten((await classifierValues('tensor-lda', {}, design.fresh(150))).coefficients));
    }
    const { bootSe } = await classifierValues('tensor-lda', { bootstrap: 100 }, design.inputs);
    expectClose(bootSe, columnDeviations(fromRows(draws)), 0.2);
  });

  test('new rows with their classes are scored', async () => {
    const test = fresh(30);
    const { values, predictions } = await fit('date', inputs, { u: [2, 2] }, { predict: test });
    expect(values.testError).toBe(predictions.filter((label, i) => label !== test.y[i]).length / 30);
  });
});

describe('degenerate input', () => {
  test('a class of one is fitted, but never held out', async () => {
    const { warnings, values } = await fit(
      'date',
      { ...inputs, y: inputs.y.with(0, 'z') },
      { validate: 5, maxU: 2 },
    );
    expect(warnings.join()).toMatch(/Only one row is in class "z"/);
    expect([sum(values.confusion[3]), sum(flatten(values.confusion))]).toEqual([0, 89]);
  });

  test.each([
    ['tensor-lda', {}],
    ['date', { u: [2, 2], algorithm: 'ml' }],
  ])('a constant slice gets a ridge in %s', async (method, options) => {
    const x = multiplyModes(inputs.x, [diagonalMatrix([1, 1, 0, 1, 1]), null]);
    const result = await fit(method, { ...inputs, x }, options);
    expect(result.warnings.join()).toMatch(/mode 1 of x\) is singular: slice "3".*ridge/);
    expect(result.options.ridge).toBe(1e-3);
    expect(result.values.trainingError).toBeLessThan(0.5);
    expect(
      (await classifierValues('tensor-lda', { covariance: 'diagonal' }, { ...inputs, x })).coefficients[0][2],
    ).toEqual([0, 0, 0, 0]);
  });

  test('numbers are labels, in the order of their values', async () => {
    const y = fromRows(unequal.map((code) => [[10, 9, 100][code]]));
    expect((await classifierValues('tensor-lda', {}, { ...inputs, y })).classes).toEqual(['9', '10', '100']);
  });

  test.each([
    [{ y: zeros(90, 1) }, {}, /one class/],
    [{}, { u: [2, 5] }, /2 × 5.*5 × 4/],
    [{}, { priors: [1, 1] }, /3 classes/],
    [{}, { estimator: 'DATE-D', select: 'bic' }, /no likelihood/],
  ])('is refused with its cause (%#)', async (changes, options, message) => {
    await expect(fit('date', { ...inputs, ...changes }, options)).rejects.toThrow(message);
  });
});
