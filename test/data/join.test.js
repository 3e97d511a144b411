// Rows that are matched by a key, or found to be out of order, and new columns that are matched by name.
import { expect, test } from 'vitest';
import { designForFit, designForPrediction } from '../../native-workers/data/design/inputs.ts';
import { joinNewRows } from '../../native-workers/data/design/join.ts';
import { toRows } from '../../native-workers/linalg/matrix.ts';
import { ols } from '../../native-workers/methods/least-squares/ols.ts';
import { datasetsInRowOrder } from '../../src-shared/row-columns.ts';
import { read } from '../support/files.js';

const X = 'id,dose\na,1\nb,2\nc,3\nd,4\ne,5\n';
const Y = 'sample,growth\nd,40\nz,99\nb,20\na,10\nc,30\n';
const input = async (text, name, { key, columns, ...settings } = {}) => ({
  dataset: await read(text, settings, name),
  key,
  columns,
});
const design = async (x, y, study) =>
  designForFit(ols.info, { x: await input(x[0], 'x.csv', x[1]), y: await input(y[0], 'y.csv', y[1]) }, study);
const pairs = ({ inputs }) =>
  toRows(inputs.x.matrix).map((row, i) => [...row, ...toRows(inputs.y.matrix)[i]].join());

test('rows are matched by their keys, and keep the numbers that they have in the table of y', async () => {
  const joined = await design([X, { key: 'id' }], [Y, { key: 'sample' }]);
  expect(pairs(joined)).toEqual(['4,40', '2,20', '1,10', '3,30']);
  expect([joined.rows, joined.settled.leftOut]).toEqual([[0, 2, 3, 4], 0]);
  expect(joined.warnings).toEqual([
    expect.stringMatching(/^x.csv: 1 row has no match.*"e"/),
    expect.stringMatching(/^y.csv: 1 row has no match.*"z"/),
  ]);
  const inputs = { x: { dataset: 'x', key: 'id' }, y: { dataset: 'y', key: 'sample' } };
  expect(datasetsInRowOrder({ inputs }, [{ id: 'x' }, { id: 'y' }])).toEqual([{ id: 'y' }]);
});

test('a space that does not break matches an ordinary one', async () => {
  const joined = await design(
    [X.replace('a,', 'a\u00a01,'), { key: 'id' }],
    [Y.replace('a,', 'a 1,'), { key: 'sample' }],
  );
  expect(pairs(joined)).toContain('1,10');
});

test('filters, transforms, labels and exclusions follow the matched rows', async () => {
  const recipe = [
    { step: 'filter', column: 'dose', is: '>', value: '1' },
    { step: 'compute', name: 'twice', formula: '2 * dose' },
  ];
  const rows = { label: 'id', exclude: ['b'] };
  const joined = await design([X, { key: 'id', recipe, columns: ['twice'] }], [Y, { key: 'sample' }], {
    rows,
  });
  expect([pairs(joined), joined.inputs.x.rowLabels]).toEqual([
    ['8,40', '6,30'],
    ['d', 'c'],
  ]);
});

test('the names in the first row of a transposed table are its key', async () => {
  const joined = await design(
    ['nm,a,b,c,d\n900,1,2,3,4', { transpose: true, key: 'row' }],
    [Y, { key: 'sample' }],
  );
  expect(pairs(joined)).toEqual(['4,40', '2,20', '1,10', '3,30']);
});

test.each([
  [{ key: 'id' }, `${Y}b,21`, { key: 'sample' }, '"b" in rows 3 and 6'],
  [{ key: 'id' }, Y, {}, 'y.csv has none'],
  [{ key: 'id' }, Y, { key: 'id' }, 'y.csv has no column "id"'],
  [{ key: 'id' }, Y, { key: 'growth' }, 'No label is in every key'],
  [{ columns: ['dose'] }, Y, { columns: ['growth'] }, 'same order'],
])('%j with %j and %j is refused', async (x, text, y, words) => {
  await expect(design([X, x], [text, y])).rejects.toThrow(words);
});

test('numbers that identify rows must be in one order too', async () => {
  const x = ['id,dose\n1,1.5\n2,2.5\n3,4.5', { columns: ['dose'] }];
  await expect(design(x, ['id,y\n3,3\n1,1\n2,2', { columns: ['y'] }])).rejects.toThrow('same order');
  expect(pairs(await design(x, ['rank,y\n3,3\n1,1\n2,2', { columns: ['y'] }]))).toEqual([
    '1.5,3',
    '2.5,1',
    '4.5,2',
  ]);
});

test('new rows follow the order of x', async () => {
  const { y } = joinNewRows({
    y: await input(Y, 'y', { key: 'sample' }),
    x: await input(X, 'x', { key: 'id' }),
  });
  expect([...y.dataset.columns[1].values]).toEqual([10, 20, 30, 40, NaN]);
});

test('wavelengths are found however they are spelt, and are never used backwards', async () => {
  const { codings } = await design(['1100,1102\n1,2\n3,5\n4,4', { header: true }], ['y\n1\n2\n3']);
  const predicted = async (text) =>
    toRows(
      designForPrediction(ols.info, codings, { x: await input(text, 'new.csv', { header: true }) }).inputs.x
        .matrix,
    );
  expect(await predicted('1102.0,1100.0\n7,8')).toEqual([[8, 7]]);
  expect(await predicted('1102,0;1100,0\n7;8')).toEqual([[8, 7]]);
  await expect(predicted('1102.3,1100.3\n7,8')).rejects.toThrow('run from 1102.3 to 1100.3');
});

test('a Savitzky-Golay filter across a gap is pointed out', async () => {
  const settings = {
    header: true,
    recipe: [{ step: 'savitzky-golay', window: 3, degree: 1, derivative: 0 }],
  };
  const warnings = async (names) =>
    (await design([`${names}\n1,2,3,5\n3,5,1,1\n4,4,2,9`, settings], ['y\n1\n2\n3'])).warnings.join();
  expect(await warnings('900,902,950,952')).toContain('gap between 902 and 950');
  expect(await warnings('900,902,904.1,906.3')).not.toContain('gap');
});

test('a response of TRUE and FALSE is refused with its remedy', async () => {
  const [x, y] = [['a\n1\n2\n3'], 'y\nTRUE\nFALSE\nTRUE'];
  await expect(design(x, [y])).rejects.toThrow('"type": "numeric"');
  expect(pairs(await design(x, [y, { variables: { y: { type: 'numeric' } } }]))).toEqual([
    '1,1',
    '2,0',
    '3,1',
  ]);
});
