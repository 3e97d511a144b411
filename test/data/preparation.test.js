import { describe, expect, test } from 'vitest';
import { designForFit, designForPrediction } from '../../native-workers/data/design/inputs.ts';
import { correlation, summarize } from '../../native-workers/data/explore.ts';
import { prepare } from '../../native-workers/data/prepare/prepare.ts';
import { savitzkyGolay, standardNormalVariate } from '../../native-workers/data/prepare/spectra.ts';
import { toRows } from '../../native-workers/linalg/matrix.ts';
import { ols } from '../../native-workers/methods/least-squares/ols.ts';
import { defineCrossValidation } from '../../native-workers/resample/cross-validation.ts';
import { Random } from '../../native-workers/resample/random.ts';
import { createRun } from '../../native-workers/resample/run.ts';
import { contents, read } from '../support/files.js';
import { fit, table } from '../support/fit.js';

const ARRAYS = { ...ols.info, roles: ols.info.roles.map((role) => ({ ...role, array: true })) };
const RUNS = table({
  dose: [1, 4, 9, -99, 16, 25],
  mass: [2, 3, 5, 7, 11, 13],
  site: ['west', 'east', 'north', 'east', 'east', 'west'],
  growth: [3, 1, 4, 1, 5, 9],
});
const design = (dataset, columns, y = RUNS) =>
  designForFit(ARRAYS, { x: { dataset, columns }, y: { dataset: y, columns: ['growth'] } });
const replayed = ({ codings }, dataset) => designForPrediction(ARRAYS, codings, { x: { dataset } });
const close = (values) => values.map((value) => expect.closeTo(value, 10));
const spectrum = (values) => values.map((value) => Float64Array.of(value));
const firstRow = (columns) => columns.map(([value]) => value);

describe('variables', () => {
  test('type, reference level and missing codes, with the source untouched', () => {
    const before = structuredClone(RUNS);
    const variables = { dose: { missing: ['-99'] }, site: { reference: 'west', missing: ['north'] } };
    const { inputs } = design(prepare(RUNS, { variables }), ['dose', 'site']);
    expect([inputs.x.names, inputs.x.rowNumbers]).toEqual([
      ['dose', 'site:east'],
      [1, 2, 5, 6],
    ]);
    const growth = prepare(RUNS, { variables: { growth: { type: 'categorical', reference: '4' } } })
      .columns[3];
    expect(growth.levels).toEqual(['4', '1', '3', '5', '9']);
    expect(RUNS).toEqual(before);
  });

  test('a stray cell can be declared missing after the import', async () => {
    const source = await read('a,b\n1.5,1\n<0.05,2\n2,3');
    const [column] = prepare(source, { variables: { a: { missing: ['<0.05'] } } }).columns;
    expect([column.problem, column.missing]).toEqual([undefined, 1]);
    expect(contents(prepare(source, { variables: { a: { type: 'categorical' } } })).a).toEqual([
      '1.5',
      '<0.05',
      '2',
    ]);
  });

  test('no role takes dates or identifiers, and "all columns" passes over row names', async () => {
    const dataset = await read(',day,id,growth\nr1,2024-01-01,007,1\nr2,2024-01-01,008,2');
    expect(() => design(dataset, ['day'], dataset)).toThrow('"day" in runs.csv holds dates');
    expect(() => design(dataset, ['id'], dataset)).toThrow('holds identifiers, such as "007"');
    expect(design(await read(',a\n1,0.5\n2,1.5'), undefined, dataset).inputs.x.names).toEqual(['a']);
  });

  test('a fit repeats the remarks on the columns that it uses', () => {
    const dataset = table({ site: ['west', 'West', 'west', 'east', 'east', 'west'], a: [1, 2, 3, 4, 5, 7] });
    expect(design(dataset, ['site']).warnings).toEqual([expect.stringContaining('"West" and "west"')]);
    expect(design(dataset, ['a']).warnings).toEqual([]);
  });
});

describe('arrays from tables', () => {
  const LONG =
    'id,growth,channel,time,volts\nb,7,Fz,t10,1\nb,7,Cz,t2,2\na,8,Fz,t2,3\nb,7,Fz,t2,4\na,8,Cz,t10,5\na,8,Cz,t2,6\nb,7,Cz,t10,7\na,8,Fz,t10,8';
  const long = { observation: 'id', modes: ['channel', 'time'], value: 'volts' };

  test('a long table gives a tensor whose mode names and labels reach the method', async () => {
    const { inputs } = design(
      await read(LONG, { long }),
      undefined,
      await read(LONG, { long: { observation: 'id' } }),
    );
    expect(toRows(inputs.x.matrix)).toEqual([
      [2, 7, 4, 1],
      [6, 5, 3, 8],
    ]);
    expect(inputs.x.modes).toEqual([
      { name: 'channel', labels: ['Cz', 'Fz'] },
      { name: 'time', labels: ['t2', 't10'] },
    ]);
    expect([...inputs.y.matrix.data]).toEqual([7, 8]);
  });

  test('an absent combination is missing, and a repeated one is refused', async () => {
    expect(contents(await read(LONG.replace('\nb,7,Cz,t2,2', ''), { long })).Cz_t2).toEqual([null, '6']);
    await expect(read(`${LONG}\nb,7,Cz,t2,9`, { long })).rejects.toThrow(
      'Rows 2 and 9 of runs.csv are both for id b, channel Cz, time t2',
    );
  });

  test('datasets that list the same observations in different orders are not paired', async () => {
    const tensor = await read(LONG, { long });
    expect(() => design(tensor, undefined, table({ id: ['a', 'b'], growth: [8, 7] }))).toThrow(
      'Row 1 is "b" in runs.csv, but "a" in data.csv',
    );
    expect(design(tensor, undefined, table({ id: ['b', 'a'], growth: [7, 8] })).rows).toEqual([0, 1]);
  });

  test('a block of columns takes a shape in either order, and is found again in a new table', async () => {
    const wide = await read('growth,a,b,c,d,e,f\n0,1,2,3,4,5,6');
    const block = { columns: ['a..f'], shape: [2, 3] };
    const modes = [{ name: 'side', labels: ['left', 'right'] }, { name: 'week' }];
    expect(toRows(design(prepare(wide, { block }), undefined, wide).inputs.x.matrix)).toEqual([
      [1, 2, 3, 4, 5, 6],
    ]);
    const fitted = design(prepare(wide, { block: { ...block, fastest: 'first' }, modes }), undefined, wide);
    expect(replayed(fitted, wide).inputs.x).toMatchObject({
      matrix: { data: Float64Array.of(1, 3, 5, 2, 4, 6) },
      modes: [modes[0], { name: 'week', labels: ['1', '2', '3'] }],
    });
    expect(fitted.inputs.x.names.slice(2, 4)).toEqual(['left_3', 'right_1']);
    expect(() => prepare(wide, { block: { ...block, shape: [2, 2] } })).toThrow('needs 4 columns, but 6');
  });
});

describe('recipes', () => {
  const positive = { step: 'filter', column: 'dose', is: '>', value: '0' };
  const root = { step: 'sqrt', columns: ['dose'] };

  test('a filter takes rows out of every role, and they do not count as missing', async () => {
    const x = prepare(table({ dose: RUNS.columns[0].values }), { recipe: [positive, root] });
    const filtered = await fit('ols', { x, y: table({ y: [3, 1, 4, 1, 5, 9] }) });
    const plain = await fit('ols', { x: table({ x: [1, 2, 3, 4, 5] }), y: table({ y: [3, 1, 4, 5, 9] }) });
    expect(filtered.values.beta).toEqual(plain.values.beta);
    expect(filtered.data).toMatchObject({ rowsUsed: 5, rowsLeftOut: 0, variables: { x: ['sqrt(dose)'] } });
    expect(filtered.warnings.slice(0, 2)).toEqual([
      'The recipe of data.csv was applied. Only rows with dose > 0. Square root of dose.',
      'Filters left out 1 of 6 rows.',
    ]);
  });

  test.each([
    [[{ step: 'log', columns: ['dose'] }], 'In row 4 of data.csv "dose" is -99'],
    [[{ step: 'log', columns: ['site'] }], '"site" in data.csv holds text'],
    [[{ step: 'standardize' }, root], 'Make that its last step'],
    [[{ step: 'filter', column: 'site', is: '!=', value: 'wset' }], 'Did you mean "west"?'],
    [[{ ...positive, value: '100' }], 'No row of data.csv is left'],
    [[{ step: 'savitzky-golay', window: 5, degree: 2, derivative: 0 }], 'at most 3'],
  ])('%j is refused', (recipe, message) => {
    expect(() => prepare(RUNS, { recipe })).toThrow(message);
  });

  test('new rows get the missing codes, transforms, filters and scaling of the fit, once', () => {
    const preparation = {
      variables: { dose: { missing: ['-99'] } },
      recipe: [
        { step: 'filter', column: 'mass', is: '<', value: '100' },
        root,
        { step: 'standardize', columns: ['dose'] },
      ],
    };
    const fitted = design(prepare(RUNS, preparation), ['dose']);
    const expected = close([0, 3 / Math.sqrt(2.5)]);
    const fresh = table({ dose: [9, -99, 36, 1], mass: [1, 1, 1, 500] });
    for (const dataset of [fresh, prepare(fresh, preparation)]) {
      const { inputs, rows } = replayed(fitted, dataset);
      expect([[...inputs.x.matrix.data], rows]).toEqual([expected, [0, 2]]);
    }
    expect([...replayed(fitted, table({ other: [9, 36] })).inputs.x.matrix.data]).toEqual(expected);
  });

  test('part of a spectrum is replayed from the whole of it', () => {
    const y = table({ growth: [2, 7, 1, 8, 2, 8] });
    const fitted = design(prepare(RUNS, { recipe: [{ step: 'snv' }] }), ['mass'], y);
    expect([...replayed(fitted, table({ growth: [1], dose: [2], mass: [3] })).inputs.x.matrix.data]).toEqual(
      close([1]),
    );
    expect(() => replayed(fitted, table({ dose: [2], mass: [3] }))).toThrow('lack "growth"');
  });

  test('a validation sample is scaled by the fitted rows', () => {
    const held = { ...ols.info.roles[0], key: 'validationX', validation: true };
    const x = { dataset: prepare(table({ a: [1, 2, 3] }), { recipe: [{ step: 'standardize' }] }) };
    const given = {
      x,
      y: { dataset: table({ y: [1, 3, 2] }) },
      validationX: { dataset: table({ a: [4, 6] }) },
    };
    const { inputs } = designForFit({ ...ols.info, roles: [...ols.info.roles, held] }, given);
    expect([...inputs.validationX.matrix.data]).toEqual([2, 4]);
  });

  test('the standard normal variate removes offset and gain', () => {
    for (const [offset, gain] of [
      [0, 1],
      [1e3, 0.25],
    ]) {
      expect(
        firstRow(standardNormalVariate(spectrum([1, 2, 3].map((value) => offset + gain * value)))),
      ).toEqual(close([-1, 0, 1]));
    }
    expect(() => prepare(table({ a: [0.1], b: [0.1], c: [0.1] }), { recipe: [{ step: 'snv' }] })).toThrow(
      'is flat',
    );
  });

  test('Savitzky-Golay has the published weights, and is exact for polynomials up to the ends', () => {
    const impulse = spectrum([0, 0, 0, 0, 35, 0, 0, 0, 0]);
    expect(firstRow(savitzkyGolay(impulse, { window: 5, degree: 2, derivative: 0 })).slice(2, 7)).toEqual(
      close([-3, 12, 17, 12, -3]),
    );
    const t = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];
    [(x) => x ** 3 - 2 * x, (x) => 3 * x ** 2 - 2, (x) => 6 * x].forEach((exact, derivative, [cubic]) => {
      expect(firstRow(savitzkyGolay(spectrum(t.map(cubic)), { window: 7, degree: 3, derivative }))).toEqual(
        close(t.map(exact)),
      );
    });
  });
});

describe('standardising inside folds', () => {
  const random = Random.fromSeed(1);
  const draw = (scale) => random.normalMatrix(30, 1).data.map((value) => scale * value ** 3);
  const [raw, y] = [
    table({ a: draw(1), b: draw(100), c: draw(0.01), d: draw(5) }),
    table({ growth: draw(1) }),
  ];
  const standardized = prepare(raw, { recipe: [{ step: 'standardize' }] });

  test.each(['simpls', 'pcr'])(
    '%s cross-validates as it does when it scales in each fold itself',
    async (method) => {
      const errors = async (x, scale) =>
        (await fit(method, { x, y }, { scale, maxU: 2 })).values.selection.cvError;
      const [byRecipe, byMethod] = [await errors(standardized, false), await errors(raw, true)];
      expect(byRecipe).toEqual(close(byMethod));
      const once = toRows(design(standardized, undefined, y).inputs.x.matrix);
      const leaky = table(Object.fromEntries([0, 1, 2, 3].map((j) => [`x${j}`, once.map((row) => row[j])])));
      expect(await errors(leaky, false)).not.toEqual(close(byMethod));
    },
  );

  test('a method whose folds get a derived matrix says so', async () => {
    const { inputs } = design(standardized, undefined, y);
    const crossValidate = defineCrossValidation('sum', ({ deep: [X] }, { train }) =>
      Float64Array.of(Math.abs(train.reduce((total, i) => total + X.data[i * X.cols], 0))),
    );
    const warnings = [];
    const run = createRun(random, { sample: { learnt: 'scales' }, warn: (text) => warnings.push(text) });
    const lossOf = async (X) =>
      (await crossValidate(run, { deep: [X] }, { rows: 30, folds: 3, repeats: 1 })).meanLoss[0];
    expect([await lossOf(inputs.x.matrix), warnings]).toEqual([expect.closeTo(0, 12), []]);
    expect(await lossOf({ rows: 30, cols: 4, data: inputs.x.matrix.data })).toBeGreaterThan(0.01);
    expect(warnings).toEqual([expect.stringContaining('not afresh in each fold')]);
  });
});

test('summaries and correlations pass over missing values', () => {
  const { numbers, counts } = summarize({}, Float64Array.of(1, NaN, 9, 2, 4));
  expect(numbers).toEqual({
    mean: 4,
    deviation: expect.closeTo(Math.sqrt(38 / 3), 12),
    min: 1,
    median: 3,
    max: 9,
  });
  expect(counts.flatMap((count, bin) => Array(count).fill(bin))).toEqual([0, 2, 6, 15]);
  const x = Float64Array.of(1, 2, NaN, 3, 4).map((value) => value + 1e6);
  expect(correlation(x, Float64Array.of(1, 3, 50, 2, 4))).toBeCloseTo(0.8, 9);
  expect(correlation(x, new Float64Array(5).fill(0.1))).toBeNaN();
});
