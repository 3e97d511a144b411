import { writeFileSync } from 'node:fs';
import Database from 'better-sqlite3';
import { expect, test, vi } from 'vitest';
import { toRows } from '../../native-workers/linalg/matrix.ts';
import { Random } from '../../native-workers/resample/random.ts';
import { Host } from '../../src-main/host.ts';
import { fitWithViews } from '../../src-main/jobs/fit.ts';
import { finish } from '../../src-main/project/derived/formula.ts';
import { COLUMNS_TABLE, ColumnRows, readColumn } from '../../src-main/project/stored-columns.ts';
import { onStore } from '../../src-shared/jobs.ts';
import { decodeColumn, encodeFloats } from '../../src-shared/long-lists.ts';
import { makeFolder } from '../support/program.js';

const N = 4000;
const listOf = (make) => Array.from({ length: N }, (_, i) => make(i));
const [a, b, noise] = [1, 2, 3].map((seed) => Random.fromSeed(seed).normalMatrix(N, 1).data);
const columns = [a.map((value) => 1e6 + value), b, Float64Array.from(listOf((i) => i % 3))];
const data = { sourceColumn: (_, position) => columns[position], requireIntact() {} };
const variables = [0, 1].map((position) => ({ dataset: 'd', position }));
const shuffled = listOf((i) => ((i * 1237) % N) + 1);

function stored(rows) {
  const database = new Database(':memory:');
  database.pragma('foreign_keys = OFF');
  database.exec(COLUMNS_TABLE);
  for (const row of rows) database.prepare('INSERT INTO result_columns VALUES (1, ?, ?, ?)').run(row);
  return database;
}

test.each([
  ['a score', (i) => (columns[0][i] - 1e6) / 3 - b[i] * 0.7, 1.5],
  ['a slope in one group', (i) => (i % 3 === 2 ? b[i] / 7 : 1), 1.5],
  ['a distance', (i) => Math.hypot(columns[0][i] - 1e6, b[i] / 3), 1.5],
  ['a copy', (i) => b[i], 0.2],
  ['a score with a gap and an outlier', (i) => (i === 0 ? null : i === 1237 ? 1e300 : b[i] / 3), 1.5],
  ['noise', (i) => noise[i], 8],
])('%s comes back to the bit, in few bytes for each row', (_, valueOf, bytesPerRow) => {
  const column = shuffled.map((row) => valueOf(row - 1));
  const kept = new ColumnRows();
  kept.deriveFrom(
    [listOf((i) => i + 1), shuffled],
    [...variables, { dataset: 'd', position: 2, level: 2 }],
    data,
  );
  const key = kept.keep(column);
  expect(decodeColumn(finish(readColumn(stored(kept.rows), 1, key, data)))).toEqual(column);
  expect(kept.rows.find((row) => row[0] === key)[2].length / N).toBeLessThan(bytesPerRow);
});

test('NaN, the infinities and −0 of a model keep their bits', () => {
  const floats = Float64Array.from(listOf((i) => [NaN, Infinity, -0, -Infinity][i - 100] ?? i / 7));
  const kept = new ColumnRows();
  const key = kept.keepFloats(floats);
  expect(finish(readColumn(stored(kept.rows), 1, key, data))).toEqual(encodeFloats(floats));
});

test('a fit to many rows takes little room, is whole, and names a damaged dataset as the fault', async () => {
  const [folder, rows] = [makeFolder(), 50_100];
  const host = new Host({ home: folder.file('home'), workers: 1 });
  try {
    const cells = toRows(Random.fromSeed(1).normalMatrix(rows, 4)).map((row) =>
      row.map((one) => one.toFixed(3)),
    );
    writeFileSync(folder.file('tall.csv'), ['a,b,c,y', ...cells].join('\n'));
    const project = host.newProject();
    const { file } = project;
    const { id: dataset } = await project.importFile({
      path: folder.file('tall.csv'),
      name: 'tall.csv',
      settings: {},
    });
    const inputs = { x: { dataset, columns: ['a', 'b', 'c'] }, y: { dataset, columns: ['y'] } };
    const spec = { method: 'simpls', inputs, options: { u: 2, maxU: 2 }, rows: { exclude: [5, 9] }, seed: 1 };
    const run = await fitWithViews(host.jobs, onStore(spec, file.path));
    const id = file.addAnalysis('Tall', spec);
    file.storeRun(id, spec, run);

    // 10 MB for 300,000 rows.
    expect(file.storedRun(id).size() / rows).toBeLessThan(33);
    const same = (one, other) => JSON.stringify(one) === JSON.stringify(other);
    const pointsOf = ({ views }) => views.map(({ series, rows }) => rows ?? series.map(({ x, y }) => [x, y]));
    expect(same(file.result(id).values, run.result.values)).toBe(true);
    expect(same(pointsOf(file.outcome(id).dashboard), pointsOf(run.dashboard))).toBe(true);
    expect(Buffer.from(file.model(id)).equals(run.model)).toBe(true);

    const [key] = file
      .storedRun(id)
      .overview()
      .lists.flat()
      .find(({ path }) => path.at(-1) === 'y').columns;
    const answered = vi.fn();
    setImmediate(answered);
    const column = decodeColumn(await project.access.stepwise(file.storedRun(id).columnInSteps(key)));
    expect([column.length, answered.mock.calls.length]).toEqual([rows - 2, 1]);

    file.storage.database.exec(
      'UPDATE chunks SET bytes = zeroblob(length(bytes)) WHERE position = 1 AND chunk = 1',
    );
    expect(() => file.result(id)).toThrow('copy of tall.csv is damaged. Import the file again');
  } finally {
    host.close();
    folder.remove();
  }
});
