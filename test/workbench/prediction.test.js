import { expect, test } from 'vitest';
import { designForFit, designForPrediction } from '../../native-workers/data/design/inputs.ts';
import { prepare } from '../../native-workers/data/prepare/prepare.ts';
import { runFit } from '../../native-workers/jobs/fit.ts';
import { predictNewRows } from '../../native-workers/jobs/prediction/predict.ts';
import { range, sum } from '../../native-workers/linalg/vector.ts';
import { METHODS } from '../../native-workers/methods/registry.ts';
import { Random } from '../../native-workers/resample/random.ts';
import { findById } from '../../src-shared/catalogue.ts';
import { unpack } from '../../src-shared/packed.ts';
import { read } from '../support/files.js';
import { loaded, present, table } from '../support/fit.js';
import { expectClose } from '../support/numeric.js';

function draw(seed, n) {
  const random = Random.fromSeed(seed);
  const dose = range(0, n).map(() => Math.exp(random.normal()));
  const site = range(0, n).map((i) => ['north', 'south'][i % 2]);
  const y = dose.map((value, i) => 10 + 3 * Math.log(value) + (i % 2) + random.normal());
  return { dose, site, y, grade: y.map((value) => (value > 10 ? 'high' : 'low')) };
}

/** Gives the function that predicts from the stored fit, with the table as name → cells. */
async function stored(method, dataset, y = 'y') {
  const inputs = { x: { dataset, columns: ['dose', 'site'] }, y: { dataset, columns: [y] } };
  const { presentation } = await runFit({ method, inputs, options: {}, seed: 1 }, true);
  return (columns) => {
    const output = predictNewRows(
      { method, rows: dataset.rows, ...unpack(presentation.model) },
      { x: { dataset: table(columns, 'new.csv') } },
    );
    const cells = output.table.columns.map(({ label }, j) => [label, output.table.rows.map((row) => row[j])]);
    return { ...output, cells: Object.fromEntries(cells) };
  };
}

const LOG = { step: 'log', columns: ['dose'] };

test('columns are found by name, the recipe is replayed, and the intervals cover', async () => {
  const predict = await stored('ols', prepare(table(draw(1, 400)), { recipe: [LOG] }));
  const { y, site, dose } = draw(2, 3000);
  const { cells, figures } = predict({ y, extra: dose, site, dose });
  expect(cells['Observed y']).toEqual(y);
  const covered =
    y.filter((value, i) => cells['Lower y'][i] < value && value < cells['Upper y'][i]).length / y.length;
  expect(Math.abs(covered - 0.95)).toBeLessThan(0.025);
  expect(Math.abs(figures[0].value - 1)).toBeLessThan(0.06);
  expect(figures[2].value).toBe(`${(100 * covered).toFixed(1)}%`);
  expect(predict({ site, dose }).figures).toEqual([]);
});

test('a standardised response is predicted in the units of the file', async () => {
  const fresh = draw(2, 20);
  const [plain, standardized] = await Promise.all(
    [[LOG], [LOG, { step: 'standardize' }]].map(
      async (recipe) => (await stored('ols', prepare(table(draw(1, 50)), { recipe })))(fresh).cells,
    ),
  );
  for (const label of ['Predicted y', 'Lower y', 'Upper y', 'Observed y']) {
    expectClose(standardized[label], plain[label], 1e-10);
  }
});

test.each(['glm-envelope', 'sir'])('%s names its class probabilities rightly', async (method) => {
  const predict = await stored(method, prepare(table(draw(1, 300)), { recipe: [LOG] }), 'grade');
  const { cells, figures } = predict(draw(2, 200));
  const [high, low] = [cells['P(grade = high)'], cells['P(grade = low)']];
  expectClose(
    high.map((value, i) => value + low[i]),
    high.map(() => 1),
  );
  expect(cells['Predicted grade']).toEqual(high.map((value) => (value > 0.5 ? 'high' : 'low')));
  expect(parseFloat(figures[0].value)).toBeGreaterThan(80);
});

test('an expectile is predicted under the name of its level', async () => {
  const { cells } = (await stored('expectile-regression', table(draw(1, 50))))(draw(2, 3));
  expect(Object.keys(cells)).toContain('Predicted y, τ = 0.5');
});

test('an incomplete row keeps its place; a missing column and a new level are named', async () => {
  const predict = await stored('ols', table(draw(1, 50)));
  const { cells, warnings } = predict({ dose: [1, null, 2], site: ['north', 'north', 'south'] });
  expect(cells['Predicted y']).toEqual([expect.any(Number), null, expect.any(Number)]);
  expect(warnings).toEqual([expect.stringContaining('missing values in "dose"')]);
  expect(() => predict({ dose: [1], y: [2] })).toThrow(/new\.csv lack "site"/);
  expect(() => predict({ dose: [1, 2], site: ['north', 'east'] })).toThrow(/"site" is "east" in row 2/);
});

test.each([
  ['ols', {}, ({ predictSeFit, predictSeNew }) => [predictSeFit, predictSeNew]],
  ['tensor-on-tensor', { rank: 1, lambda: 0, samples: 50 }, ({ predictive }) => Object.values(predictive)],
])(
  '%s predicts in the units of the file during the fit too, in the same table',
  async (method, options, errorsIn) => {
    const [{ dose, y }, fresh] = [draw(1, 50), { x: table({ dose: draw(2, 5).dose }) }];
    const run = (response) =>
      present(method, { x: table({ dose }), y: response }, options, { predict: fresh });
    const mean = sum(y) / 50;
    const deviation = Math.sqrt(sum(y.map((value) => (value - mean) ** 2)) / 49);
    const byHand = await run(table({ y: y.map((value) => (value - mean) / deviation) }));
    const { result, dashboard, model } = await run(
      prepare(table({ y }), { recipe: [{ step: 'standardize' }] }),
    );

    const back = (numbers, shift) => numbers.flat(Infinity).map((value) => value * deviation + shift);
    expectClose(result.predictions.flat(Infinity), back(byHand.result.predictions, mean), 1e-8);
    expectClose(
      errorsIn(result.values).flat(Infinity),
      back(errorsIn(byHand.result.values), method === 'ols' ? 0 : mean),
      1e-8,
    );
    expect(dashboard.views.at(-1)).toEqual(
      predictNewRows({ method, rows: 50, ...unpack(model) }, loaded(fresh)).table,
    );
  },
);

test('standardised class labels are refused, not predicted as other numbers', async () => {
  const { dose, site } = draw(1, 50);
  const x = table({ dose });
  const y = prepare(table({ y: site.map((name) => Number(name === 'north')) }), {
    recipe: [{ step: 'standardize' }],
  });
  await expect(present('sir', { x, y }, { response: 'class' }, { predict: { x } })).rejects.toThrow(
    'standardises the class labels',
  );
});

test('columns without names keep their places, in whatever order the fit took them', async () => {
  const random = Random.fromSeed(1);
  const lines = range(0, 20).map(() => [...random.normalMatrix(1, 4).data]);
  const dataset = await read(lines.join('\n'));
  const y = lines.map(([a, b]) => a + 10 * b);
  const inputs = { x: { dataset, columns: ['V2', 'V1', 'V4', 'V3'] }, y: { dataset: table({ y }) } };
  const spec = { method: 'ols', inputs, predict: { x: { dataset } }, options: {}, seed: 1 };
  expectClose((await runFit(spec, false)).result.predictions.flat(), y, 1e-9);

  const fewer = { ...spec, inputs: { ...inputs, x: { dataset, columns: ['V1', 'V2'] } } };
  expect((await runFit(fewer, false)).result.warnings).toContainEqual(
    expect.stringContaining('"V1" and "V2" of its 4 columns'),
  );

  const { info } = findById(METHODS, 'tensor-on-tensor');
  const block = prepare(dataset, { block: { shape: [2, 2], fastest: 'first' } });
  const design = designForFit(info, loaded({ x: block, y: table({ y }) }));
  expect(designForPrediction(info, design.codings, { x: { dataset } }).inputs.x).toEqual(design.inputs.x);
});

test('two roles without names are not both filled from one table', async () => {
  const { dose, y } = draw(1, 30);
  const [x, covariates] = await Promise.all(
    [dose, draw(2, 30).dose].map((values) => read(values.join('\n'))),
  );
  const inputs = { x, covariates, y: table({ y, z: draw(3, 30).y }) };
  await expect(present('partial-envelope', inputs, {}, { predict: { x, covariates: x } })).rejects.toThrow(
    'would be the same columns',
  );
});
