import { describe, expect, test } from 'vitest';
import {
  add,
  addScaled,
  mapEntries,
  scale,
  scaleColumns,
  scaleRows,
  subtract,
} from '../../../native-workers/linalg/elementwise.ts';
import { columnNorms, joinRows } from '../../../native-workers/linalg/matrices.ts';
import {
  asColumn,
  column,
  entry,
  fromRows,
  joinColumns,
  matrixOf,
  selectColumns,
  selectRows,
  transpose,
} from '../../../native-workers/linalg/matrix.ts';
import { center } from '../../../native-workers/linalg/moments.ts';
import { multiply } from '../../../native-workers/linalg/multiply.ts';
import { range, vectorOf } from '../../../native-workers/linalg/vector.ts';
import { Random } from '../../../native-workers/resample/random.ts';
import { tQuantile } from '../../../native-workers/stats/distributions.ts';
import { regress } from '../../../native-workers/stats/regression.ts';
import { robustLeastSquares } from '../../../native-workers/stats/standard-errors.ts';
import { fit, present, table, valuesOf } from '../../support/fit.js';
import { expectClose } from '../../support/numeric.js';

const random = Random.fromSeed(11);
const chain = (n, size) =>
  multiply(
    random.normalMatrix(n, size),
    matrixOf(size, size, (i, j) => 0.6 ** Math.abs(i - j)),
  );
const x = random.normalMatrix(60, 2);
const y = add(
  multiply(
    x,
    fromRows([
      [0.9, 0, 0, 0.5],
      [0, 0, 0.4, 0],
    ]),
  ),
  chain(60, 4),
);
const [one, wide] = [asColumn(column(y, 0)), joinColumns(x, chain(60, 2))];
const classes = mapEntries(one, (value) => Number(value > 0));
const viewOf = ({ dashboard }, id) => dashboard.views.find((view) => view.id === id);
const cellsOf = ({ columns, rows }, label) =>
  rows.map((row) => row[columns.findIndex((one) => one.label === label)]);

describe('the robust errors', () => {
  test('are the larger of the errors of least squares and of the jackknife, covariates included', async () => {
    const covariates = random.normalMatrix(60, 1);
    const spread = scaleRows(
      y,
      column(x, 0).map((value) => 0.2 + value ** 2),
    );
    const { seRobust } = await valuesOf('partial-envelope', { x, covariates, y: spread });
    const both = joinColumns(x, covariates);
    const { beta, se } = await valuesOf('ols', { x: both, y: spread });
    // HC3 is the root of the summed squared changes on leaving each row out.
    const changes = range(0, 60).map((i) => {
      const [X, Y] = [both, spread].map(
        (block) => center(selectRows(block, range(0, 60).toSpliced(i, 1))).centered,
      );
      return subtract(regress(X, Y).coefficients, fromRows(beta)).data;
    });
    const hc3 = columnNorms(fromRows(changes)).slice(0, 8);
    const classical = se.flat().slice(0, 8);
    expect(hc3.some((value, j) => value > 1.3 * classical[j])).toBe(true);
    expectClose(
      seRobust,
      hc3.map((value, j) => Math.max(value, classical[j])),
      1e-9,
    );
  });

  test('count each group of rows once', () => {
    const [X, Y] = [x, y].map((block) => center(block).centered);
    const twice = range(0, 120).map((i) => i % 60);
    const [X2, Y2] = [X, Y].map((block) => selectRows(block, twice));
    const single = robustLeastSquares(X, regress(X, Y));
    const doubled = robustLeastSquares(X2, regress(X2, Y2), { groups: Int32Array.from(twice) });
    expect(doubled.df).toBe(59);
    expectClose(doubled.hc3, single.hc3, 0.05);
  });
});

describe.each([
  ['response-envelope', { x, y }, { u: 1 }],
  ['predictor-envelope', { x: wide, y: one }, { u: 1 }],
  ['simultaneous-envelope', { x, y }, { ux: 1, uy: 1 }],
  ['glm-envelope', { x: wide, y: classes }, { u: 1 }],
  ['inner-envelope', { x, y }, { u: 1 }],
  ['envelope-expectile', { x: wide, y: one }, { u: 1 }],
  ['semiparametric-inner-envelope', { x, y }, { u: 1, d: 1, estimator: 'gmm', bootstrap: 10 }],
])('the limits of %s', (method, inputs, given) => {
  const errorsIn = (values) => (values.se ?? values.bootSe).flat();

  test('are 1.96 errors either side of the estimate when the dimension is given', async () => {
    const { result, dashboard } = await present(method, inputs, given);
    const { beta, lower, upper } = result.values;
    const se = errorsIn(result.values);
    expect(result.options.intervals).toBe('given');
    expectClose(
      lower,
      beta.flat().map((value, j) => value - 1.959964 * se[j]),
      1e-6,
    );
    expectClose(
      upper,
      beta.flat().map((value, j) => value + 1.959964 * se[j]),
      1e-6,
    );
    expect(dashboard.summary).toContain('If the dimension is right, the 95% limits');
  });

  test('hold the unreduced 90% interval and the envelope’s own, and are what is printed', async () => {
    const shown = await present(method, inputs, { ...given, intervals: 'selection' });
    const { values } = shown.result;
    const [beta, lower, upper, plain, robust] = [
      values.beta,
      values.lower,
      values.upper,
      values.betaOls ?? values.betaEr,
      values.seRobust,
    ].map((A) => A.flat());
    const se = errorsIn(values);
    beta.forEach((estimate, j) => {
      expect(lower[j]).toBeLessThanOrEqual(
        Math.min(plain[j] - 1.6448 * robust[j], estimate - 1.9599 * se[j]),
      );
      expect(upper[j]).toBeGreaterThanOrEqual(
        Math.max(plain[j] + 1.6448 * robust[j], estimate + 1.9599 * se[j]),
      );
    });

    const byResponse = (A) => [...transpose(fromRows(A)).data];
    expect(cellsOf(viewOf(shown, 'coefficients'), 'Lower 95%')).toEqual(byResponse(values.lower));
    expect(cellsOf(viewOf(shown, 'coefficients'), 'Upper 95%')).toEqual(byResponse(values.upper));
    const view = viewOf(shown, 'coefficient-plot');
    const drawn = (view.choices?.map(({ plot }) => plot) ?? [view]).map(({ series }) => series[0]);
    expect(drawn.flatMap((series) => series.lower)).toEqual(lower);
    expect(drawn.flatMap((series) => series.upper)).toEqual(upper);
    expectClose(
      drawn.flatMap(({ inner }) => inner.upper),
      beta.map((value, j) => value + 1.959964 * se[j]),
      1e-6,
    );
    const clear = lower.filter((low, j) => low > 0 || upper[j] < 0).length;
    expect(shown.dashboard.summary).toContain(
      `exclude 0 for ${clear === beta.length ? 'all' : `${clear} of the`} ${beta.length} coefficients`,
    );
    expect(shown.dashboard.methodsParagraph).toContain('has not been published');
  });
});

test('at the full dimension the limits are the robust t interval, and at 0 they still have a width', async () => {
  const full = await valuesOf('response-envelope', { x, y }, { u: 4, intervals: 'selection' });
  expectClose(
    full.upper,
    addScaled(fromRows(full.betaOls), tQuantile(0.975, 57), fromRows(full.seRobust)),
    1e-9,
  );
  expect(full.inDoubt).toBe(false);

  const { result, dashboard } = await present(
    'response-envelope',
    { x, y },
    { u: 0, intervals: 'selection' },
  );
  const ninety = addScaled(fromRows(full.betaOls), tQuantile(0.95, 57), fromRows(full.seRobust));
  expectClose(
    result.values.upper,
    mapEntries(ninety, (limit) => Math.max(limit, 0)),
    1e-9,
  );
  expect(result.values.inDoubt).toBe(true);
  expect(result.warnings.join()).toContain('may have set aside a real effect');
  expect(dashboard.summary).toContain('do not report that there is no effect');
});

test('the limits hold the interval of every dimension within 2 of the lowest BIC', async () => {
  const values = await valuesOf('response-envelope', { x, y }, { select: 'aic', maxU: 4 });
  const { u, bic } = values.selection;
  const close = u.filter((_, k) => bic[k] <= Math.min(...bic) + 2);
  expect(values.uPlausible).toEqual([...new Set([...close, values.uAic])].sort());
  const each = [];
  for (const dimension of values.uPlausible) {
    each.push(
      (await valuesOf('response-envelope', { x, y }, { u: dimension, intervals: 'selection' })).lower.flat(),
    );
  }
  expect(each.length).toBeGreaterThan(1);
  expectClose(
    values.lower,
    each[0].map((_, j) => Math.min(...each.map((lower) => lower[j]))),
    1e-5,
  );
});

test('a spread that changes with the predictors is reported', async () => {
  const spread = scaleRows(
    y,
    column(x, 0).map((value, i) => value ** 2 + entry(x, i, 1) ** 2),
  );
  expect((await fit('response-envelope', { x, y: spread })).warnings.join()).toMatch(
    /spread changes.*groupwise-envelope/,
  );
  expect((await fit('response-envelope', { x, y })).warnings.join()).not.toContain('spread');
});

test('at the full dimension the interval of a prediction is the exact one of least squares', async () => {
  const inputs = { x: random.normalMatrix(30, 15), y: random.normalMatrix(30, 2) };
  const predict = { x: random.normalMatrix(3, 15) };
  const exact = await fit('ols', inputs, {}, { predict });
  const upper = addScaled(
    fromRows(exact.predictions),
    tQuantile(0.975, 14),
    fromRows(exact.values.predictSeNew),
  );
  const full = await valuesOf('response-envelope', inputs, { u: 2 }, { predict });
  expectClose(full.predictive.upper, upper, 1e-9);

  const ninety = addScaled(
    fromRows(exact.predictions),
    tQuantile(0.95, 14),
    fromRows(exact.values.predictSeNew),
  );
  const empty = await valuesOf('response-envelope', inputs, { u: 0, intervals: 'selection' }, { predict });
  empty.predictive.upper.flat().forEach((end, j) => expect(end).toBeGreaterThan(ninety.data[j] - 1e-9));
});

test('the test of no relation is the F test, after the covariates', async () => {
  const covariates = selectColumns(x, [0]);
  const { pValue } = await valuesOf('ols', { x, y: one });
  const { overall } = await valuesOf('partial-envelope', { x: selectColumns(x, [1]), covariates, y: one });
  expectClose([overall.pValue], pValue[1], 1e-9);
});

test('for two classes it is the deviance test', async () => {
  const [empty, full] = await Promise.all(
    [0, 2].map((u) => valuesOf('glm-envelope', { x, y: classes }, { u })),
  );
  expectClose([empty.overall.statistic], [empty.deviance - full.deviance], 1e-8);
  expectClose([empty.overall.pValue], [Math.exp((full.deviance - empty.deviance) / 2)], 1e-8);
});

test('overdispersion widens the limits of a Poisson fit', async () => {
  const counts = mapEntries(one, (value) => 5 * Math.floor(Math.abs(value) * 2));
  const values = await valuesOf('glm-envelope', { x, y: counts }, { u: 2, intervals: 'selection' });
  expect(values.dispersion).toBeGreaterThan(2);
  values.seRobust.forEach(([se], a) =>
    expect(se).toBeGreaterThan(values.seOls[a][0] * Math.sqrt(values.dispersion) * (1 - 1e-6)),
  );
});

test('groups are drawn as curves, with their fitted means', async () => {
  const group = table({ kind: range(0, 60).map((i) => ['a', 'b', 'c'][i % 3]) });
  const shown = await present('response-envelope', { x: group, y }, { u: 1 });
  const { intercept, beta } = shown.result.values;
  const [{ plot }] = viewOf(shown, 'fitted').choices;
  expect(plot.series.map(({ name }) => name)).toEqual(['a', 'b', 'c']);
  expectClose(
    plot.guides.map(({ at }) => at),
    [0, beta[0][0], beta[1][0]].map((shift) => intercept[0] + shift),
  );
  expect(viewOf(shown, 'response-scores').choices[0].plot.series.map(({ mark }) => mark)).toEqual([
    'line',
    'line',
    'line',
  ]);
});

test.each([
  ['response-envelope', 'y', 'scaled-envelope', {}],
  ['predictor-envelope', 'x', 'scaled-predictor-envelope', {}],
  ['simultaneous-envelope', 'x', 'standardise', {}],
  ['inner-envelope', 'y', 'standardise', { u: 1 }],
  ['semiparametric-inner-envelope', 'y', 'standardise', { u: 1, d: 1, estimator: 'gmm' }],
  ['glm-envelope', 'x', 'standardise', { u: 1 }, { y: classes }],
  ['envelope-expectile', 'x', '"scale"', { u: 1 }, { y: one }],
  ['fair-envelope', 'x', '"scale"', {}, { y: one, sensitive: selectColumns(y, [1]) }],
])('%s names the remedy for unequal units in %s', async (method, role, remedy, options, others) => {
  const inputs = { x, y, ...others };
  inputs[role] = scaleColumns(
    inputs[role],
    vectorOf(inputs[role].cols, (j) => (j === 0 ? 1000 : 1)),
  );
  expect((await fit(method, inputs, options)).warnings.find((text) => text.includes('units'))).toContain(
    remedy,
  );
});

describe('expectiles', () => {
  test.each([1, 2, 3])('a level with %i rows gets at least the error of least squares', async (rows) => {
    const inputs = { x: joinColumns(x, asColumn(vectorOf(60, (i) => Number(i < rows)))), y: one };
    const exact = await valuesOf('ols', inputs);
    const { values, warnings } = await fit('expectile-regression', inputs);
    expect(values.se[2][0]).toBeGreaterThan(exact.se[2][0] * (1 - 1e-9));
    expect(warnings.join()).toMatch(/fewer than 5 rows.*"x3"/);
    expect((await valuesOf('envelope-expectile', inputs, { u: 3 })).seEr[2][0]).toBeCloseTo(
      values.se[2][0],
      9,
    );
    expect((await valuesOf('expectile-regression', inputs, { tau: [0.2, 0.8] })).slopeTest.df).toBe(2);
  });

  test('at level 0.5 the limits and the test of no relation are those of least squares', async () => {
    const plain = await valuesOf('response-envelope', { x, y: one }, { u: 1, intervals: 'selection' });
    const values = await valuesOf('expectile-regression', { x, y: one });
    for (const key of ['seRobust', 'lower', 'upper']) expectClose(values[key], plain[key], 1e-9);
    expectClose([values.overall.statistic], [plain.overall.statistic], 1e-9);
  });

  test('the test of equal slopes holds its level with 60 rows and five levels', async () => {
    let rejected = 0;
    for (let seed = 0; seed < 40; seed++) {
      const stream = Random.fromSeed(seed);
      const inputs = { x: stream.normalMatrix(60, 4), y: stream.normalMatrix(60, 1) };
      const { slopeTest } = await valuesOf('expectile-regression', inputs, {
        tau: [0.1, 0.25, 0.5, 0.75, 0.9],
      });
      rejected += Number(slopeTest.pValue < 0.05);
    }
    expect(rejected).toBeLessThan(7);
  });

  test('a change of spread alone is a relation for the outer levels only', async () => {
    const along = random.normalMatrix(200, 1);
    const half = scaleRows(
      random.normalMatrix(200, 1),
      along.data.map((value) => Math.exp(0.6 * value)),
    );
    const inputs = { x: joinRows(along, along), y: joinRows(half, scale(half, -1)) };
    expect((await valuesOf('expectile-regression', inputs)).overall.pValue).toBeGreaterThan(0.99);
    expect((await valuesOf('expectile-regression', inputs, { tau: [0.1, 0.9] })).overall.pValue).toBeLessThan(
      1e-6,
    );
  });

  test('a clear relation keeps a dimension, unless the former rule is asked for', async () => {
    const weak = { x, y: addScaled(one, 1, scale(Random.fromSeed(3).normalMatrix(60, 1), 1.3)) };
    const former = await valuesOf('envelope-expectile', weak, { zeroDimension: 'allowed' });
    expect([former.u, former.overall.pValue < 0.01]).toEqual([[0], true]);
    expect((await valuesOf('envelope-expectile', weak)).u).toEqual([1]);
  });

  test('limits that cannot be given are refused', async () => {
    await expect(
      fit('envelope-expectile', { x, y: one }, { u: 1, estimator: 'pls', intervals: 'given' }),
    ).rejects.toThrow(/"intervals".*"bootstrap"/);
    const inputs = { x: random.normalMatrix(12, 20), y: random.normalMatrix(12, 1) };
    await expect(fit('envelope-expectile', inputs, { u: 1, intervals: 'selection' })).rejects.toThrow(
      /"intervals".*plain fit/,
    );
  });
});

test.each([
  ['fair-envelope', 'shared'],
  ['fair-envelope', 'parity'],
  ['fair-ridge', 'opportunity'],
  ['fair-ridge', 'individual'],
])('the summary of %s quotes the measure "%s" that its budget bounds', async (method, definition) => {
  const sensitive = addScaled(selectColumns(x, [0]), 0.5, Random.fromSeed(4).normalMatrix(60, 1));
  const { result, dashboard } = await present(
    method,
    { x: wide, sensitive, y: one },
    { definition, unfairness: 0.3 },
  );
  const quoted = (
    definition === 'parity'
      ? /explains ([\d.]+)% .* The budget of 30\.0% bounds that share/
      : /The budget of 30\.0% bounds a different measure, [^.]+, and this fit reaches ([\d.]+)% on it/
  ).exec(dashboard.summary)[1];
  expect(quoted / 100).toBeCloseTo(result.values.unfairness[definition], 3);
});
