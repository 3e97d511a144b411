import { expect, test } from 'vitest';
import { prepare } from '../../native-workers/data/prepare/prepare.ts';
import { runFit } from '../../native-workers/jobs/fit.ts';
import { predictNewRows } from '../../native-workers/jobs/prediction/predict.ts';
import { range } from '../../native-workers/linalg/vector.ts';
import { Random } from '../../native-workers/resample/random.ts';
import { unpack } from '../../src-shared/packed.ts';
import { table } from '../support/fit.js';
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
  for (const label of ['Predicted y', 'Lower y', 'Upper y', 'Observed y'])
    expectClose(standardized[label], plain[label], 1e-10);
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
