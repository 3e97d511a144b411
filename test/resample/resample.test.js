import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { range, sum, vectorOf } from '../../native-workers/linalg/vector.ts';
import { defineBootstrap } from '../../native-workers/resample/bootstrap.ts';
import { defineCrossValidation } from '../../native-workers/resample/cross-validation.ts';
import { assignFolds, foldAt } from '../../native-workers/resample/folds.ts';
import { Random } from '../../native-workers/resample/random.ts';
import { createRun, defineTask, executeTask } from '../../native-workers/resample/run.ts';
import { adjustForFalseDiscovery } from '../../native-workers/stats/multiple-testing.ts';
import { expectClose } from '../support/numeric.js';

const mean = (values) => sum(values) / values.length;

describe('random streams', () => {
  test('a split depends on its label, and not on what was drawn before', () => {
    const [used, fresh] = [Random.fromSeed(1), Random.fromSeed(1)];
    used.normal();
    expect(used.split('a').uniform()).toBe(fresh.split('a').uniform());
    const firsts = [fresh, Random.fromSeed(2), fresh.split(1), fresh.split(12), fresh.split(1).split(2)].map(
      (stream) => stream.uniform(),
    );
    expect(new Set(firsts).size).toBe(5);
  });

  test('the generator is xoshiro128**', () => {
    // From the state (1, 2, 3, 4) its first words are 11520, 0, 5927040 and 70819200; a uniform takes the top 26 bits of two.
    const stream = new Random([1, 2, 3, 4]);
    expect([stream.uniform(), stream.uniform()]).toEqual([
      (180 * 2 ** 26 + 0.5) / 2 ** 52,
      (92610 * 2 ** 26 + 1106550.5) / 2 ** 52,
    ]);
  });

  test('neighbouring splits are standard normal and uncorrelated', () => {
    const root = Random.fromSeed(3);
    const draws = range(0, 40000).map((index) => root.split(index).normal());
    expect(Math.abs(mean(draws))).toBeLessThan(0.02);
    expect(Math.abs(mean(draws.map((z) => z ** 2)) - 1)).toBeLessThan(0.03);
    expect(Math.abs(mean(draws.map((z) => z ** 4)) - 3)).toBeLessThan(0.2);
    expect(Math.abs(mean(draws.slice(1).map((z, i) => z * draws[i])))).toBeLessThan(0.02);
  });

  test.each([7, 100, 333, 5000])('a permutation of %i is the one that its integers give', (count) => {
    const [random, twin] = [Random.fromSeed(count), Random.fromSeed(count)];
    for (let turn = 0; turn < 20; turn++) {
      const order = [];
      for (let i = 0; i < count; i++) {
        const j = twin.integer(i + 1);
        order[i] = order[j];
        order[j] = i;
      }
      expect(String(random.permutation(count))).toBe(String(order));
    }
  });

  test('every permutation is equally likely', () => {
    const random = Random.fromSeed(4);
    const counts = Object.values(Object.groupBy(range(0, 12000), () => random.permutation(3).join()));
    expect(counts).toHaveLength(6);
    for (const { length } of counts) expect(Math.abs(length - 2000)).toBeLessThan(160);
  });
});

test('folds partition the rows evenly, within each stratum too', () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 10, max: 60 }),
      fc.integer({ min: 2, max: 9 }),
      fc.nat(),
      (rows, folds, seed) => {
        const strata = range(0, rows).map((i) => Number(i % 4 === 0));
        const [assignment] = assignFolds({ rows, folds, repeats: 1, strata }, Random.fromSeed(seed));
        const parts = range(0, folds).map((fold) => foldAt(assignment, fold));
        expect(parts.flatMap((part) => part.test).sort((a, b) => a - b)).toEqual(range(0, rows));
        for (const sizeOf of [(held) => held.length, (held) => sum(held.map((i) => strata[i]))]) {
          const sizes = parts.map((part) => sizeOf(part.test));
          expect(Math.max(...sizes) - Math.min(...sizes)).toBeLessThanOrEqual(1);
        }
      },
    ),
  );
});

test('tasks give the same results in whatever order they run', async () => {
  const draw = defineTask('test/draw', (offset, index, run) => offset + index + run.random.uniform());
  async function backwards(batch, count) {
    const results = [];
    for (const index of range(0, count).reverse()) {
      results[index] = await executeTask(structuredClone(batch), index);
    }
    return results;
  }
  const [inOrder, reversed] = [undefined, backwards].map((executor) =>
    createRun(Random.fromSeed(1), { executor }),
  );
  const first = await inOrder.map('Drawing', draw, 10, 5);
  expect(await reversed.map('Drawing', draw, 10, 5)).toEqual(first);
  expect(await inOrder.map('Drawing', draw, 10, 5)).not.toEqual(first);
});

const values = Array.from(Random.fromSeed(5).normalMatrix(50, 1).data);
const variance = mean(values.map((value) => (value - mean(values)) ** 2));

test("a task's result does not hold on to the buffer that its vectors were cut from", async () => {
  const task = defineTask('test/pooled', () => ({ name: 'kept', parts: [vectorOf(3, (i) => i)] }));
  const [result] = await createRun(Random.fromSeed(1)).map('Testing', task, null, 1);
  expect(result).toEqual({ name: 'kept', parts: [Float64Array.of(0, 1, 2)] });
  expect(result.parts[0].buffer.byteLength).toBe(24);
});

test('leaving one out of a mean inflates its error by n / (n − 1)', async () => {
  const crossValidate = defineCrossValidation('test/mean', (all, fold) => {
    const estimate = mean(fold.train.map((i) => all[i]));
    return Float64Array.of(sum(fold.test.map((i) => (all[i] - estimate) ** 2)));
  });
  const { meanLoss } = await crossValidate(createRun(Random.fromSeed(1)), values, {
    rows: 50,
    folds: 50,
    repeats: 1,
  });
  expectClose(meanLoss, variance * (50 / 49) ** 2);
});

test("the bootstrap finds a mean's standard error, and counts resamples that fail", async () => {
  const bootstrap = defineBootstrap('test/mean', (limit, rows) =>
    rows[0] < limit ? Float64Array.of(mean(rows.map((i) => values[i]))) : null,
  );
  const warnings = [];
  const run = createRun(Random.fromSeed(1), { warn: (message) => warnings.push(message) });
  expectClose((await bootstrap(run, 50, { rows: 50, resamples: 4000 })).se, Math.sqrt(variance / 50), 0.04);
  expect(warnings).toEqual([]);
  const { draws } = await bootstrap(run, 25, { rows: 50, resamples: 100 });
  expect(warnings[0]).toContain(`${100 - draws.rows} of the 100 bootstrap resamples could not be fitted`);
  await expect(bootstrap(run, 0, { rows: 50, resamples: 10 })).rejects.toThrow('10 of the 10');
});

test('false discovery adjustments step up from the largest p', () => {
  const p = Float64Array.of(0.04, 0.01, 0.03, 0.6);
  expectClose(adjustForFalseDiscovery(p, 'independent'), [0.16 / 3, 0.04, 0.16 / 3, 0.6]);
  expectClose(adjustForFalseDiscovery(p, 'any'), [1 / 9, 1 / 12, 1 / 9, 1]);
});
