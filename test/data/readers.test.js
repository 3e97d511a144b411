import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readDelimited } from '../../native-workers/data/delimited/read.ts';
import { readNpy } from '../../native-workers/data/npy.ts';
import { cellText } from '../../src-shared/dataset.ts';
import { InputError } from '../../src-shared/errors.ts';
import { npyBytes } from '../support/npy.js';

const read = (text, settings = {}) =>
  readDelimited(typeof text === 'string' ? Buffer.from(text) : text, 'runs.csv', settings);
const contents = ({ columns }) =>
  Object.fromEntries(
    columns.map((column) => [column.name, Array.from(column.values, (value) => cellText(column, value))]),
  );
const problems = ({ columns }) => columns.flatMap(({ problem }) => problem ?? []);

describe('delimited text', () => {
  const CLEAN = 'dosé,mass,site\n0.5,2249.1,north\n-1,NA,east\n';
  const EXPECTED = { dosé: ['0.5', '-1'], mass: ['2249.1', null], site: ['north', 'east'] };

  test.each(
    Object.entries({
      'as it is': CLEAN,
      'with a byte-order mark and Windows line ends': `\uFEFF${CLEAN.replaceAll('\n', '\r\n')}`,
      'in UTF-16 with tabs': Buffer.from(`\uFEFF${CLEAN.replaceAll(',', '\t')}`, 'utf16le'),
      'in a legacy code page': Buffer.from(CLEAN, 'latin1'),
      'with decimal commas and grouping': 'dosé;mass;site\n0,5;2.249,1;north\n−1;;east',
      'with quoted thousands': CLEAN.replace('2249.1', '"2,249.1"'),
      'under a sep= line': `sep=|\n${CLEAN.replaceAll(',', '|')}`,
      'under a title, among empty rows': `Pilot runs,,\n,,\n${CLEAN},,\n\n`,
      'with spaces around cells': CLEAN.replaceAll(',', ' , '),
      'with trailing delimiters': CLEAN.replaceAll('\n', ',\n'),
      'in aligned columns': 'dosé   mass    site\n 0.5   2249.1  north\n-1     NA      east\n',
    }),
  )('a table reads the same %s', (_form, text) => {
    const dataset = read(text);
    expect(contents(dataset)).toEqual(EXPECTED);
    expect(problems(dataset)).toEqual([]);
    expect(contents(read(text, dataset.settings))).toEqual(EXPECTED);
  });

  test('any table of floats survives being written and read', () => {
    const rows = fc.array(
      fc.tuple(...[1, 2].map(() => fc.double({ noNaN: true, noDefaultInfinity: true }))),
      { minLength: 1 },
    );
    fc.assert(
      fc.property(rows, (table) => {
        const { columns } = read(['a,b', ...table.map((row) => row.join())].join('\n'));
        expect(columns.map(({ values }) => [...values])).toEqual(
          [0, 1].map((j) => table.map((row) => row[j] + 0)),
        );
      }),
    );
  });

  test('one column keeps its decimal commas and its gaps', () => {
    expect(contents(read('dose\n0,435\n\n1,5\n'))).toEqual({ dose: ['0.435', null, '1.5'] });
  });

  test('a first row of numbers is data unless it is declared a header', () => {
    expect(read('1,2\n3,4').notices[0]).toContain('read as data');
    expect(contents(read('1,2\n3,4'))).toEqual({ V1: ['1', '3'], V2: ['2', '4'] });
    expect(contents(read('900,902\n3,4', { header: true }))).toEqual({ 900: ['3'], 902: ['4'] });
  });

  test('repeated names and row names get names of their own', () => {
    expect(Object.keys(contents(read('a,a\nr1,1,2\nr2,3,4')))).toEqual(['row', 'a', 'a_2']);
  });

  test('a stray text cell is reported, until it is declared missing', () => {
    const text = 'dose,y\n0.3,1\n<0.05,2\n0.4,3';
    expect(problems(read(text))).toEqual([expect.stringContaining('row 2 has "<0.05"')]);
    expect(contents(read(text, { missing: ['<0.05'] })).dose).toEqual(['0.3', null, '0.4']);
    expect(read(text, { categorical: ['y'] }).columns[1].levels).toEqual(['1', '2', '3']);
    expect(problems(read('a,b\n1,Inf\n2,3'))).toEqual([expect.stringContaining('infinite in row 1')]);
  });

  test('"1,234" is not guessed at', () => {
    const text = 'a\tb\n1,234\t1\n5,678\t2';
    expect(problems(read(text))).toEqual([expect.stringContaining('"1,234"')]);
    expect(contents(read(text, { decimal: ',' })).a).toEqual(['1.234', '5.678']);
    expect(contents(read(text, { decimal: '.' })).a).toEqual(['1234', '5678']);
  });

  test.each([
    ['a,b,c\n1,2,3\n4,5\n6,7,8', 'Line 3 of runs.csv has 2 cells'],
    ['a,b\n1,2\n3,4\n5,"6\n7,8', 'Line 4 of runs.csv has a quotation mark'],
    ['a,b\n', 'runs.csv has no rows'],
    ['', 'runs.csv has no rows'],
    ['PK\x03\x04\0\0abc', 'runs.csv is n'],
  ])('%j is refused by name', (text, message) => {
    expect(() => read(text)).toThrow(message);
  });
});

describe('.npy', () => {
  const values = [1, 2, 3, 4, 5, 6];

  test.each(['<f8', '>f8', '<f4', '<i8', '>i4', '<i2', '|u1'])(
    '%s reads alike in both memory orders',
    (type) => {
      const expected = { V1: ['1', '4'], V2: ['2', '5'], V3: ['3', '6'] };
      expect(contents(readNpy(npyBytes([2, 3], values, { type }), 'a.npy'))).toEqual(expected);
      expect(
        contents(readNpy(npyBytes([2, 3], [1, 4, 2, 5, 3, 6], { type, fortran: true }), 'a.npy')),
      ).toEqual(expected);
    },
  );

  test('the first axis is the observation', () => {
    expect(readNpy(npyBytes([6], values), 'a.npy')).toMatchObject({ rows: 6, shape: [1] });
    const stack = readNpy(npyBytes([1, 2, 3], values, { fortran: true }), 'a.npy');
    expect(stack.shape).toEqual([2, 3]);
    expect(Object.values(contents(stack)).flat()).toEqual(['1', '3', '5', '2', '4', '6']);
  });

  test('a header that claims more than the file holds, or objects, is refused', () => {
    expect(() => readNpy(npyBytes([1e12, 3], values), 'a.npy')).toThrow('a.npy is cut short');
    expect(() =>
      readNpy(Buffer.from(npyBytes([6], values).toString('latin1').replace('<f8', '|O8'), 'latin1'), 'a.npy'),
    ).toThrow('real numbers');
  });
});

test.each([
  ['CSV', Buffer.from('a,b,c\n1.5,"x",3\n4,y,6\n'), (bytes) => read(bytes)],
  ['.npy', npyBytes([2, 2], [1, 2, 3, 4]), (bytes) => readNpy(bytes, 'a.npy')],
])('a damaged %s file is read or refused, and never crashes the reader', (_kind, whole, reader) => {
  const position = fc.nat(whole.length - 1);
  fc.assert(
    fc.property(
      fc.array(fc.tuple(position, fc.nat(255)), { maxLength: 3 }),
      fc.option(position),
      (changes, cut) => {
        const bytes = Buffer.from(whole.subarray(0, cut ?? whole.length));
        for (const [at, byte] of changes) bytes[at] = byte;
        let dataset;
        try {
          dataset = reader(bytes);
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
        }
        for (const column of dataset?.columns ?? []) expect(column.values).toHaveLength(dataset.rows);
      },
    ),
    { numRuns: 1500 },
  );
});
