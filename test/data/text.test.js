import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parsePlainNumber } from '../../native-workers/data/delimited/plain-number.ts';
import { remarksOn } from '../../native-workers/data/inspect.ts';
import { typeOf } from '../../src-shared/dataset.ts';
import { columnOf, contents, problems, read } from '../support/files.js';

const CLEAN = 'dosé,mass,site\n0.5,2249.1,north\n-1,NA,east\n';
const EXPECTED = { dosé: ['0.5', '-1'], mass: ['2249.1', null], site: ['north', 'east'] };

/** A file with these cells in its column "a". */
const withCells = (cells, settings) =>
  read(['a\tb', ...cells.map((cell, i) => `${cell}\t${i}`)].join('\n'), settings);
const remarks = (dataset) => remarksOn(dataset.columns, dataset);

test.each(
  Object.entries({
    'as it is': CLEAN,
    gzipped: gzipSync(CLEAN),
    'with a byte-order mark and Windows line ends': `\uFEFF${CLEAN.replaceAll('\n', '\r\n')}`,
    'with old Mac line ends': CLEAN.replaceAll('\n', '\r'),
    'in UTF-16 with tabs': Buffer.from(`\uFEFF${CLEAN.replaceAll(',', '\t')}`, 'utf16le'),
    'in big-endian UTF-16 without a mark': Buffer.from(CLEAN, 'utf16le').swap16(),
    'in a legacy code page': Buffer.from(CLEAN, 'latin1'),
    'with decimal commas and grouping': 'dosé;mass;site\n0,5;2.249,1;north\n−1;;east',
    'with quoted thousands': CLEAN.replace('2249.1', '"2,249.1"'),
    'with narrow spaces in thousands': CLEAN.replace('2249.1', '2\u202f249.1'),
    'with percent signs': CLEAN.replace('0.5', '50%').replace('-1', '-100 %'),
    'with exponents': CLEAN.replace('0.5', '+5.0E-01'),
    'with a dash for missing': CLEAN.replace('NA', '-'),
    'under a sep= line': `sep=|\n${CLEAN.replaceAll(',', '|')}`,
    'under a title, among empty rows': `Pilot runs,,\n,,\n${CLEAN},,\n\n`,
    'under titles without delimiters': `"Pilot" runs\nMarch 2024\nLab 3\n${CLEAN.replaceAll(',', ';')}`,
    'among comments': `# made by a, b, c, d\n${CLEAN.replace('\n-1', '\n# paused\n-1')}`,
    'with its names in a comment': `# ${CLEAN}`,
    'above a total and a note': `${CLEAN}-0.5,2249.1,\nSource: our lab\n`.replace('-0.5', 'Total'),
    'with empty columns': CLEAN.replaceAll(',', ',,').replace(/^(?=.)/gm, ','),
    'with spaces around cells': CLEAN.replaceAll(',', ' , '),
    'with trailing delimiters': CLEAN.replaceAll('\n', ',\n'),
    'with a delimiter after the names alone': CLEAN.replace('\n', ',\n'),
    'in aligned columns': 'dosé   mass    site\n 0.5   2249.1  north\n-1     NA      east\n',
    'in aligned columns with a gap': 'dosé   mass    site\n 0.5   2249.1  north\n-1             east\n',
  }),
)('a table reads the same %s', async (_form, text) => {
  const dataset = await read(text);
  expect(contents(dataset)).toEqual(EXPECTED);
  expect(problems(dataset)).toEqual([]);
  expect(contents(await read(text, dataset.settings))).toEqual(EXPECTED);
});

describe('numbers', () => {
  test('any table of floats survives being written and read', async () => {
    const float = fc.double({ noNaN: true, noDefaultInfinity: true });
    await fc.assert(
      fc.asyncProperty(fc.array(fc.tuple(float, float), { minLength: 1 }), async (table) => {
        const { columns } = await read(['a,b', ...table.map((row) => row.join())].join('\n'));
        expect(columns.map(({ values }) => [...values])).toEqual(
          [0, 1].map((j) => table.map((row) => row[j] + 0)),
        );
      }),
    );
  });

  test('the quick parser rounds exactly as the language does', () => {
    fc.assert(
      fc.property(fc.stringMatching(/^[+-]?\d{1,12}\.\d{0,12}([eE][+-]?\d{1,2})?$/), (text) => {
        expect(parsePlainNumber(Buffer.from(text), 0, text.length, '.'.charCodeAt(0))).toBe(Number(text));
      }),
      { numRuns: 5000 },
    );
  });

  test('one column keeps its decimal commas and its gaps', async () => {
    expect(contents(await read('dose\n0,435\n\n1,5\n'))).toEqual({ dose: ['0.435', null, '1.5'] });
  });

  test('one cell settles the decimal mark for every column', async () => {
    expect(contents(await read('a;b\n1,234;1\n5,678;0,5'))).toEqual({
      a: ['1.234', '5.678'],
      b: ['1', '0.5'],
    });
    expect(contents(await read('a;b\n1,234;1\n5,678;0.5')).a).toEqual(['1234', '5678']);
  });

  test.each([
    ['no cell settles it', 'a\tb\n1,234\t1\n5,678\t2'],
    ['other columns disagree', 'a\tb\tc\n1,234\t0.5\t0,5\n5,678\t1.5\t1'],
  ])('"1,234" is not guessed at when %s', async (_why, text) => {
    expect(columnOf(await read(text), 'a').problem).toContain('"1,234"');
    expect(columnOf(await read(text, { variables: { a: { type: 'numeric' } } }), 'a').problem).toContain(
      '"1,234"',
    );
    expect(contents(await read(text, { decimal: ',' })).a).toEqual(['1.234', '5.678']);
    expect(contents(await read(text, { decimal: '.' })).a).toEqual(['1234', '5678']);
  });

  test.each([
    [['0.3', '<0.05', '0.4'], 'row 2 has "<0.05"'],
    [['<0.05', '<0.05', '<0.05', '0.4'], 'row 1 (and 2 other rows) has "<0.05"'],
    [['1.5 mg', '2.5 mg', '1.5 mg'], 'has "1.5 mg"'],
    [['1', '#DIV/0!', '2'], 'row 2 has "#DIV/0!"'],
    [['1', 'Inf'], 'infinite in row 2'],
    [['1', '1e999'], 'infinite in row 2'],
    [['50', '25%'], '"25%" in row 2, but other numbers without that sign'],
  ])('%j is reported, not turned into categories', async (cells, message) => {
    const [column] = (await withCells(cells)).columns;
    expect(column.problem).toContain(message);
    expect(column.levels).toBeUndefined();
  });

  test('"1.234" is a decimal with a notice, but is not guessed at between semicolons', async () => {
    const dataset = await withCells(['1.234', '5.678']);
    expect([contents(dataset).a[0], dataset.notices]).toEqual([
      '1.234',
      [expect.stringContaining('separates thousands')],
    ]);
    expect(problems(await read('a;b\n1.234;1'))).toEqual([expect.stringContaining('"1.234"')]);
  });

  test('a number among words is pointed out', async () => {
    expect(remarks(await withCells(['low', '2', 'high', 'low']))).toEqual([
      expect.stringContaining('such as 2'),
    ]);
  });

  test('a stray cell may be declared missing, or a category', async () => {
    const cells = ['0.30', '<0.05', '-99.0'];
    expect(contents(await withCells(cells)).a).toEqual(['0.3', '<0.05', '-99']);
    const declared = await withCells(cells, { missing: ['<0.05', '-99'] });
    expect([contents(declared).a, problems(declared)]).toEqual([['0.3', null, null], []]);
    expect(contents(await withCells(cells, { categorical: ['a'] })).a).toEqual(cells);
  });

  test('an undeclared missing code is pointed out', async () => {
    const cells = [3, 4, 5, 6, -99, 4, 5, 3, 6, 7];
    expect(remarks(await withCells(cells))).toEqual([expect.stringContaining('"a" has the value -99')]);
    expect(remarks(await withCells(cells, { missing: ['-99'] }))).toEqual([]);
    expect(remarks(await withCells(cells.with(0, -70)))).toEqual([]);
  });
});

describe('text', () => {
  test.each([
    ['date', ['2024-01-05', '2024-02-01T10:30:00Z']],
    ['date', ['05.01.2024', '01.02.2024']],
    ['date', ['1/5/24', '5 Feb 2024']],
    ['identifier', ['007', '12']],
    ['identifier', ['12345678901234567891', '12345678901234567892']],
    ['identifier', [...'abcdefghij']],
    ['categorical', ['none', 'low', '1.0', 'high', 'low']],
    ['categorical', ['<18', '18-65', '>65']],
  ])('a column of type %s keeps %j as written', async (type, cells) => {
    const dataset = await withCells(cells);
    expect([typeOf(dataset.columns[0]), contents(dataset).a, problems(dataset)]).toEqual([type, cells, []]);
  });

  test('a guessed type can be changed, and numbers as categories keep their order', async () => {
    const as = (type) => withCells(['010', '002'], { variables: { a: { type } } });
    expect(contents(await as('numeric')).a).toEqual(['10', '2']);
    expect((await withCells([10, 2], { categorical: ['a'] })).columns[0].levels).toEqual(['2', '10']);
    expect(typeOf((await as('categorical')).columns[0])).toBe('categorical');
  });

  test.each(['North', 'north.', 'ｎｏｒｔｈ', 'northÿ', 'nor th'])(
    '"%s" beside "north" is pointed out',
    async (twin) => {
      const [remark] = remarks(await withCells(['north', twin, 'east', 'north']));
      expect(remark).toContain(`"${twin}"`);
      expect(remark).toContain('as separate categories');
    },
  );

  test('an accent is the same however it is encoded', async () => {
    expect((await withCells(['e\u0301', 'a', 'é', 'e\u0301'])).columns[0].levels).toEqual(['a', 'é']);
  });

  test('labels that differ in a sign or a digit are not', async () => {
    expect(remarks(await withCells(['A+', 'A-', 'A', 'v1.2', 'v12', '北', '南', 'A']))).toEqual([]);
  });

  test('quoted cells hold delimiters, quotation marks and line ends', async () => {
    const cell = fc.stringMatching(/^x[a-c",;\n ]{0,6}x$/);
    await fc.assert(
      fc.asyncProperty(fc.array(cell, { minLength: 1 }), async (cells) => {
        const lines = cells.map((text, i) => `"${text.replaceAll('"', '""')}",${i}`);
        expect(contents(await read(['a,b', ...lines].join('\n'))).a).toEqual(cells);
      }),
    );
  });
});

describe('the first row', () => {
  test('numbers are data unless they are declared names, or run in equal steps', async () => {
    expect((await read('1,2\n3,4')).notices[0]).toContain('read as data');
    expect(contents(await read('1,2\n3,4'))).toEqual({ V1: ['1', '3'], V2: ['2', '4'] });
    expect(contents(await read('900,902\n3,4', { header: true }))).toEqual({ 900: ['3'], 902: ['4'] });
    const spectra = await read('id,900,902,904,906,908\na,3,1,4,1,5');
    expect([spectra.rows, spectra.notices]).toEqual([1, [expect.stringContaining('equal steps')]]);
  });

  test.each([
    ['a,a\nr1,1,2\nr2,3,4', ['row', 'a', 'a_2']],
    ['"a" "b"\n"1" 0.5 "x \\"y\\""\n"2" 1.5 "z"', ['row', 'a', 'b']],
    ['"a"\n"1" 0.5\n"2" 1.5', ['row', 'a']],
    [',a\n0,0.5\n1,1.5', ['row', 'a']],
    [',a,,b\n0.5,1,2,3\n1.5,4,5,6', ['V1', 'a', 'V3', 'b']],
  ])('%j has the columns %j', async (text, names) => {
    const dataset = await read(text);
    expect([Object.keys(contents(dataset)), dataset.rows]).toEqual([names, 2]);
  });

  test('what is skipped is reported, and can be kept', async () => {
    const text = 'Pilot runs\nsite,a,b\nx,1,2\ny,3,4\nTotal,4,6';
    expect((await read(text)).notices).toEqual([
      expect.stringContaining('1 line above'),
      expect.stringContaining('1 line below'),
    ]);
    expect((await read('a,b\n1,2\n,\n3,4\n,')).notices).toEqual([
      '1 empty row within the table was skipped.',
    ]);
    expect(contents(await read(text, { skipEnd: 0 })).site).toEqual(['x', 'y', 'Total']);
    expect((await read('site,a,b\nmean,1,2\nmax,3,4\nmean,4,6')).rows).toBe(3);
  });
});

test.each([
  ['a,b,c\n1,2,3\n4,5\n6,7,8', 'Line 3 of runs.csv has 2 cells'],
  ['a,b,c\n1,2,3\n4,5,6\n7,8', 'Line 4 of runs.csv has 2 cells'],
  ['a,b,c\n1,"x\ny",3\n4,5,6\n7,8,9,10\n1,2,3', 'Line 5 of runs.csv has 4 cells'],
  ['a  b  c\n1  2  3\n4  5  6\n7 8\n1  2  3', 'Line 4 of runs.csv has 2 cells'],
  ['a,b\n1,2\n3,4\n5,"6\n7,8', 'Line 4 of runs.csv has a quotation mark'],
  ['a,b\n', 'runs.csv has no rows'],
  ['', 'runs.csv has no rows'],
  ['\x01\x02\0\x03abcdefgh', 'runs.csv is not in a format'],
  ['<html><table>', 'runs.csv is a web page'],
])('%j is refused by name', async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});
