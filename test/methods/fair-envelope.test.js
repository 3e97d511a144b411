import { describe, expect, test } from 'vitest';
import { add, scaleColumns, subtract } from '../../native-workers/linalg/elementwise.ts';
import {
  asColumn,
  column,
  fromRows,
  joinColumns,
  matrixOf,
  row,
  rowRange,
  selectColumns,
} from '../../native-workers/linalg/matrix.ts';
import { center, covariance } from '../../native-workers/linalg/moments.ts';
import { crossProduct, multiply, outerProduct } from '../../native-workers/linalg/multiply.ts';
import { subspaceDistance } from '../../native-workers/linalg/subspace.ts';
import { pairwiseDisparity, parityOf } from '../../native-workers/methods/fair-envelope/path.ts';
import { Random } from '../../native-workers/resample/random.ts';
import { fit, present, table, valuesOf } from '../support/fit.js';
import { expectClose, expectOrthonormal, randomBasis, relativeError } from '../support/numeric.js';

/** Axis 0 is shared, 1 is predictive, 2 is sensitive, and the other three are residual. */
function fourWay(n, seed = 1) {
  const random = Random.fromSeed(seed);
  const axes = randomBasis(Random.fromSeed(9), 6);
  const sensitive = random.normalMatrix(n, 2);
  const moved = multiply(
    sensitive,
    fromRows([
      [2, 0, 0, 0, 0, 0],
      [0, 0, 1.2, 0, 0, 0],
    ]),
  );
  const scores = add(
    moved,
    scaleColumns(random.normalMatrix(n, 6), Float64Array.of(1, 4, 0.6, 0.2, 0.4, 0.8)),
  );
  const y = add(multiply(scores, asColumn(Float64Array.of(2, 0.7, 0, 0, 0, 0))), random.normalMatrix(n, 1));
  return { axes, inputs: { x: outerProduct(scores, axes), sensitive, y } };
}

const { axes, inputs } = fourWay(1500);
const [X, S, Y] = [inputs.x, inputs.sensitive, inputs.y].map((block) => center(block).centered);
const known = { m: 2, u: 2 };

describe('fair-envelope', () => {
  test.each([
    {},
    { select: 'lrt' },
    { ...known, objective: 'moment' },
    { ...known, algorithm: 'niece' },
    { algorithm: '1d' },
  ])('recovers the four parts with %j', async (options) => {
    const { values } = await fit('fair-envelope', inputs, options);
    expect(values.dimensions).toEqual({ shared: 1, predictive: 1, sensitive: 1, residual: 3 });
    const bases = Object.values(values.bases).map((basis) => fromRows(basis));
    expectOrthonormal(joinColumns(...bases), 1e-10);
    for (const k of [0, 1, 2]) expect(subspaceDistance(bases[k], selectColumns(axes, [k]))).toBeLessThan(0.1);
  });

  test('cross-validation compares both dimensions by held-out error', async () => {
    const { values, options } = await fit('fair-envelope', fourWay(300).inputs, { select: 'cv' });
    for (const [{ cvError }, chosen] of [
      [values.selectionSensitive, options.m],
      [values.selectionResponse, options.u],
    ]) {
      expect(cvError[chosen]).toBe(Math.min(...cvError));
      expect(chosen).toBeGreaterThan(1);
    }
  });

  test('a tolerance below the sampling error splits directions, with a warning', async () => {
    const { values, warnings } = await fit('fair-envelope', inputs, { ...known, angleTolerance: 1e-12 });
    expect(values.dimensions).toEqual({ shared: 2, predictive: 2, sensitive: 0, residual: 2 });
    expect(warnings.join()).toContain('obliquely');
  });

  test('a fixed penalty solves the normal equations of the joint problem', async () => {
    const { values } = await fit('fair-envelope', inputs, { ...known, lambda: 900, variant: 'decorrelated' });
    const [beta, B] = [fromRows(values.beta), fromRows(values.bases.shared)];
    const pull = crossProduct(X, subtract(Y, multiply(X, beta)));
    expectClose(crossProduct(B, pull), 900 * crossProduct(B, beta).data[0], 1e-9);
    for (const part of ['predictive', 'residual']) {
      expectClose(
        crossProduct(fromRows(values.bases[part]), pull).data.map((v) => v / 1500 + 1),
        values.bases[part][0].map(() => 1),
        1e-10,
      );
    }
  });

  test('the budget holds on new rows and in held-out folds, and needs no attributes to predict', async () => {
    const { x, sensitive } = fourWay(3000, 2).inputs;
    const options = { ...known, unfairness: 0.2, definition: 'parity', frontierFolds: 4 };
    const assessed = await fit('fair-envelope', inputs, options, { predict: { x, sensitive } });
    const blind = await fit('fair-envelope', inputs, options, { predict: { x } });
    expect(blind.predictions).toEqual(assessed.predictions);
    expect(blind.values.predictParity).toBeUndefined();
    expect(Math.abs(assessed.values.predictParity - 0.2)).toBeLessThan(0.04);
    const { cvMse, mse, cvParity, parity } = assessed.values.frontier;
    expectClose(cvMse, mse, 0.03);
    expectClose(cvParity, parity, 0.05);
  });

  test('with everything shared the fit is constant, and the warning points to fair ridge', async () => {
    const { values, warnings } = await fit('fair-envelope', inputs, { m: 6, u: 2 });
    expect(values.beta.flat()).toEqual([0, 0, 0, 0, 0, 0]);
    expect(warnings.join()).toContain('fair-ridge');
  });

  test('without a shared part nothing is penalised, and the leak is reported', async () => {
    const { values, warnings } = await fit('fair-envelope', inputs, { m: 0, u: 2 });
    expect(values.lambda).toBe(0);
    expect(warnings.join()).toContain('in name only');
  });

  test('the slider opens at the fitted budget, and each step is the fit at its own', async () => {
    const { dashboard } = await present('fair-envelope', inputs, { ...known, unfairness: 0.12 });
    const { choices, initial } = dashboard.views.find(({ slider }) => slider);
    expect(choices[initial].name).toBe('r = 0.12 (this fit)');
    const { values } = await fit('fair-envelope', inputs, { ...known, unfairness: 0.3 });
    const marked = choices.find(({ name }) => name === 'r = 0.3').plot.series.at(-1);
    expectClose([marked.x, marked.y], [values.unfairness.parity, values.mse], 1e-9);
  });
});

describe('fair-ridge', () => {
  test('running sums give the pairwise disparity, also with ties', () => {
    const [T, y] = [rowRange(S, 0, 30), Y.data.slice(0, 30).map(Math.round)];
    const direct = matrixOf(2, 2, (a, b) =>
      y.reduce(
        (total, yi, i) =>
          total +
          y.reduce(
            (inner, yj, j) =>
              inner + Math.abs(yi - yj) * (row(T, i)[a] - row(T, j)[a]) * (row(T, i)[b] - row(T, j)[b]),
            0,
          ),
        0,
      ),
    );
    expectClose(pairwiseDisparity(T, y), direct);
  });

  test('the reported parity is that of the predictions, and a budget of 0 is exact', async () => {
    const predict = { x: inputs.x, sensitive: inputs.sensitive };
    const { predictions, values } = await fit('fair-ridge', inputs, { unfairness: 0.1 }, { predict });
    expectClose(
      [parityOf(S, center(fromRows(predictions)).centered), values.predictParity],
      [0.1, 0.1],
      1e-8,
    );
    expectClose((await valuesOf('fair-ridge', inputs, { unfairness: 0 })).covariance, [0, 0], 1e-11);
  });

  test('a ridge allows more predictors than rows, and solves its equations', async () => {
    const random = Random.fromSeed(3);
    const wide = {
      x: random.normalMatrix(20, 40),
      sensitive: random.normalMatrix(20, 1),
      y: random.normalMatrix(20, 1),
    };
    await expect(fit('fair-ridge', wide)).rejects.toThrow('"ridge"');
    const beta = fromRows((await valuesOf('fair-ridge', wide, { ridge: 4 })).beta);
    const [x, s, y] = Object.values(wide).map((block) => center(block).centered);
    const U = subtract(
      x,
      scaleColumns(multiply(s, crossProduct(s, x)), new Float64Array(40).fill(1 / crossProduct(s).data[0])),
    );
    const shrunk = beta.data.map((slope, j) => 4 * slope * covariance(asColumn(column(U, j))).data[0]);
    expectClose(crossProduct(U, subtract(y, multiply(U, beta))), shrunk, 1e-9);
  });

  test('bootstrap errors match those of least squares, whose slopes these are', async () => {
    const { values } = await fit('fair-ridge', inputs, { bootstrap: 150 });
    const ols = await fit('ols', { x: joinColumns(inputs.x, inputs.sensitive), y: inputs.y });
    expect(relativeError(values.bootSe, ols.values.se.slice(0, 6))).toBeLessThan(0.15);
    expectClose([values.unfairnessLower.parity, values.unfairnessUpper.parity], [0.05, 0.05], 1e-6);
  });

  test('group means name every level, and a rare level draws a warning', async () => {
    const group = Array.from(column(inputs.sensitive, 0), (value, i) =>
      i < 3 ? 'c' : value > 0 ? 'a' : 'b',
    );
    const { values, warnings } = await fit(
      'fair-ridge',
      { ...inputs, sensitive: table({ group }) },
      { unfairness: 0 },
    );
    const { a, b, c } = values.groupMeans.group;
    expectClose([b, c], [a, a], 1e-8);
    expect(warnings.join()).toContain('group:c');
  });
});
