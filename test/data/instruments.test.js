// The formats of statistical packages, instruments and scanners, and stacks of files.
import { mkdirSync, writeFileSync } from 'node:fs';
import { afterAll, describe, expect, test } from 'vitest';
import { unpackSasBinary, unpackSasCharacters } from '../../native-workers/data/formats/unpack.ts';
import { readDataFile } from '../../native-workers/data/read-file.ts';
import { columnOf, contents, fixture, read, readFixture, workbook } from '../support/files.js';
import { npyBytes } from '../support/npy.js';
import { makeFolder } from '../support/program.js';
import { jcampBlock, spcBytes } from '../support/spectra.js';

const rowOf = ({ columns }, row) => columns.map(({ values }) => values[row]);
const counting = (length, first = 0, step = 1) => Array.from({ length }, (_, k) => first + step * k);
const TRIAL = {
  dose: ['0.435', null, '-1.5', '2249.125'],
  arm: ['2', '1', null, '2'],
  note: ['é', 'b', null, 'longer than eight'],
  day: ['2024-02-28', '2024-02-29', '2024-03-01', '2024-03-02'],
};

test.each([8, 12, 13, 14, 15, 'strl'])(
  'Stata %s, with labels in the order of their codes',
  async (version) => {
    const dataset = await readFixture(`trial-${version}.dta`);
    expect(contents(dataset)).toEqual({ ...TRIAL, arm: ['high', 'placebo', null, 'high'] });
    expect(columnOf(dataset, 'arm').levels).toEqual(['placebo', 'high']);
  },
);

test.each(['trial-5.xpt', 'trial-8.xpt', 'trial.sas7bdat.gz'])('SAS: %s', async (name) => {
  expect(contents(await readFixture(name))).toEqual(TRIAL);
});

test.each([
  [unpackSasCharacters, '816162c163e0d0', 'abcccc  @@'],
  [unpackSasBinary, '18006162634000017a', 'abcabcazzzz'],
])('packed rows of SAS', (unpack, hex, text) => {
  const output = Buffer.alloc(text.length);
  unpack(Buffer.from(hex, 'hex'), output, 'a');
  expect(output.toString()).toBe(text);
  expect(() => unpack(Buffer.from(hex, 'hex'), output.subarray(1), 'a')).toThrow('damaged');
});

test('times say that they are seconds', async () => {
  const [start] = (await readFixture('times.sav')).columns;
  expect([start.values[0], start.note]).toEqual([37800, expect.stringContaining('seconds')]);
});

test.each([
  ['classes.rds', ''],
  ['classes-text.rds', ''],
  ['classes-hex.RData', 'objects$'],
])('R: %s', async (name, prefix) => {
  const object = (key, settings) => readFixture(name, { object: prefix + key, ...settings });
  const tensor = await object('tensor', { observationAxis: 3 });
  expect([tensor.rows, tensor.shape, rowOf(tensor, 1)]).toEqual([4, [2, 3], [6, 8, 10, 7, 9, 11]]);
  for (const key of ['columns', 'rows', 'triplets']) {
    expect(contents(await object(key))).toEqual({ a: ['0', '3', '0'], b: ['2', '0', '0.5'] });
  }
  expect(contents(await object('symmetric'))).toEqual({ V1: ['1', '2'], V2: ['2', '3'] });
  expect(contents(await object('frame'))).toEqual({
    x: ['0.1', null, '-Infinity'],
    s: ['a b', 'é\\"', null],
  });
});

test('MATLAB 7.3 has the objects of version 7, and HDF5 its paths', async () => {
  const object = (key) => readFixture('arrays-v73.mat.gz', { object: key });
  for (const key of ['cube', 'sparse']) {
    expect(contents(await object(key))).toEqual(
      contents(await readFixture('arrays-v7.mat', { object: key })),
    );
  }
  expect(contents(await object('study.inner'))).toEqual({ V1: ['1', '3'], V2: ['-2', '4'] });
  expect(contents(await object('labels'))).toEqual({ V1: ['b', 'é'] });
  await expect(object('vast')).rejects.toThrow('the limit is');
  expect(rowOf(await readFixture('arrays.h5.gz', { object: 'scan/cube' }), 1)).toEqual(counting(12, 12));
  expect(rowOf(await readFixture('object.mat', { object: 'spectra.data' }), 1)).toEqual(counting(4, 4));
});

test.each([1, 2])('NIfTI-%d counts its last axis, and is scaled', async (version) => {
  const dataset = await readFixture(`volumes-${version}.nii`);
  expect([dataset.rows, dataset.shape, rowOf(dataset, 1)]).toEqual([2, [2, 3, 2], counting(12, 10.5)]);
});

test.each(['lz4', 'zstd'])('Feather with %s', async (codec) => {
  const dataset = await readFixture(`runs-${codec}.feather`);
  const three = {
    dose: ['0.435', null, '-1.5'],
    arm: ['high', 'placebo', null],
    'band.1': ['1.5', '3.5', null],
    'band.2': ['2.5', '4.5', null],
    day: Array(3).fill('2024-02-29'),
  };
  expect(contents(dataset)).toEqual(
    Object.fromEntries(Object.entries(three).map(([name, cells]) => [name, Array(30).fill(cells).flat()])),
  );
  expect(columnOf(dataset, 'arm').levels).toEqual(['placebo', 'high']);
});

test('images keep their stored values', async () => {
  for (const name of ['grey.png', 'grey.tif']) {
    const image = await readFixture(name);
    expect([image.shape, rowOf(image, 0)]).toEqual([
      [2, 3],
      [0, 1, 2, 300, 400, 65535],
    ]);
  }
  const colour = await readFixture('colour.png');
  expect([colour.shape, rowOf(colour, 0)]).toEqual([[2, 3, 3], counting(24).filter((k) => k % 4 < 3)]);
});

describe('spectra', () => {
  test('each block of JCAMP-DX is a row, in plain or packed digits', async () => {
    const text = `##TITLE=all\n##JCAMP-DX=4.24\n##DATA TYPE=LINK\n${jcampBlock('a', '900 2 4 6')}${jcampBlock('b', '900BJT')}##END=\n`;
    expect(contents(await read(text))).toEqual({
      row: ['a', 'b'],
      900: ['1', '1'],
      902: ['2', '1.5'],
      904: ['3', '2'],
    });
    await expect(read(text.slice(0, -20))).rejects.toThrow('cut short');
    await expect(read(jcampBlock('a', '900 2 4'))).rejects.toThrow('should have 3 points');
  });

  const values = async (...file) => rowOf(await read(...file), 0).slice(1);
  const withRecords = (records, line = '900 2 4 6') =>
    jcampBlock('a', line).replace('##XYDATA', `${records}\n$&`);

  test('comments in JCAMP-DX change no number', async () => {
    expect(
      await values(jcampBlock('a', '900 2 $$ start\n 902 4 6').replace(/=[\d.]+$/gm, '$& $$$$ note')),
    ).toEqual([1, 2, 3]);
  });

  test('E is an exponent among plain numbers, and the digit 5 among packed ones', async () => {
    expect(await values(jcampBlock('a', '9.0E+02 2.5e-01-4E+21 6'))).toEqual([0.125, -2e21, 3]);
    expect(await values(jcampBlock('a', '900E0E2e4'))).toEqual([25, 26, -27]);
  });

  test('a first value that the header contradicts is a warning', async () => {
    expect((await read(withRecords('##FIRSTY=1.004'))).notices).toEqual([]);
    expect((await read(withRecords('##FIRSTY=2'))).notices[0]).toContain('is 1, but its header says 2');
  });

  test('the shifts of an NMR spectrum follow its reference', async () => {
    const text = withRecords(
      '##XUNITS=HZ\n##.OBSERVE FREQUENCY=100\n##.SHIFT REFERENCE=(INTERNAL, TMS, 2, 7.5)',
    );
    expect((await read(text)).columns.map(({ name }) => name)).toEqual(['row', '7.48', '7.5', '7.52']);
  });

  test('a single spectrum of SPC has the exponent of the file, and its log is not read', async () => {
    const bytes = spcBytes([-1]).fill(0, 0, 1).fill(5, 513, 514).fill(0x7f, 248, 252);
    expect(await values(bytes, {}, 'a.spc')).toEqual([0.125, 0.0625]);
  });

  test('each spectrum of an SPC file has its own exponent, also where that is 0', async () => {
    const dataset = await read(spcBytes([2, 0]), {}, 'a.spc');
    expect(contents(dataset)).toEqual({ row: ['1', '2'], 900: ['1', '0.25'], 902: ['0.5', '0.125'] });
  });
});

test.each([
  ['volumes-1.nii', (bytes) => bytes.fill(0x7f, 42, 50), 'cut short'],
  ['grey.png', (bytes) => bytes.fill(0x7f, 16, 24), 'the limit is'],
  ['trial-12.dta', (bytes) => bytes.fill(0x7f, 6, 10), 'the limit is'],
  ['a.spc', () => spcBytes([0]).fill(0x7f, 4, 8), 'cut short'],
  ['a.jdx', () => jcampBlock('a', '900BS9999999999'), 'the limit is'],
])('%s cannot claim more than the limits allow', async (name, edit, words) => {
  await expect(read(edit(name.startsWith('a.') ? undefined : fixture(name)), {}, name)).rejects.toThrow(
    words,
  );
});

test.each([
  ['[{"a": 1, "b": 2},\n{"a": 3, "b": 4}]', 'JSON'],
  ['{"a": [1, 2]}', 'JSON'],
  ['[[1,2],\n[3,4]]', 'JSON'],
  [`${'ASCII SPSS PORT FILE'.padEnd(80)}\n1/2/3/`, 'an SPSS portable file'],
  ['@relation runs\n@attribute a numeric\n@data\n1\n2', 'an ARFF file'],
  ['%%MatrixMarket matrix coordinate real general\n2 2 1\n1 1 3', 'a Matrix Market file'],
  ['%PDF-1.4\n1 0 obj', 'a PDF'],
  ['\xff\xd8\xff\xe0', 'a JPEG image'],
])('%j is refused as %s', async (text, what) => {
  await expect(read(Buffer.from(text, 'latin1'))).rejects.toThrow(`runs.csv is ${what}`);
});

test('names in brackets are not JSON', async () => {
  expect(Object.keys(contents(await read('[1],[2]\n1,2\n')))).toEqual(['[1]', '[2]']);
});

describe('stacks', () => {
  const folder = makeFolder();
  afterAll(() => folder.remove());
  let count = 0;
  function stack(files, pattern = '', more = {}) {
    const path = folder.file(`stack${count++}`);
    mkdirSync(path);
    for (const [name, content] of Object.entries(files)) writeFileSync(`${path}/${name}`, content);
    return readDataFile({ path: `${path}/${pattern}`, name: 'runs', settings: {}, ...more });
  }
  const SPECTRA = { 's10.csv': 'nm,A\n904,9\n902,8\n900,7', 's2.csv': '900;1,5\n902;2\n904;3' };
  const STACKED = { row: ['s2', 's10'], 900: ['1.5', '7'], 902: ['2', '8'], 904: ['3', '9'] };

  test('files of two columns are rows, named and ordered by the files', async () => {
    const dataset = await stack({ ...SPECTRA, 'notes.txt': 'hello', '.hidden': '' });
    expect(contents(dataset)).toEqual(STACKED);
    expect(dataset.notices).toEqual([expect.stringContaining('"notes.txt"')]);
    expect(contents(await stack({ ...SPECTRA, 'y.csv': 'y\n1' }, 's*.csv'))).toEqual(STACKED);
  });

  test('images and arrays keep their axes', async () => {
    const images = await stack({ 'a.png': fixture('grey.png'), 'b.png': fixture('grey.png') });
    expect([images.shape, images.observations.labels, rowOf(images, 1)]).toEqual([
      [2, 3],
      ['a', 'b'],
      [0, 1, 2, 300, 400, 65535],
    ]);
    const volumes = await stack({ 'a.nii': fixture('volumes-1.nii'), 'b.nii': fixture('volumes-2.nii') });
    expect([volumes.shape, rowOf(volumes, 1)]).toEqual([[2, 3, 2, 2], counting(24, 10, 0.5)]);
  });

  test.each([
    [{ ...SPECTRA, 's3.csv': '900,1\n903,2\n906,3' }, 's3 has 3 points from 900 to 906'],
    [{ ...SPECTRA, 'y.csv': 'id,y\ns2,1' }, '"id" in y.csv holds text'],
    [
      { 'a.npy': npyBytes([2, 3], counting(6)), 'b.npy': npyBytes([3, 2], counting(6)) },
      'b.npy holds an array of 3 × 2',
    ],
    [{ 'a.csv': '1', 'a.txt': '1' }, 'as many files'],
    [{}, 'no files'],
  ])('files that do not belong together are refused', async (files, words) => {
    await expect(stack(files)).rejects.toThrow(words);
  });

  test('a missing column is refused with the sheet that has it', async () => {
    const book = workbook({ Notes: [['about'], ['pilot']], Runs: [['dose'], [1]] });
    await expect(stack({ 'a.xlsx': book }, 'a.xlsx', { columns: ['dose'] })).rejects.toThrow(
      'the sheet "Runs" has them',
    );
  });
});
