// Broken and oversized files: each is read or refused by name, and none crashes a reader.
import { truncateSync, writeFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { tableFromArrays, tableToIPC } from '@uwdata/flechette';
import fc from 'fast-check';
import { unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { openFile } from '../../native-workers/data/formats/detect.ts';
import { readDataFile, readPart } from '../../native-workers/data/read-file.ts';
import { InputError } from '../../src-shared/errors.ts';
import { LIMITS } from '../../src-shared/limits.ts';
import { fixture, read, readFixture, workbook } from '../support/files.js';
import { npyBytes } from '../support/npy.js';
import { makeFolder } from '../support/program.js';
import { jcampBlock, spcBytes } from '../support/spectra.js';

const BOOK = {
  Runs: [
    ['a', 'b'],
    [1.5, 2],
    [3, 4],
  ],
};
const ARROW_STREAM = Buffer.from(
  tableToIPC(
    tableFromArrays({
      a: [1.5, 2],
      b: ['x', null],
      c: [
        [1, 2],
        [3, 4],
      ],
      d: [{ e: true }, { e: false }],
    }),
    { format: 'stream' },
  ),
);
const samples = (...names) => names.map((name) => [name, fixture(name)]);

async function refusalOf(reading) {
  return reading.then(
    ({ columns = [], rows }) => columns.forEach(({ values }) => expect(values.length).toBe(rows)),
    (error) => {
      if (!(error instanceof InputError)) throw error;
    },
  );
}

test.each([
  ['a.csv', Buffer.from('Title\na,b,c\n1.5,"x",3%\n4,y,6%\n')],
  ['a.txt', Buffer.from('a    b  c\n1.5  x  3\n4       6\n')],
  ['a.npy', npyBytes([2, 2], [1, 2, 3, 4])],
  ...samples(
    'runs-plain.rds',
    'workspace.RData',
    'survey.sav',
    'survey.zsav',
    'arrays.npz',
    'arrays-v6.mat',
    'arrays-v4.mat',
    'object.mat',
    'classes-text.rds',
    'trial-12.dta',
    'trial-strl.dta',
    'trial-8.xpt',
    'volumes-1.nii',
    'runs-lz4.feather',
    'runs-zstd.feather',
  ),
  ['a.arrows', ARROW_STREAM],
  ['arrays.h5', gunzipSync(fixture('arrays.h5.gz'))],
  ['arrays-v73.mat', gunzipSync(fixture('arrays-v73.mat.gz'))],
  ['classes.rds', gunzipSync(fixture('classes.rds'))],
  ['a.sas7bdat', gunzipSync(fixture('trial.sas7bdat.gz'))],
  ['a.spc', spcBytes([2, 0])],
  ['a.jdx', Buffer.from(jcampBlock('a', '900BJT'))],
])('a damaged %s is read or refused', async (name, whole) => {
  const position = fc.noBias(fc.nat(whole.length - 1));
  const changes = fc.array(fc.tuple(position, fc.nat(255)), { minLength: 1, maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(changes, fc.option(position), async (edits, cut) => {
      const bytes = Buffer.from(whole.subarray(0, cut ?? whole.length));
      for (const [at, byte] of edits) bytes[at] = byte;
      const key = (part) => (part === '' ? {} : { object: part });
      const readAll = async (file) => {
        for (const part of file.parts.keys()) await refusalOf(readPart(file, name, key(part)));
        return {};
      };
      await refusalOf(openFile(bytes, name).then(readAll));
    }),
    { numRuns: 400 },
  );
});

test.each([
  ['a.csv.gz', gzipSync('a,b\n1,2\n3,4')],
  ['a.npy', npyBytes([20], Array(20).fill(1))],
  ['a.xlsx', workbook(BOOK)],
  ['a.ods', workbook(BOOK, 'ods')],
  ...samples(
    'runs-gzip.rds',
    'runs-bzip2.rds',
    'runs-xz.rds',
    'runs-plain.rds',
    'survey.sav',
    'survey-plain.sav',
  ),
  ...samples('survey.zsav', 'runs-zstd.parquet', 'arrays.npz', 'arrays-v7.mat'),
])('%s cut short is refused, never read in part', async (name, whole) => {
  for (const lost of [10, 24, whole.length >> 1]) {
    await expect(read(whole.subarray(0, -lost), {}, name)).rejects.toThrow(`${name} is cut short or damaged`);
  }
});

test('an Arrow stream whose message leads back to itself is refused', async () => {
  const back = Buffer.from(Int32Array.of(-1, -8).buffer);
  expect((await read(ARROW_STREAM)).rows).toBe(2);
  await expect(read(Buffer.concat([ARROW_STREAM.subarray(0, -8), back]))).rejects.toThrow('damaged');
});

test('a changed byte in an archive fails its checksum', async () => {
  const bytes = Buffer.from(zipSync({ 'x.npy': npyBytes([1], [1]) }, { level: 0 }));
  expect((await read(bytes)).rows).toBe(1);
  bytes[bytes.indexOf('PK\x01\x02') - 1] ^= 1;
  await expect(read(bytes)).rejects.toThrow('damaged');
});

const integers = (...values) => Buffer.from(Int32Array.from(values).buffer).swap32();
const rds = (...values) => Buffer.concat([Buffer.from('X\n'), integers(2, 0, 0, ...values)]);

function patched(bytes, edit) {
  const copy = Buffer.from(bytes);
  edit(copy);
  return copy;
}

function claimingSize(archive, size) {
  return patched(archive, (bytes) => bytes.writeUInt32LE(size, bytes.indexOf('PK\x01\x02') + 24));
}

function repeatedOds() {
  const files = unzipSync(workbook(BOOK, 'ods'));
  const content = Buffer.from(files['content.xml'])
    .toString()
    .replace('<table:table-row', '$& table:number-rows-repeated="900000000"');
  return zipSync({ ...files, 'content.xml': Buffer.from(content) });
}

test.each([
  ['an .npy header', npyBytes([1e12, 3], [1]), 'cut short'],
  ['an R vector', rds(14, 2 ** 31 - 1), 'cut short'],
  [
    'R lists',
    rds(
      ...Array(LIMITS.nesting + 1)
        .fill([19, 1])
        .flat(),
      254,
    ),
    'nested too deeply',
  ],
  [
    'an SPSS header',
    patched(fixture('survey.sav'), (bytes) => bytes.writeInt32LE(2e9, 80)),
    'cells; the limit is 500,000,000',
  ],
  ['a workbook', claimingSize(workbook(BOOK), 3e9), 'too large when unpacked; the limit is 500 MB'],
  [
    'an .npz entry',
    claimingSize(fixture('arrays.npz'), 3e9),
    'too large when unpacked; the limit is 2 GB',
    { object: 'cube' },
  ],
  ['repeated rows of an .ods', repeatedOds(), 'too large when unpacked'],
  ['a line of text', `a\n${','.repeat(LIMITS.columns)}`, 'too many cells in line 2'],
])('the size claimed by %s is refused', async (_what, bytes, message, settings) => {
  await expect(read(bytes, settings)).rejects.toThrow(message);
});

test('a sparse matrix is measured before it is made dense', async () => {
  const huge = patched(fixture('arrays-v6.mat'), (bytes) =>
    bytes.writeInt32LE(2e9, bytes.indexOf('sparse') - 16),
  );
  await expect(read(huge, { object: 'sparse' })).rejects.toThrow('has 4,000,000,000 cells');
});

test('5 kB that unpack to 4 GB are stopped early', async () => {
  await expect(readFixture('bomb.csv.bz2')).rejects.toThrow('too large when unpacked; the limit is 128 MB');
}, 60_000);

test('a file past the size limit is refused unread', async () => {
  const folder = makeFolder();
  const path = folder.file('huge.csv');
  writeFileSync(path, '');
  truncateSync(path, LIMITS.fileBytes + 1);
  await expect(readDataFile({ path, name: 'huge.csv', settings: {} }).finally(folder.remove)).rejects.toThrow(
    'huge.csv is too large; the limit is 2 GB',
  );
});
