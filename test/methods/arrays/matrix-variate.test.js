import { describe, expect, test } from 'vitest';
import { inverse, logDet } from '../../../native-workers/linalg/cholesky.ts';
import { scale, shiftRows, subtract } from '../../../native-workers/linalg/elementwise.ts';
import { asMatrix, fromRows, identity, matrixOf, transpose } from '../../../native-workers/linalg/matrix.ts';
import { columnDeviations } from '../../../native-workers/linalg/moments.ts';
import { multiply } from '../../../native-workers/linalg/multiply.ts';
import { projectOut, subspaceDistance } from '../../../native-workers/linalg/subspace.ts';
import { asRows, asStack, multiplyModes, permuteAxes } from '../../../native-workers/linalg/tensor.ts';
import { dot, norm, sum, vectorOf } from '../../../native-workers/linalg/vector.ts';
import { smoothObjective } from '../../../native-workers/methods/matrix-variate/sparse/basis.ts';
import { searchDimensions } from '../../../native-workers/models/tensor-envelope/dimension-search.ts';
import { grassmann } from '../../../native-workers/optim/manifold.ts';
import { Random } from '../../../native-workers/resample/random.ts';
import { digamma } from '../../../native-workers/stats/distributions.ts';
import { expectDerivatives } from '../../support/derivatives.js';
import { fit, valuesOf } from '../../support/fit.js';
import { expectClose, flatten, positiveDefinite, randomBasis, relativeError } from '../../support/numeric.js';
import { bilinearDesign, envelopeErrors, freeDesign, normalStack, plus, rowsOf } from './designs.js';

/** The normal log-density of the residuals, from the reported predictions and covariances alone. */
function plainLogLik({ y }, { predictions, values }) {
  const sigmas = values.sigmas.map((rows) => fromRows(rows));
  const E = asStack(subtract(asRows(y), rowsOf(predictions)), y.shape.slice(1));
  const squares = dot(E.data, multiplyModes(E, sigmas.map(inverse)).data);
  const perCell = Math.log(2 * Math.PI) + sum(sigmas.map((Sigma) => logDet(Sigma) / Sigma.rows));
  return -(E.data.length * perCell + squares) / 2;
}

const free = freeDesign(Random.fromSeed(1));
const bilinear = bilinearDesign(Random.fromSeed(2));
const concomitant = (() => {
  const random = Random.fromSeed(12);
  const { bases, draw } = envelopeErrors(random, [5, 4], [2, 4]);
  const x = normalStack(random, 80, [3, 4]);
  const mean = multiplyModes(x, [multiply(bases[0], random.normalMatrix(2, 3)), null]);
  const redraw = () => plus(mean, draw(80));
  return { inputs: { x, y: redraw() }, redraw };
})();

describe('the reported log-likelihood is that of the reported fit', () => {
  test.each([
    ['matrix-regression', bilinear, {}],
    ['matrix-regression', bilinear, { transpose: true }],
    ['matrix-regression', free, { structure: 'bilinear' }],
    ['matrix-envelope', bilinear, { u: [2, 1] }],
    ['matrix-envelope', bilinear, { u: [0, 1] }],
    ['matrix-envelope', concomitant, { structure: 'concomitant', u: 2 }],
    ['matrix-envelope', free, { u: [2, 2], algorithm: 'one-step' }],
    ['tensor-response-envelope', free, { u: [1, 2], algorithm: 'pls' }],
    ['sparse-matrix-envelope', free, { u: [2, 2], lambda: [0.01, 0.01] }],
    ['sparse-matrix-envelope', bilinear, { envelope: false, lambda: [1, 1] }],
  ])('%s, design %#', async (method, { inputs }, options) => {
    const result = await fit(method, inputs, options, { predict: { x: inputs.x } });
    expectClose(result.values.logLik, plainLogLik(inputs, result), 1e-9);
  });
});

describe('special cases', () => {
  test.each([free, bilinear])('an envelope of everything is the regression', async ({ inputs }) => {
    const plain = await valuesOf('matrix-regression', inputs);
    const whole = await valuesOf('matrix-envelope', inputs, { u: [5, 4] });
    for (const key of ['beta', 'se', 'logLik', 'paramCount']) expectClose(whole[key], plain[key], 1e-9);
  });

  test('a vector response is the response envelope', async () => {
    const { inputs } = freeDesign(Random.fromSeed(4), { shape: [6], u: [2] });
    const ours = await valuesOf('tensor-response-envelope', inputs, { u: 2 });
    const classic = await valuesOf('response-envelope', inputs, { u: 2 });
    for (const key of ['beta', 'se', 'logLik', 'paramCount']) expectClose(ours[key], classic[key], 1e-5);
  });

  test('"transpose" fits the transposed predictors', async () => {
    const { x, y } = bilinear.inputs;
    const swapped = await valuesOf('matrix-regression', { x: permuteAxes(x, [0, 2, 1]), y });
    expectClose(
      (await valuesOf('matrix-regression', { x, y }, { transpose: true })).beta,
      swapped.beta,
      1e-9,
    );
    const { models } = await valuesOf('matrix-regression', { x, y });
    expectClose(models.find(({ model }) => model.includes('transposed')).bic, swapped.bic, 1e-9);
  });

  test('a change of units and origin carries through', async () => {
    const { x, y } = free.inputs;
    const moved = asStack(
      shiftRows(
        scale(asRows(y), 1e-6),
        vectorOf(20, () => 0.1),
      ),
      [5, 4],
    );
    const before = await valuesOf('matrix-envelope', { x, y }, { u: [2, 2] });
    const after = await valuesOf('matrix-envelope', { x: scale(x, 1e3), y: moved }, { u: [2, 2] });
    expectClose(scale(rowsOf(after.beta), 1e9), before.beta, 1e-4);
    expectClose(after.pValue, before.pValue, 1e-3);
  });
});

describe('the envelope', () => {
  test('holds the coefficients, reduces each covariance, and beats the other algorithms', async () => {
    const { bases, sigmas, beta, logLik } = await valuesOf('matrix-envelope', free.inputs, { u: [2, 2] });
    const G = bases.map((rows) => fromRows(rows));
    G.forEach((basis, k) => {
      expect(norm(projectOut(basis, multiply(fromRows(sigmas[k]), basis)).data)).toBeLessThan(1e-10);
      expect(subspaceDistance(basis, free.bases[k])).toBeLessThan(0.2);
    });
    expectClose(multiplyModes(multiplyModes(asStack(rowsOf(beta), [5, 4]), G.map(transpose)), G), beta);
    for (const algorithm of ['one-step', '1d', 'pls']) {
      expect((await valuesOf('matrix-envelope', free.inputs, { u: [2, 2], algorithm })).logLik).toBeLessThan(
        logLik,
      );
    }
  });

  test.each([
    [free, { select: 'bic' }, [2, 2]],
    [free, { algorithm: '1d' }, [2, 2]],
    [free, { search: 'quick' }, [2, 2]],
    [concomitant, { structure: 'concomitant' }, [2, 4]],
  ])('is found at its true dimensions (%#)', async ({ inputs }, options, u) => {
    expect((await fit('matrix-envelope', inputs, options)).options.u).toEqual(u);
  });

  test.each([
    ['aic', 'aic'],
    ['cv', 'cvError'],
  ])('by %s is the one with the least criterion, and misses no direction', async (select, key) => {
    const { options, values } = await fit('matrix-envelope', free.inputs, { select, maxU: 3 });
    expect(options.u).toEqual(values.selection.toSorted((a, b) => a[key] - b[key])[0].u);
    expect(Math.min(...options.u)).toBeGreaterThanOrEqual(2);
  });

  test('is empty when x has no effect', async () => {
    const { options, values } = await fit('matrix-envelope', {
      x: Random.fromSeed(5).normalMatrix(60, 3),
      y: free.inputs.y,
    });
    expect(options.u).toEqual([0, 0]);
    expect(flatten(values.beta).every((value) => value === 0)).toBe(true);
  });

  test('the stepwise search crosses diagonally, looks two steps out and raises a limit that it touches', async () => {
    const criterion = ([a, b]) => (a === b && a % 2 === 1 && a <= 13 ? -a : a + b);
    const { best, limits, trials } = await searchDimensions({
      ...{ lowest: [1, 1], none: [0, 0], limits: [11, 11], ceilings: [30, 30] },
      screen: async (candidates) => candidates.map((u) => ({ u, criterion: criterion(u) })),
    });
    expect([best.u, limits]).toEqual([
      [13, 13],
      [16, 16],
    ]);
    expect(trials.length).toBeLessThan(16 * 16);
  });
});

describe('inference', () => {
  const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

  test.each([
    ['free', freeDesign(Random.fromSeed(6), { n: 200 }), { u: [2, 2] }],
    ['bilinear', bilinearDesign(Random.fromSeed(7), { n: 200 }), { u: [2, 2] }],
    ['concomitant', concomitant, { u: 2 }],
  ])(
    'the standard errors of the %s mean are the spread of repeated samples',
    async (structure, { inputs, redraw }, { u }) => {
      const estimates = (values, key) =>
        flatten([values[key], ...values.margins.map((margin) => margin[key])]);
      const draws = [];
      for (let turn = 0; turn < 80; turn++) {
        const values = await valuesOf(
          'matrix-envelope',
          { x: inputs.x, y: redraw() },
          { structure, u, standardErrors: false },
        );
        draws.push(estimates(values, 'beta'));
      }
      const spread = columnDeviations(fromRows(draws));
      const values = await valuesOf('matrix-envelope', inputs, { structure, u, bootstrap: 80 });
      for (const key of ['se', 'bootSe']) {
        const ratios = estimates(values, key).map((error, cell) => error / spread[cell]);
        expect(Math.abs(median(ratios) - 1), key).toBeLessThan(0.12);
        expect(Math.max(...ratios.map((ratio) => Math.abs(Math.log(ratio)))), key).toBeLessThan(
          Math.log(1.6),
        );
      }
    },
  );

  test('the corrected tests of fit hold their level where the raw ones do not', async () => {
    const { inputs, redraw } = bilinearDesign(Random.fromSeed(8), { n: 50 });
    const tests = [];
    for (let turn = 0; turn < 60; turn++) {
      tests.push((await valuesOf('matrix-regression', { x: inputs.x, y: redraw() })).fitTests.joint);
    }
    const mean = (key) => sum(tests.map((one) => one[key] / one.df)) / tests.length;
    expect(Math.abs(mean('corrected') - 1)).toBeLessThan(0.04);
    expect(mean('statistic')).toBeGreaterThan(1.2);
    expectClose([digamma(1), digamma(0.5)], [-0.5772156649015329, -1.9635100260214235], 1e-12);
  });

  test('a rejection of the mean on few rows comes with a warning', async () => {
    const random = Random.fromSeed(13);
    const inputs = { x: normalStack(random, 24, [3, 6]), y: normalStack(random, 24, [5, 6]) };
    const { values, warnings } = await fit('matrix-regression', inputs, { structure: 'concomitant' });
    expect(values.fitTests.coefficients.pValue).toBeLessThan(0.05);
    expect(warnings.join()).toMatch(/rejects a true model too often/);
  });

  test('p-values are adjusted over the cells of each predictor, and counted at the level', async () => {
    const { pValue, pAdjusted, discoveries } = await valuesOf('matrix-regression', free.inputs, {
      fdr: 'bh',
      level: 0.2,
    });
    const adjusted = pValue.map(flatten).map((own) => {
      const bound = (p) => (p * own.length) / own.filter((other) => other <= p).length;
      return own.map((p) => Math.min(...own.filter((other) => other >= p).map(bound)));
    });
    expectClose(pAdjusted, adjusted);
    expect(discoveries).toBe(flatten(adjusted).filter((p) => p <= 0.2).length);
  });
});

describe('sparsity', () => {
  const design = { n: 100, shape: [9, 7], active: [3, 3] };
  const sparseFree = freeDesign(Random.fromSeed(9), design);
  const sparseBilinear = bilinearDesign(Random.fromSeed(10), design);

  test('the penalised objective has the stated derivatives', () => {
    const random = Random.fromSeed(11);
    const problem = {
      M: positiveDefinite(random, 6),
      V: positiveDefinite(random, 6),
      thresholds: vectorOf(6, (i) => 0.1 * i),
    };
    expectDerivatives(grassmann, smoothObjective(problem)(true), randomBasis(random, 6, 2), random);
  });

  test.each([
    [sparseFree, {}],
    [sparseBilinear, { u: [2, 2] }],
    [sparseBilinear, { envelope: false }],
  ])('the automatic penalties find the rows and columns that respond (%#)', async ({ inputs }, options) => {
    const { activeRows, activeColumns } = await valuesOf('sparse-matrix-envelope', inputs, options);
    expect([activeRows, activeColumns]).toEqual([
      [1, 2, 3],
      [1, 2, 3],
    ]);
  });

  test('of penalties that give the same fit, the smallest is taken', async () => {
    const { inputs } = freeDesign(Random.fromSeed(3), { shape: [3, 2], u: [1, 1], active: [1, 2] });
    const { path, lambda, activeRows } = await valuesOf('sparse-matrix-envelope', inputs, { u: [1, 1] });
    const tied = path.filter(({ scan, active }) => scan === 3 && active[0] === 1);
    expect([activeRows, tied.length > 2]).toEqual([[1], true]);
    expect(lambda[0]).toBe(tied[0].lambda[0]);
  });

  test('no penalty is the dense fit, and a huge one keeps u rows', async () => {
    const dense = await valuesOf('matrix-envelope', sparseFree.inputs, { u: [2, 2] });
    const at = (lambda) => valuesOf('sparse-matrix-envelope', sparseFree.inputs, { u: [2, 2], lambda });
    expectClose((await at([0, 0])).beta, dense.beta, 1e-4);
    expect((await at([1e3, 0])).activeRows).toHaveLength(2);
  });

  test('the objective is the penalised likelihood, with weights to the power γ', async () => {
    const [lambda, gamma] = [[0.004, 0.002], 1];
    const dense = await valuesOf('matrix-envelope', sparseFree.inputs, { u: [2, 2] });
    const sparse = await valuesOf('sparse-matrix-envelope', sparseFree.inputs, { u: [2, 2], lambda, gamma });
    const size = (k) =>
      sum(sparse.bases[k].map((row, i) => Math.hypot(...row) / Math.hypot(...dense.bases[k][i])));
    expectClose(
      sparse.objective + sparse.logLik,
      (700 * lambda[0] * size(0) + 900 * lambda[1] * size(1)) / 2,
      1e-3,
    );
  });

  test('errors come from the bootstrap alone, which also counts the selections', async () => {
    const options = { u: [2, 2], lambda: [0.005, 0.005], intervals: 'given' };
    expect(await valuesOf('sparse-matrix-envelope', sparseFree.inputs, options)).toMatchObject({
      se: null,
      pValue: null,
    });
    const { selectionFrequency, discoveries } = await valuesOf('sparse-matrix-envelope', sparseFree.inputs, {
      ...options,
      bootstrap: 20,
    });
    for (const shares of selectionFrequency) {
      expect(shares.slice(0, 3)).toEqual([1, 1, 1]);
      expect(Math.max(...shares.slice(3))).toBeLessThan(0.5);
    }
    expect(discoveries).toBeGreaterThan(9);
    expect(discoveries).toBeLessThanOrEqual(18);
  });
});

describe('degenerate input', () => {
  const { x, y } = free.inputs;

  test('slices that sum to zero are named with their mode', async () => {
    const referenced = multiplyModes(y, [
      null,
      subtract(
        identity(4),
        matrixOf(4, 4, () => 1 / 4),
      ),
    ]);
    await expect(fit('matrix-envelope', { x, y: referenced })).rejects.toThrow(
      /mode 2 of y\) is singular: slice "4".*Drop/,
    );
  });

  test.each([
    [
      { x: Random.fromSeed(1).normalMatrix(60, 59), y },
      {},
      /needs at least 61 complete rows.*tensor-on-tensor/,
    ],
    [{ x, y: asRows(y) }, {}, /must be a matrix.*tensor-response-envelope/],
    [{ x, y }, { u: [6, 1] }, /6 × 1.*5 × 4/],
    [{ x, y }, { structure: 'concomitant' }, /column for each column/],
    [bilinear.inputs, { algorithm: 'pls' }, /needs the free mean/],
    [
      { x: Random.fromSeed(1).normalMatrix(6, 1), y: normalStack(Random.fromSeed(1), 6, [30, 2]) },
      {},
      /mode 1 of y.*needs at least 17/,
    ],
  ])('is refused with its cause (%#)', async (inputs, options, message) => {
    await expect(fit('matrix-envelope', inputs, options)).rejects.toThrow(message);
  });

  test('collinear rows of x leave the factors unidentified, but the predictions stand', async () => {
    const doubled = multiplyModes(bilinear.inputs.x, [
      asMatrix(4, 3, Float64Array.from([...identity(3).data, 1, 1, 0])),
      null,
    ]);
    const [plain, redundant] = await Promise.all(
      [bilinear.inputs.x, doubled].map((own) =>
        fit('matrix-regression', { x: own, y: bilinear.inputs.y }, {}, { predict: { x: own } }),
      ),
    );
    expect(redundant.warnings.join()).toMatch(/not identified/);
    expect(redundant.values.se).toBeNull();
    expect(relativeError(redundant.predictions, plain.predictions)).toBeLessThan(1e-5);
  });
});
