// Starts and candidate dimensions are tasks, whose results must not depend on where or in which order they run.
import { expect, test } from 'vitest';
import { runFit } from '../../../native-workers/jobs/fit.ts';
import { add } from '../../../native-workers/linalg/elementwise.ts';
import { matrixOf } from '../../../native-workers/linalg/matrix.ts';
import { multiply } from '../../../native-workers/linalg/multiply.ts';
import { asStack } from '../../../native-workers/linalg/tensor.ts';
import { range } from '../../../native-workers/linalg/vector.ts';
import '../../../native-workers/methods/registry.ts';
import { Random } from '../../../native-workers/resample/random.ts';
import { executeTask } from '../../../native-workers/resample/run.ts';
import { loaded } from '../../support/fit.js';
import { bilinearDesign, classDesign, freeDesign } from './designs.js';

const random = Random.fromSeed(1);

function largeArrays() {
  const y = random.normalMatrix(128, 1);
  const pattern = matrixOf(1, 2048, (_, j) => Number(j % 32 < 4 && j < 512));
  return { x: asStack(add(multiply(y, pattern), random.normalMatrix(128, 2048)), [64, 32]), y };
}

test.each([
  [
    'date',
    'date/dimensions',
    () => classDesign(random, { shape: [4, 3, 2], u: [2, 1, 1] }).inputs,
    { select: 'bic', maxU: 2 },
  ],
  ['matrix-envelope', 'matrix-envelope/refit', () => freeDesign(random).inputs, { maxU: 3, select: 'aic' }],
  [
    'matrix-regression',
    'matrix-regression/start',
    () => bilinearDesign(random, { n: 64, xShape: [8, 8], shape: [32, 32] }).inputs,
    { standardErrors: false, fitTests: false },
  ],
  ['gmlm-normal', 'gmlm-normal/ranks', largeArrays, { fy: 'poly', inference: false }],
])('%s gives the same bits when each %s runs apart, last first', async (method, task, inputsOf, options) => {
  const spec = { method, inputs: loaded(inputsOf()), options, seed: 1 };
  const counts = [];
  async function executor(batch, count) {
    if (batch.task === task) counts.push(count);
    const results = [];
    for (const index of range(0, count).reverse()) {
      results[index] = await executeTask(structuredClone(batch), index);
    }
    return results;
  }
  const [together, apart] = [await runFit(spec, false), await runFit(spec, false, { executor })];
  expect(Math.max(...counts)).toBeGreaterThan(1);
  expect(JSON.stringify(apart.result.values) === JSON.stringify(together.result.values)).toBe(true);
});
