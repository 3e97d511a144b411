// The estimate of memory, and what its refusals say. bench/ holds it against measurements.
import { afterEach, expect, test, vi } from 'vitest';
import { MEMORY_PROBLEMS } from '../../bench/memory-problems.ts';
import { designForFit } from '../../native-workers/data/design/inputs.ts';
import { fitSize } from '../../native-workers/data/design/memory.ts';
import { executeJob } from '../../native-workers/jobs/execute.ts';
import { modeBases } from '../../native-workers/methods/multilinear-sdr/frame/problem.ts';
import { METHODS } from '../../native-workers/methods/registry.ts';
import { Random } from '../../native-workers/resample/random.ts';
import { memoryByTerm } from '../../src-shared/memory-cost.ts';
import { read } from '../support/files.js';

afterEach(() => vi.unstubAllEnvs());

const infoOf = (id) => METHODS.find((method) => method.id === id).info;
const columns = (prefix, count, rows) =>
  Array.from({ length: count }, (_, j) => [
    prefix + j,
    Array.from({ length: rows }, (_, i) => Math.sin(i * (j + 1))),
  ]);

function fitWithin(gigabytes, method, [rows, p, r], { views = false, options = {} } = {}) {
  vi.stubEnv('SUBSPACE_MEMORY_GB', String(gigabytes));
  const inMemory = { x: { columns: columns('x', p, rows) }, y: { columns: columns('y', r, rows) } };
  const spec = { method, inputs: { x: { file: 'x' }, y: { file: 'y' } }, options, seed: 1 };
  return executeJob({ kind: 'fit', input: { spec, views, inMemory } }, {});
}

test('every method declares its cost, and has problems that measure it', () => {
  expect(
    METHODS.filter(({ id, info }) => !info.memory || !MEMORY_PROBLEMS.has(id)).map(({ id }) => id),
  ).toEqual([]);
});

test('the terms add up, with the squares that a method forms', () => {
  const roles = [
    { key: 'x', width: 600, arrayShape: [20, 30] },
    { key: 'y', width: 5 },
  ];
  const squares = [{}, { wide: ['x'] }, { array: 'x' }].map((needs) => fitSize({ needs }, roles, 100).pp);
  expect(squares).toEqual([600 ** 2, 100 ** 2, 20 ** 2 + 30 ** 2]);
  const [cost, size] = [{ fit: { np: 2, prr: 1 }, views: { pr: 10 } }, fitSize({}, roles, 100)];
  const bytes = (views) => new Map(memoryByTerm(cost, size, views).filter(([, one]) => one > 0));
  expect(Object.fromEntries(bytes(true))).toEqual({ np: 960_000, prr: 120_000, pr: 240_000 });
  expect([...bytes(false).keys()]).toEqual(['np', 'prr']);
});

test('a refusal names the size at fault, and a method that then fits', async () => {
  await expect(fitWithin(0.5, 'ols', [20, 5000, 1])).rejects.toThrow(
    /20 rows, 5,000 predictors and 1 response needs at least .* only 500 MB .* Use fewer predictors\. .*\(simpls\)/,
  );
  expect((await fitWithin(0.5, 'simpls', [20, 5000, 1], { options: { u: 1 } })).result.data.rowsUsed).toBe(
    20,
  );
  await expect(fitWithin(0.5, 'envelope-spls', [20, 2, 5000])).rejects.toThrow('Use fewer responses');
});

test('no method is named that would run out too', async () => {
  await expect(fitWithin(0.3, 'ols', [10, 3000, 3000])).rejects.toThrow(/Use fewer predictors\.$/);
});

test('the tables and plots count only when they are wanted', async () => {
  await expect(fitWithin(0.3, 'simpls', [10, 1200, 1200], { views: true })).rejects.toThrow(
    'Without its tables and plots',
  );
});

test('a column of many levels is named', async () => {
  const dataset = await read(
    ['site,y', ...Array.from({ length: 8000 }, (_, i) => `s${i >> 1},${i % 7}`)].join('\n'),
  );
  const given = { x: { dataset, columns: ['site'] }, y: { dataset, columns: ['y'] } };
  expect(() => designForFit(infoOf('ols'), given, { available: 3e8 })).toThrow('"site" has 4,000 levels');
});

test('a basis of nearly every direction of large arrays is refused', () => {
  const directions = Random.fromSeed(1).normalMatrix(130, 129);
  expect(() => modeBases({ screens: [null, null] }, [directions, directions])).toThrow('Set "dims"');
});

test('a limit that is no number is refused', async () => {
  await expect(fitWithin('lots', 'ols', [10, 1, 1])).rejects.toThrow('SUBSPACE_MEMORY_GB is "lots"');
});
