import { describe, expect, test } from 'vitest';
import { cholesky, inverse, solveCholesky } from '../../../native-workers/linalg/cholesky.ts';
import { addScaled, scale, scaleColumns, subtract } from '../../../native-workers/linalg/elementwise.ts';
import { inner } from '../../../native-workers/linalg/matrices.ts';
import { diagonal, fromRows, identity, zeros } from '../../../native-workers/linalg/matrix.ts';
import { center, columnDeviations } from '../../../native-workers/linalg/moments.ts';
import { crossProduct, multiply } from '../../../native-workers/linalg/multiply.ts';
import { asRows, asStack, sizeOf } from '../../../native-workers/linalg/tensor.ts';
import { dot, range, sum, vectorOf } from '../../../native-workers/linalg/vector.ts';
import { predictorBlock } from '../../../native-workers/methods/tensor-on-tensor/blocks.ts';
import { conjugateGradients } from '../../../native-workers/methods/tensor-on-tensor/conjugate-gradients.ts';
import { contractionOf } from '../../../native-workers/methods/tensor-on-tensor/contraction.ts';
import {
  coefficientsOf,
  khatriRao,
  mapFactors,
  randomCp,
} from '../../../native-workers/methods/tensor-on-tensor/cp.ts';
import { effectiveSize, splitRHat } from '../../../native-workers/methods/tensor-on-tensor/diagnostics.ts';
import { descend } from '../../../native-workers/methods/tensor-on-tensor/optimize.ts';
import { modeCovarianceOf, problemOf } from '../../../native-workers/methods/tensor-on-tensor/problem.ts';
import { drawGamma } from '../../../native-workers/methods/tensor-on-tensor/sampler.ts';
import { Summarizer } from '../../../native-workers/methods/tensor-on-tensor/summarizer.ts';
import { Random } from '../../../native-workers/resample/random.ts';
import { fit, present } from '../../support/fit.js';
import { expectClose, flatten, positiveDefinite, relativeError } from '../../support/numeric.js';
import { cpDesign } from './designs.js';

const random = Random.fromSeed(1);
const run = (inputs, options, predict) => fit('tensor-on-tensor', inputs, options, { predict });
const basic = cpDesign(random);

function reportedCp({ xFactors, yFactors, weights }) {
  const [x, y] = [xFactors, yFactors].map((side) => side.map((rows) => fromRows(rows)));
  return { x: x.with(0, scaleColumns(x[0], Float64Array.from(weights))), y };
}

describe('the fit', () => {
  test.each([
    [
      [4, 3],
      [3, 2],
    ],
    [[3, 2, 3, 2], [2]],
    [[5], [3, 2, 2]],
    [[4, 1, 3], [1]],
    [[1], [4, 3]],
    [[6], [4]],
    [[3, 2], [130]],
  ])('of %j on to %j is a minimum of the penalised sum of squares', async (xShape, yShape) => {
    const { inputs } = cpDesign(random, { n: 40, xShape, yShape });
    const { values } = await run(inputs, { rank: 2, lambda: 3, tolerance: 1e-13 });
    const [X, Y] = [inputs.x, inputs.y].map((stack) => center(asRows(stack)).centered);
    function objective(cp) {
      const B = coefficientsOf(cp);
      const { data } = subtract(Y, multiply(X, B));
      return dot(data, data) + 3 * dot(B.data, B.data);
    }
    const cp = reportedCp(values);
    expectClose(values.beta, coefficientsOf(cp), 1e-10);
    expectClose(values.objective, objective(cp), 1e-10);
    expect(values.trace.every((value, i) => i === 0 || value <= values.trace[i - 1] * (1 + 1e-12))).toBe(
      true,
    );
    const direction = mapFactors(cp, (F) => random.normalMatrix(F.rows, F.cols));
    const along = (t) =>
      objective(mapFactors(cp, (F, k) => addScaled(F, t, [...direction.x, ...direction.y][k])));
    expect(Math.min(along(1e-5), along(-1e-5))).toBeGreaterThan(values.objective);
  });

  test('with no rank limit is ridge regression, also for cells of very different scales', async () => {
    const X = scaleColumns(random.normalMatrix(30, 4), Float64Array.of(1e7, 1, 1, 1));
    const Y = random.normalMatrix(30, 2);
    const { values } = await run({ x: X, y: Y }, { rank: 'full', lambda: 2, center: false });
    expectClose(
      values.beta,
      solveCholesky(cholesky(addScaled(crossProduct(X), 2, identity(4))), crossProduct(X, Y)),
      1e-8,
    );
  });

  test('with no rank limit, no penalty and few rows interpolates, and says so', async () => {
    const inputs = { x: random.normalMatrix(8, 20), y: random.normalMatrix(8, 2) };
    const result = await run(inputs, { rank: 'full', lambda: 0 }, { x: inputs.x });
    expectClose(result.predictions, inputs.y, 1e-9);
    expect(result.warnings.join()).toMatch(/least norm/);
  });

  test('of a matrix of coefficients is reported as its SVD, at a rank that it can have', async () => {
    const { values, options, warnings } = await run(
      cpDesign(random, { xShape: [5, 2], yShape: [1] }).inputs,
      { rank: 4, lambda: 1 },
    );
    expect([options.rank, warnings.join()]).toEqual([2, expect.stringMatching(/at most 2/)]);
    for (const F of values.xFactors) expectClose(crossProduct(fromRows(F)), identity(2), 1e-10);
  });

  test('with "scale" ignores the unit of each response', async () => {
    const units = vectorOf(6, (q) => 10 ** q);
    const options = { rank: 2, lambda: 1, scale: true, samples: 20 };
    const { x, y } = basic.inputs;
    const before = await run({ x, y }, options, { x });
    const after = await run({ x, y: asStack(scaleColumns(asRows(y), units), [3, 2]) }, options, { x });
    const back = (nested) => flatten(nested).map((value, cell) => value / units[cell % 6]);
    expectClose(back(after.predictions), before.predictions, 1e-8);
    expectClose(back(after.values.posterior.upper), before.values.posterior.upper, 1e-6);
    expectClose(back(after.values.predictive.lower), before.values.predictive.lower, 1e-6);
  });

  test.each([
    [[8, 5], 3],
    [[6, 7, 3], 9],
  ])('solves each block of %j at rank %i, by factoring and by conjugate gradients', (xShape, R) => {
    const X = random.normalMatrix(31, sizeOf(xShape));
    const { x } = randomCp(xShape, [], R, random);
    const [GV, ridge] = [positiveDefinite(random, R), positiveDefinite(random, R)];
    xShape.forEach((length, mode) => {
      const scoresAt = (U) => multiply(X, khatriRao(x.with(mode, U)));
      const b = random.normalMatrix(length, R);
      const system = { Z: contractionOf({ X, xShape }).isolate(x, mode), GV, ridge, b };
      const U = predictorBlock(system, {});
      // The normal equations hold against any direction D.
      const D = random.normalMatrix(length, R);
      expectClose(system.Z.scores(U), scoresAt(U));
      expectClose(
        inner(multiply(scoresAt(U), GV), scoresAt(D)) + inner(multiply(U, ridge), D),
        inner(b, D),
        1e-9,
      );
      expectClose(inner(system.Z.loadings(scoresAt(U)), D), inner(scoresAt(U), scoresAt(D)), 1e-10);
      for (const covariance of [undefined, modeCovarianceOf({ X, xShape }, mode)]) {
        const from = (start) => conjugateGradients(system, start, covariance);
        expectClose(from(from(zeros(length, R))), U, 1e-4);
      }
    });
  });

  test.each([1, 1e60])('contracts x of size %d in float32 to seven digits', (size) => {
    const xShape = [11, 7, 3];
    const X = scale(random.normalMatrix(13, sizeOf(xShape)), size);
    const x = randomCp(xShape, [], 10, random).x.map((U) => scale(U, 1 / size));
    for (const mode of range(0, 3)) {
      const scores = contractionOf({ X, xShape, single: true }).isolate(x, mode).scores(x[mode]);
      const error = relativeError(scores, multiply(X, khatriRao(x)));
      expect([error > 1e-10, error < 3e-7]).toEqual([true, true]);
    }
  });

  test('reaches the same minimum with rough steps in float32', () => {
    const { x, y } = cpDesign(Random.fromSeed(5), { n: 300, xShape: [260, 3], yShape: [8], rank: 4 }).inputs;
    const data = { X: asRows(x), xShape: [260, 3], Y: asRows(y), yShape: [8] };
    const problem = problemOf(data, { center: true });
    const descent = { lambda: 300, temper: 5, tolerance: 1e-7, maxIterations: 500 };
    const start = randomCp([260, 3], [8], 4, Random.fromSeed(1));
    const [rough, exact] = [true, false].map((single) =>
      descend({ ...problem, single }, start, descent, random),
    );
    expect([rough.converged, exact.converged]).toEqual([true, true]);
    expectClose(rough.trace.at(-1), exact.trace.at(-1), 1e-5);
  });

  test('of an exact rank-one array survives being asked for more', async () => {
    const exact = cpDesign(random, { rank: 1, noise: 0 });
    expectClose((await run(exact.inputs, { rank: 3, lambda: 0 })).values.beta, exact.beta, 1e-6);
  });

  test('of a constant y is zero, and one cut short says so', async () => {
    const constant = await run({ x: basic.inputs.x, y: zeros(50, 2) }, { rank: 2, lambda: 1 });
    expect([constant.options.rank, Math.max(...flatten(constant.values.beta))]).toEqual([0, 0]);
    const short = await run(basic.inputs, { rank: 2, lambda: 1, maxIterations: 1, temper: 0, starts: 1 });
    expect([short.values.converged, short.values.startObjectives.length]).toEqual([false, 1]);
    expect(short.warnings.join()).toMatch(/did not converge/);
  });
});

describe('the choice of rank and λ', () => {
  test('finds the rank, and follows the unit of x', async () => {
    const { x, y } = basic.inputs;
    const wide = asStack(scale(asRows(x), 1000), [4, 3]);
    const [before, after] = [await run({ x, y }, {}, { x }), await run({ x: wide, y }, {}, { x: wide })];
    expect([before.options.rank, after.options.rank]).toEqual([2, 2]);
    expect(before.values.selection.at(-1).rank).toBe(4);
    expectClose(after.options.lambda, 1e6 * before.options.lambda, 1e-10);
    expectClose(after.predictions, before.predictions, 1e-4);
  });

  test('scores rank 0 by the training means of each fold', async () => {
    const { values } = await run(basic.inputs, { folds: 50, maxRank: 1, lambda: 1 });
    const variances = columnDeviations(asRows(basic.inputs.y)).map((sd) => sd * sd);
    expectClose(values.selection[0].error, ((50 / 49) * sum(variances)) / 6);
  });

  test('extends the grid while its largest λ wins, and leaves out an ill-posed 0', async () => {
    // Each x occurs with opposite responses, so whatever is learnt from one row misleads about its twin.
    const [x, y] = [random.normalMatrix(5, 36), random.normalMatrix(5, 2)];
    const twins = (A, sign) => ({
      ...A,
      rows: 10,
      data: Float64Array.from([...A.data, ...scale(A, sign).data]),
    });
    const { values } = await run(
      { x: asStack(twins(x, 1), [12, 3]), y: twins(y, -1) },
      { rank: 1, folds: 10 },
    );
    expect(values.selection.length).toBe(14);
    expect(values.selection.map(({ lambda }) => lambda)).not.toContain(0);
  });
});

describe('the posterior', () => {
  test('of one response on a vector is that of ridge regression', async () => {
    const inputs = { x: random.normalMatrix(12, 15), y: random.normalMatrix(12, 1) };
    const { values } = await run(inputs, { rank: 1, lambda: 4, center: false, samples: 4000 });
    const variances = diagonal(inverse(addScaled(crossProduct(inputs.x), 4, identity(15))));
    expectClose(
      values.posterior.sd,
      variances.map((variance) => Math.sqrt(variance * values.posterior.sigma2)),
      0.04,
    );
    expectClose(values.posterior.mean, values.beta, 0.08);
  });

  test('covers the true coefficients at its level, over repeated designs', async () => {
    let covered = 0;
    for (const seed of range(0, 30)) {
      const { inputs, beta } = cpDesign(Random.fromSeed(seed), { n: 80 });
      const { values } = await run(inputs, {
        rank: 2,
        lambda: 0.1,
        samples: 200,
        burnIn: 20,
        starts: 2,
        level: 0.8,
      });
      const [lower, upper] = [values.posterior.lower, values.posterior.upper].map(flatten);
      covered += beta.data.filter((value, cell) => value >= lower[cell] && value <= upper[cell]).length;
    }
    expect(Math.abs(covered / (30 * 72) - 0.8)).toBeLessThan(0.06);
  });

  test('covers new responses at its level', async () => {
    const design = cpDesign(Random.fromSeed(2), { n: 120, xShape: [6, 5], yShape: [4, 3] });
    const { values, warnings } = await run(
      design.inputs,
      { rank: 2, lambda: 0.1, samples: 400, thin: 2, level: 0.8 },
      design.fresh(100),
    );
    expect(Math.abs(values.coverage - 0.8)).toBeLessThan(0.04);
    expect(Math.abs(values.posterior.pD - (2 * (18 - 3) + 1))).toBeLessThan(4);
    expect(values.rpe).toBeLessThan(0.1);
    expect(warnings).toEqual([]);
    const loadings = flatten([values.xFactors, values.yFactors]);
    const [below, above] = [values.posterior.factorLower, values.posterior.factorUpper].map(flatten);
    expect(
      loadings.every((value, i) => value > below[i] && value < above[i] && above[i] - below[i] < 0.2),
    ).toBe(true);
  });

  test('of a very large array is summarised on one slice', async () => {
    const { inputs } = cpDesign(random, { n: 12, xShape: [40, 30], yShape: [30, 29], rank: 1 });
    const { result, dashboard } = await present('tensor-on-tensor', inputs, {
      rank: 1,
      lambda: 1,
      samples: 20,
      burnIn: 0,
      starts: 1,
    });
    const { slice, mean } = result.values.posterior;
    expect(slice.map(({ length }) => length)).toEqual([40, 30, 1, 1]);
    const mode = result.values.beta.map((row) => row.map((cell) => cell[slice[2][0] - 1][slice[3][0] - 1]));
    expectClose(dashboard.views.find(({ id }) => id === 'coefficient-map').values, mode, 1e-10);
    expect(flatten(mean)).toHaveLength(1200);
  });

  test.each([0.5, 0.95])('quantiles at level %d interpolate between order statistics', (level) => {
    const values = vectorOf(101, () => Math.exp(random.normal()));
    const sorted = values.toSorted();
    const at = (position) =>
      sorted[Math.floor(position)] * (1 - (position % 1)) + sorted[Math.ceil(position)] * (position % 1);
    const cells = new Summarizer(1, 1, 101, level, { factors: [2], offsets: [1] });
    cells.record(0, values);
    expectClose(
      [cells.summary.lower, cells.summary.upper],
      [50 - 50 * level, 50 + 50 * level].map((position) => 1 + 2 * at(position)),
    );
  });

  test('diagnostics tell a good chain from a sticky or a drifting one', () => {
    const noise = vectorOf(20_000, () => drawGamma(3, random));
    expectClose([sum(noise) / 2e4, dot(noise, noise) / 2e4], [3, 12], 0.02);
    let state = 0;
    const sticky = vectorOf(20_000, () => (state = 0.8 * state + random.normal()));
    expect(relativeError(effectiveSize(sticky), 20_000 / 9)).toBeLessThan(0.15);
    expect(effectiveSize(noise)).toBeGreaterThan(18_000);
    expect(splitRHat(noise)).toBeLessThan(1.001);
    expect(splitRHat(Float64Array.from(range(0, 100)))).toBeGreaterThan(2);
  });

  test.each([
    [{ rank: 'full', samples: 100 }, /cannot be "full"/],
    [{ samples: 3 }, /too few/],
  ])('is refused for %j', async (options, message) => {
    await expect(run(basic.inputs, options)).rejects.toThrow(message);
  });
});

test('a rank above what the shape can have is lowered, with a warning', async () => {
  const own = Random.fromSeed(3);
  const inputs = { x: own.normalMatrix(30, 3), y: asStack(own.normalMatrix(30, 4), [2, 2]) };
  const { warnings } = await run(inputs, { rank: 2000, lambda: 1 });
  expect(warnings).toContainEqual(expect.stringContaining('at most 4, which was used instead of 2000'));
});
