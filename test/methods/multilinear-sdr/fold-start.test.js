// A fold that starts from the covariances of all rows must give what its own rows give.
import { expect, test } from 'vitest';
import { copy, matrixOf, row, selectRows } from '../../../native-workers/linalg/matrix.ts';
import { columnMeans } from '../../../native-workers/linalg/moments.ts';
import { range } from '../../../native-workers/linalg/vector.ts';
import { estimateNormal } from '../../../native-workers/methods/multilinear-sdr/normal/estimate.ts';
import { Random } from '../../../native-workers/resample/random.ts';
import { createRun } from '../../../native-workers/resample/run.ts';
import { fit } from '../../support/fit.js';
import { expectClose, relativeError } from '../../support/numeric.js';
import { normalArrays } from './designs.js';

const DEFAULTS = {
  dims: 'auto',
  fy: 'linear',
  estimator: 'mle',
  structure: ['full'],
  orthonormal: [false],
  foldStart: 'covariances',
};

async function estimate(X, y, shape, shrinkage, fold = {}) {
  const own = (A) => (fold.rows ? selectRows(A, fold.rows) : A);
  const response = { names: ['y'], classes: null, matrix: own(y) };
  const problem = {
    X,
    ...fold,
    center: columnMeans(own(X)),
    shape,
    screens: shape.map(() => null),
    response,
    f: null,
  };
  return estimateNormal(problem, { ...DEFAULTS, shrinkage }, createRun(Random.fromSeed(1)));
}

test.each([
  [[12, 7], 0],
  [[12, 7], 0.1],
  [[5, 4, 3], 0],
])('the left-out row leaves no trace, even if it is wild (%j, shrinkage %d)', async (shape, shrinkage) => {
  const { X, y } = normalArrays(Random.fromSeed(2), 30, shape);
  const rows = range(1, 30);
  const alone = await estimate(selectRows(X, rows), selectRows(y, rows), shape, shrinkage);
  const wild = copy(X);
  row(wild, 0).forEach((value, j) => (wild.data[j] = 5 * value + (j % 3)));
  for (const all of [X, wild]) {
    const whole = await estimate(all, y, shape, shrinkage);
    const fold = await estimate(all, y, shape, shrinkage, { rows, start: whole.foldStart });
    expect(relativeError(whole.rule.B, alone.rule.B)).toBeGreaterThan(0.02);
    expectClose(fold.rule.B, alone.rule.B, 1e-4);
  }
});

test('either start gives the same ROC curve, also where a slice varies in one row alone', async () => {
  const { X, x, y } = normalArrays(Random.fromSeed(3), 40, [6, 4]);
  const classes = matrixOf(40, 1, (i) => Number(y.data[i] > 0));
  const curves = () =>
    Promise.all(
      ['covariances', 'identity'].map(async (foldStart) => {
        const options = { response: 'class', folds: 40, inference: false, foldStart };
        return (await fit('gmlm-normal', { x, y: classes }, options)).values.roc;
      }),
    );
  const [updated, afresh] = await curves();
  expect(afresh.area).toBeGreaterThan(0.6);
  expect(updated).toEqual(afresh);
  for (const i of range(1, 40)) row(X, i).fill(0, 0, 4);
  const [withSlice, expected] = await curves();
  expect(withSlice).toEqual(expected);
});
