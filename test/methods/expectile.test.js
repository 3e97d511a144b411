import { describe, expect, test } from 'vitest';
import { mapEntries, scale, scaleColumns, shiftRows } from '../../native-workers/linalg/elementwise.ts';
import {
  asColumn,
  column,
  fromRows,
  joinColumns,
  matrixOf,
  selectColumns,
} from '../../native-workers/linalg/matrix.ts';
import { center, covariance } from '../../native-workers/linalg/moments.ts';
import { matrixTimesVector, outerProduct, vectorTimesMatrix } from '../../native-workers/linalg/multiply.ts';
import { dot, range, vectorOf } from '../../native-workers/linalg/vector.ts';
import { expectileOf } from '../../native-workers/stats/expectile.ts';
import { curveAt } from '../../native-workers/methods/expectile/core/splines.ts';
import { GmmCriterion } from '../../native-workers/methods/expectile/envelope/criterion.ts';
import { momentCount, workingData } from '../../native-workers/methods/expectile/envelope/moments.ts';
import { differenceJacobian } from '../../native-workers/optim/differences.ts';
import { Random } from '../../native-workers/resample/random.ts';
import { fit, present, valuesOf } from '../support/fit.js';
import { expectClose, positiveDefinite, randomBasis } from '../support/numeric.js';

const axes = randomBasis(Random.fromSeed(9), 5);
const truth = column(axes, 0);

/** y follows the first principal axis, and so does its spread. */
function sample(n, seed = 1, fanning = 0.25) {
  const random = Random.fromSeed(seed);
  const scores = scaleColumns(random.normalMatrix(n, 5), Float64Array.of(3, 1, 0.6, 0.4, 0.3));
  const y = column(scores, 0).map((score) => 2 + score + (3 + fanning * score) * random.normal());
  return { x: outerProduct(scores, axes), y: asColumn(y) };
}

/** (2/n) Σ w r (1, x − x̄) at level k. */
function scoresAt({ x, y }, { beta, intercept, tau }, k = 0) {
  const fitted = matrixTimesVector(x, column(fromRows(beta), k));
  const pulls = y.data
    .map((value, i) => value - intercept[k] - fitted[i])
    .map((r) => (2 * (r >= 0 ? tau[k] : 1 - tau[k]) * r) / x.rows);
  return vectorTimesMatrix(
    pulls,
    joinColumns(
      matrixOf(x.rows, 1, () => 1),
      center(x).centered,
    ),
  );
}

const inputs = sample(400);

describe('expectile-regression', () => {
  test('solves its equations, also at extreme levels, in the order given', async () => {
    const { values } = await fit('expectile-regression', inputs, { tau: [0.999, 0.001, 0.5] });
    for (const k of [0, 1, 2]) expectClose(scoresAt(inputs, values, k), new Float64Array(6), 1e-11);
    expectClose(column(fromRows(values.beta), 2), (await valuesOf('ols', inputs)).beta, 1e-10);
    expect(values.shareBelow[0]).toBeGreaterThan(0.95);
  });

  test('the bootstrap agrees with the sandwich', async () => {
    const { values } = await fit('expectile-regression', inputs, { tau: [0.3, 0.8], bootstrap: 200 });
    expectClose(values.bootSe, values.se, 0.12);
  });

  test('the test of equal slopes holds its level, and has power', async () => {
    const statistics = [];
    for (let seed = 1; seed <= 100; seed++) {
      statistics.push(
        (await valuesOf('expectile-regression', sample(500, seed, 0), { tau: [0.25, 0.75] })).slopeTest
          .statistic,
      );
    }
    expectClose(statistics.reduce((a, b) => a + b) / 100, 5, 0.2);
    const { slopeTest } = await valuesOf('expectile-regression', inputs, { tau: [0.2, 0.5, 0.8] });
    expect(slopeTest.df).toBe(10);
    expect(slopeTest.pValue).toBeLessThan(0.01);
  });

  test.each([20, 450])('the lasso meets its optimality conditions with %i predictors', async (p) => {
    const random = Random.fromSeed(2);
    const x = random.normalMatrix(50, p);
    const wide = { x, y: asColumn(column(x, 3).map((value) => 2 * value + random.normal())) };
    const { values } = await fit('expectile-regression', wide, { tau: 0.8, penalty: 'lasso', lambda: 0.08 });
    const scores = scoresAt(wide, values);
    values.beta.forEach(([slope], j) => {
      const pull = scores[1 + j] / Math.sqrt(covariance(center(selectColumns(x, [j])).centered).data[0]);
      if (slope === 0) expect(Math.abs(pull)).toBeLessThan(0.08 + 1e-8);
      else expect(pull).toBeCloseTo(0.08 * Math.sign(slope), 7);
    });
    expect(values.selected[0]).toContain('x4');
  });

  test('the one-standard-error rule is the sparser, and tuning reads back in the shape of tau', async () => {
    const lasso = { penalty: 'lasso', tau: [0.3, 0.7] };
    const { result } = await present('expectile-regression', inputs, lasso);
    const least = await fit('expectile-regression', inputs, {
      ...lasso,
      tau: 0.3,
      rule: 'min',
      bootstrap: 5,
    });
    expect(result.options.lambda).toHaveLength(2);
    expect(result.options.lambda[0]).toBeGreaterThan(least.options.lambda);
  });

  test('boosting tends to the plain fit, and its chosen step has the least held-out loss', async () => {
    const plain = await fit('expectile-regression', inputs, { tau: 0.7 });
    const long = await fit('expectile-regression', inputs, { tau: 0.7, penalty: 'boost', steps: 60_000 });
    expectClose(long.values.beta, plain.values.beta, 1e-6);
    const { result } = await present('expectile-regression', inputs, { tau: 0.7, penalty: 'boost' });
    const { cvError } = result.values.selection[0];
    expect(cvError[result.options.steps - 1]).toBe(Math.min(...cvError));
    expectClose(cvError.at(-1), plain.values.loss, 0.1);
  });

  test('a curve goes on along its tangent, and heavy smoothing is a straight line', async () => {
    const curve = { low: 0, high: 2, segments: 4, coefficients: Random.fromSeed(3).normalMatrix(7, 1).data };
    for (const [end, outwards] of [
      [0, -1],
      [2, 1],
    ]) {
      const [inside, at, beyond] = curveAt(
        curve,
        Float64Array.of(end - 1e-7 * outwards, end, end + 3 * outwards),
      );
      expectClose((beyond - at) / 3, (at - inside) / 1e-7, 1e-5);
    }
    const split = { ...inputs, x: selectColumns(inputs.x, range(0, 4)), z: selectColumns(inputs.x, [4]) };
    const stiff = await fit('expectile-regression', split, { tau: 0.7, smoothing: 1e9, segments: 8 });
    const plain = await fit('expectile-regression', inputs, { tau: 0.7 });
    for (const key of ['beta', 'se']) expectClose(stiff.values[key], plain.values[key].slice(0, 4), 1e-4);
  });

  test('degenerate input', async () => {
    const exact = await fit(
      'expectile-regression',
      { ...inputs, y: asColumn(matrixTimesVector(inputs.x, truth)) },
      { tau: 0.9 },
    );
    expect([exact.values.se, exact.values.converged]).toEqual([null, true]);
    expect(exact.warnings.join()).toContain('exactly');
    const z = mapEntries(inputs.y, Math.sign);
    await expect(fit('expectile-regression', { ...inputs, z })).rejects.toThrow(/"z1".*at least 4/);
    await expect(
      fit('expectile-regression', inputs, { tau: [0.1, 0.5, 0.9], penalty: 'lasso', lambda: [1, 2] }),
    ).rejects.toThrow('"lambda"');
    const rare = matrixOf(400, 1, (i) => Number(i === 0));
    const { warnings } = await fit(
      'expectile-regression',
      { ...inputs, x: joinColumns(inputs.x, rare) },
      { bootstrap: 20 },
    );
    expect(warnings.join()).toContain('drawn again');
  });
});

describe('envelope-expectile', () => {
  test.each(['first', 'second'])('the Jacobian gives the exact gradient of the %s step', (step) => {
    const random = Random.fromSeed(4);
    const V = step === 'first' ? undefined : positiveDefinite(random, momentCount(5));
    const criterion = new GmmCriterion(workingData(inputs.x, inputs.y.data), 0.8, V);
    const point = {
      mu: 0.1,
      eta: Float64Array.of(0.3, -0.2),
      nu: vectorOf(5, () => 0.2 * random.normal()),
      frame: randomBasis(random, 5),
    };
    const at = criterion.evaluate(point);
    const gradient = vectorTimesMatrix(at.residuals, scale(at.jacobian(), 2));
    const cost = ({ residuals }) => Float64Array.of(dot(residuals, residuals));
    expectClose(
      gradient,
      differenceJacobian(
        (move) => cost(criterion.evaluate(criterion.move(point, move))),
        cost(at),
        gradient.length,
      ),
      1e-4,
    );
  });

  test.each(['gmm', 'pls', 'pcr'])(
    '%s finds one direction, and its ends are the plain fit and no fit',
    async (estimator) => {
      const { values } = await fit('envelope-expectile', inputs, { estimator });
      expect(values.u).toEqual([1]);
      expectClose(values.beta, truth, 0.12);
      const ends = (await fit('envelope-expectile', inputs, { estimator, tau: [0.8, 0.8], u: [5, 0] }))
        .values;
      expectClose(
        column(fromRows(ends.beta), 0),
        (await valuesOf('expectile-regression', inputs, { tau: 0.8 })).beta,
        1e-10,
      );
      expect(column(fromRows(ends.beta), 1).every((slope) => slope === 0)).toBe(true);
      expectClose(ends.intercept[1], expectileOf(inputs.y.data, 0.8));
    },
  );

  test('GMM does not depend on the origin of x or the unit of y', async () => {
    const options = { tau: 0.8, u: 1 };
    const { values } = await fit('envelope-expectile', inputs, options);
    const moved = await fit(
      'envelope-expectile',
      { x: shiftRows(inputs.x, truth, 500), y: scale(inputs.y, 1000) },
      options,
    );
    expectClose(scale(fromRows(moved.values.beta), 1e-3), values.beta, 1e-6);
    expectClose(moved.values.jStatistic, values.jStatistic, 1e-6);
  });

  test('with smooth terms the dimension is still found, and the curve is recovered', async () => {
    const z = Random.fromSeed(5).normalMatrix(400, 1);
    const bend = center(mapEntries(z, (value) => 6 * Math.sin(2 * value))).centered;
    const { values } = await fit('envelope-expectile', {
      ...inputs,
      z,
      y: asColumn(inputs.y.data.map((value, i) => value + bend.data[i])),
    });
    expect(values.u).toEqual([1]);
    expectClose(values.smooth, bend, 0.2);
  });

  test('the paper’s weight is refused where it is singular', async () => {
    await expect(
      fit('envelope-expectile', sample(20), { estimator: 'gmm', shrinkage: 0, u: 1 }),
    ).rejects.toThrow('"shrinkage"');
    const x = joinColumns(
      inputs.x,
      matrixOf(400, 1, (i) => i % 2),
    );
    // 30 rows outnumber the 26 moments, but a training fold does not.
    await expect(fit('envelope-expectile', sample(30), { shrinkage: 0 })).rejects.toThrow('"shrinkage"');
    expect((await valuesOf('envelope-expectile', { ...inputs, x }, { u: 1 })).converged).toBe(true);
  });

  test('PLS takes a constant and a copy, with more predictors than rows', async () => {
    const { x, y } = sample(12);
    const wide = joinColumns(
      x,
      x,
      matrixOf(12, 3, () => 4),
    );
    const { result } = await present('envelope-expectile', { x: wide, y }, { bootstrap: 5 });
    expect(result.options.estimator).toBe('pls');
    expect(result.values.beta.slice(10).flat()).toEqual([0, 0, 0]);
    await expect(fit('envelope-expectile', { x: wide, y }, { u: 7 })).rejects.toThrow('span only 5');
  });
});
