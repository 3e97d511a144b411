// Tables as laboratories lay them out: headers of several rows, samples in columns, summaries and comments.
import { describe, expect, test } from 'vitest';
import { decodeLabel } from '../../native-workers/data/delimited/decode.ts';
import { openInMemory } from '../../native-workers/data/in-memory.ts';
import { readPart } from '../../native-workers/data/read-file.ts';
import { Random } from '../../native-workers/resample/random.ts';
import { columnOf, contents, problems, read, readFixture, workbook } from '../support/files.js';

const csv = (rows) => rows.map((row) => row.join()).join('\n');
const NAMES = ['id', 'dose', 'mass'];
const ROWS = [
  ['S1', 14.06, 7.22],
  ['S2', 12.9, 5.23],
  ['S3', 19.12, 6.93],
  ['S4', 7.08, 4.72],
  ['S5', 10.38, 1.45],
  ['S6', 23.37, 3.36],
];
const CLEAN = Object.fromEntries(NAMES.map((name, j) => [name, ROWS.map((row) => String(row[j]))]));
const flipped = (rows) => rows[0].map((_, j) => rows.map((row) => row[j]));
const FORMS = {
  text: csv,
  workbook: (rows) => workbook({ Runs: rows.map((row) => row.map((cell) => (cell === '' ? null : cell))) }),
};

describe.each(Object.entries(FORMS))('in a %s', (_form, write) => {
  test.each([
    [
      'a block of statistics',
      [
        NAMES,
        ...ROWS,
        ['Mean', 14.485, 4.818],
        ['SD', 5.91, 2.19],
        ['Min', 7.08, 1.45],
        ['Max', 23.37, 7.22],
        ['n', 6, 6],
      ],
      /summar/,
    ],
    ['a sum without a label', [NAMES, ...ROWS, ['', 86.91, 28.91]], /summary/],
    ['a sum under a word that we do not know', [NAMES, ...ROWS, ['Yhteensä', 86.91, 28.91]], /summary/],
    [
      'subtotals',
      [
        NAMES,
        ...ROWS.slice(0, 3),
        ['A Total', 46.08, 19.38],
        ...ROWS.slice(3),
        ['B Total', 40.83, 9.53],
        ['Grand Total', 86.91, 28.91],
      ],
      /summar/,
    ],
    [
      'means of groups',
      [NAMES, ...ROWS.slice(0, 3), ['Mean', 15.36, 6.46], ...ROWS.slice(3), ['Mean', 13.61, 3.18]],
      /summar/,
    ],
    ['a row that is commented out', [NAMES, ROWS[0], ['# S9', 1, 2], ...ROWS.slice(1)], /comment/],
    [
      'settings above',
      [['Instrument', 'XR-2', 'routine'], ['Scans', 32, 'fast'], ['', '', ''], NAMES, ...ROWS],
      /settings/,
    ],
  ])('%s is left out with a notice', async (_what, rows, notice) => {
    const dataset = await read(write(rows));
    expect(contents(dataset)).toEqual(CLEAN);
    expect(dataset.notices.join()).toMatch(notice);
    expect(contents(await read(write(rows), dataset.settings))).toEqual(CLEAN);
  });

  test('summaries and comments can be kept', async () => {
    const file = write([NAMES, ['# S9', 0, 0], ...ROWS, ['Total', 86.91, 28.91]]);
    expect((await read(file, { keepComments: true })).rows).toBe(7);
    expect((await read(file, { keepComments: true, keepSummaryRows: true })).rows).toBe(8);
  });

  test('units are no data, and are pointed out when they are taken for it', async () => {
    const file = write([['Pilot', '', ''], NAMES, ['', 'mg', 'kg'], ...ROWS]);
    expect(contents(await read(file, { headerRows: 2 }))).toEqual(CLEAN);
    expect(problems(await read(file))[0]).toContain('"headerRows"');
    expect((await read(write([NAMES, ...ROWS]), { headerRows: 2 })).notices[0]).toContain('holds numbers');
  });

  test.each([
    [
      ['id', 'Before', '', 'After', ''],
      ['', 'a', 'b', 'a', 'b'],
    ],
    [
      ['', 'Before', '', 'After', ''],
      ['id', 'a', 'b', 'a', 'b'],
    ],
    [
      ['id', 'Before', 'Before', 'After', 'After'],
      ['id', 'a', 'b', 'a', 'b'],
    ],
  ])('groups of names %j are joined to those below', async (first, second) => {
    const dataset = await read(write([first, second, ...ROWS.map((row) => [...row, 1, 2])]), {
      headerRows: 2,
    });
    expect(Object.keys(contents(dataset))).toEqual(['id', 'Before_a', 'Before_b', 'After_a', 'After_b']);
    expect(dataset.rows).toBe(6);
  });

  test('a column after groups that repeat their labels belongs to none', async () => {
    const namesOf = async (...header) =>
      Object.keys(
        contents(await read(write([...header, ...ROWS.map((row) => [...row, 1, 2, 3])]), { headerRows: 2 })),
      );
    const first = ['id', 'Before', '', 'After', '', ''];
    expect((await namesOf(first, ['', 'a', 'b', 'a', 'b', 'age'])).slice(3)).toEqual([
      'After_a',
      'After_b',
      'age',
    ]);
    expect((await namesOf(first, ['', 'a', 'b', 'c', 'd', 'e'])).slice(3)).toEqual([
      'After_c',
      'After_d',
      'After_e',
    ]);
  });

  test('a transposed table gets its types afterwards, and loses its column of means', async () => {
    const rows = [NAMES, ...ROWS, ['Mean', 14.485, 4.818]].map((row, i) => [
      ...row,
      ['site', 'a', 'b', 'a', 'b', 'a', 'b', ''][i],
    ]);
    const { id, ...numbers } = CLEAN;
    const dataset = await read(write(flipped(rows)), { transpose: true });
    expect(contents(dataset)).toEqual({ row: id, ...numbers, site: ['a', 'b', 'a', 'b', 'a', 'b'] });
    expect(columnOf(dataset, 'row').kind).toBe('row names');
  });
});

describe('an ordinary last row is never taken for a total', () => {
  test.each([
    ['equal steps', (i) => i],
    ['doublings', (i) => 2 ** Math.max(i - 1, 0)],
  ])('nor is a term of a series of %s that is the sum of those before', async (_, term) => {
    for (const rows of [4, 30]) {
      const table = Array.from({ length: rows }, (_, i) => [term(i) / 3, term(i) * 0.123, -term(i) / 7]);
      expect((await read(csv([NAMES, ...table]))).rows).toBe(rows);
    }
  });

  test('in random tables of few digits, with and without labels', async () => {
    const random = Random.fromSeed(1);
    for (let run = 0; run < 600; run++) {
      const [rows, columns, top, unit] = [
        4 + (run % 17),
        1 + (run % 4),
        [2, 5, 10, 100, 1000][run % 5],
        [1, 10, 100][run % 3],
      ];
      const table = Array.from({ length: rows }, (_, i) => [
        ...(run % 7 < 3 ? [`s${i}`] : []),
        ...Array.from({ length: columns }, () => Math.floor(top * random.uniform()) / unit),
      ]);
      const text = csv([table[0].map((_, j) => `v${j}`), ...table]);
      expect((await read(text)).rows, text).toBe(rows);
    }
  });

  const random = Random.fromSeed(2);
  const table = (rows, columns, cell) =>
    Array.from({ length: rows }, (_, i) => Array.from({ length: columns }, (_, j) => cell(i, j)));
  const perRow = (rows, draw) => Array.from({ length: rows }, draw);
  const KINDS = {
    'small counts': (n, p) => table(n, p, () => random.integer(4)),
    'skewed counts': (n, p) => {
      const sizes = perRow(n, () => Math.exp(1.5 * random.normal()));
      return table(n, p, (i) => Math.round(sizes[i] * (2 + random.uniform())));
    },
    'cumulative series': (n, p) => {
      const totals = Array(p).fill(0);
      return table(n, p, (_, j) => (totals[j] += random.integer(6)));
    },
    compositions: (n, p) =>
      table(n, p + 1, () => random.uniform()).map((row) =>
        row.map((part) => Math.round((100 * part) / row.reduce((a, b) => a + b))),
      ),
    'proportional columns': (n, p) => {
      const amounts = perRow(n, () => random.integer(10));
      return table(n, p, (i, j) => (amounts[i] * (871 + 33 * j)) / 100);
    },
    'spectra of few digits': (n) => {
      const levels = perRow(n, () => random.normal());
      return table(n, 30, (i, j) => (1 + 0.02 * levels[i] * (1 + j / 30)).toFixed(3));
    },
    'mixtures with their centroid': (n, p) => [
      ...table(p + 2, p + 2, (i, j) => Number(i === j)),
      Array(p + 2).fill((1 / (p + 2)).toFixed(n)),
    ],
  };
  test.each(Object.keys(KINDS))('in random tables of %s', async (kind) => {
    for (let run = 0; run < 150; run++) {
      const rows = KINDS[kind](4 + (run % 11), 1 + (run % 7));
      const text = csv([rows[0].map((_, j) => `v${j}`), ...rows]);
      expect((await read(text)).rows, text).toBe(rows.length);
    }
  });

  const design = [100.25, 150.25, 200.25].flatMap((a) => [10.125, 30.125].map((b) => [a, b, a * 10 + b]));
  test.each([
    ['the centre point of a design', [...design, [150.25, 20.125, 1522.625]]],
    ['a series of doublings', [1, 2, 4, 8, 16, 32, 64, 128].map((k) => [k / 8, k * 1.5, k])],
    ['a person called Max', [...ROWS, ['Max', 23.37, 2]]],
    ['South Dakota', [...ROWS, ['SD', 11, 2]]],
    [
      'the rating "Average"',
      [
        ['Good', 1, 5],
        ['Average', 4, 4],
        ['Poor', 2, 1],
        ['Good', 5, 2],
        ['Average', 3, 3],
      ],
    ],
    ['the label #12', [...ROWS, ['#12', 1, 2]]],
  ])('nor is %s', async (_what, rows) => {
    expect((await read(csv([NAMES, ...rows]))).rows).toBe(rows.length);
  });
});

describe('spellings', () => {
  const body = ROWS.map(([, a, b]) => [a, b, a + 0.5]);
  test.each([
    [[0, 1, 2], true],
    [[1111.1, 1194, 1290.3], true],
    [[5.5, 6.1, 11.2], false],
    [[1111.1, 1294, 1290.3], false],
  ])('whether %j is names', async (first, header) => {
    expect((await read(csv([first, ...body]))).settings.header).toBe(header);
  });

  test('a quoted "NA" is a category among quoted text, and missing among numbers', async () => {
    const text = '"region","x"\n"EU",1\n"NA","NA"\nNA,3\n';
    expect(contents(await read(text))).toEqual({ region: ['EU', 'NA', null], x: ['1', null, '3'] });
    expect(contents(await read(text, { missing: ['NA'] })).region).toEqual(['EU', null, null]);
    const allQuoted = await read('"region","x"\n"EU","1"\n"NA","2"\n');
    expect([contents(allQuoted).region, allQuoted.columns[0].note]).toEqual([
      ['EU', null],
      expect.stringContaining('"NA"'),
    ]);
  });

  test('Fortran exponents are numbers, and labels like them are not', async () => {
    expect(contents(await read('a,b\n5.09D+00,2011D2\n-1.5d-02,2011D3'))).toEqual({
      a: ['5.09', '-0.015'],
      b: ['2011D2', '2011D3'],
    });
  });

  test('a quotation mark may start a cell between tabs', async () => {
    expect(contents(await read('q\tx\n"A" grade\t1\nB\t2')).q).toEqual(['"A" grade', 'B']);
  });

  test.each([
    ['bcc1c1bf2cd6cac1bf', ['剂量', '质量']],
    ['beafb6712cbde8b671', ['劑量', '質量']],
    ['835483938376838b2c8f6482b3', ['サンプル', '重さ']],
    ['bfebb7ae2cb9abb0d4', ['용량', '무게']],
    ['4772f6df652c80', ['Größe', '€']],
    ['c4eee7e02cccE0f1f1e0', ['Äîçà', 'Ìàññà']],
  ])('the bytes %s are the names %j', async (hex, names) => {
    const dataset = await read(Buffer.concat([Buffer.from(hex, 'hex'), Buffer.from('\n1,2\n')]));
    expect(Object.keys(contents(dataset))).toEqual(names);
    expect(dataset.notices[0]).toContain('set the encoding');
  });

  test('Windows-1252 has its own signs where Latin-1 has control codes', () => {
    expect(decodeLabel(Buffer.from('80858a8c8e91969c9f', 'hex'))).toBe('€…ŠŒŽ‘–œŸ');
  });

  test('a series matrix is the table between its remarks', async () => {
    const text =
      '!Series_title\t"a, b"\n!Sample_title\t"x"\t"y"\n!series_matrix_table_begin\n"ID_REF"\t"G1"\t"G2"\n"1_at"\t1.5\tnull\n!series_matrix_table_end\n';
    expect(contents(await read(text, { transpose: true }))).toEqual({
      row: ['G1', 'G2'],
      '1_at': ['1.5', null],
    });
  });

  test('a range of columns shares its settings', async () => {
    const dataset = await read('a,b,c\n1,9,9\n9,2,3', { variables: { 'a..b': { missing: ['9'] } } });
    expect(contents(dataset)).toEqual({ a: ['1', null], b: [null, '2'], c: ['9', '3'] });
  });
});

describe('a setting that cannot apply is refused', () => {
  test.each([
    ['runs-gzip.rds', { observationAxis: 2 }, '"transpose"'],
    ['runs-gzip.rds', { transpose: true }, '"site" holds more than numbers'],
    ['runs-gzip.rds', { header: false }, '"header"'],
    ['survey.sav', { headerRows: 2 }, '"headerRows"'],
    ['survey.sav', { skip: 1 }, '"skip"'],
    ['formula.xlsx', { delimiter: ';' }, '"delimiter"'],
    ['formula.xlsx', { header: false, headerRows: 2 }, '"headerRows"'],
    ['arrays.npz', { object: 'cube', transpose: true }, '"observationAxis"'],
  ])('%s with %j', async (name, settings, words) => {
    await expect(readFixture(name, settings)).rejects.toThrow(words);
  });

  test.each(Object.entries({ transpose: true, headerRows: 2, keepSummaryRows: true, keepComments: true }))(
    '%s for data in memory',
    async (key, value) => {
      const file = openInMemory({ columns: [['a', [1, 2]]] });
      await expect(readPart(file, 'x', { [key]: value })).rejects.toThrow(`"${key}" says how to read a file`);
    },
  );
});
