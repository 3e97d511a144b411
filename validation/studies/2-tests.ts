import { heading } from '../../bench/measure.ts';
import { fromRows, joinColumns, matrixOf } from '../../native-workers/linalg/matrix.ts';
import type { Random } from '../../native-workers/resample/random.ts';
import * as models from '../models.ts';
import { fit, flat, meansOf, type Options, reportShare, type Sample } from '../simulate.ts';

const [SAMPLES, ROWS] = [400, 1000];
/** Three standard errors about 5%. */
const BOUNDS: [number, number] = [0.017, 0.083];

/** `path` leads to the p-value within the result's values. */
async function size(
  method: string,
  path: string,
  draw: (random: Random, n: number) => Sample,
  options: Options = {},
): Promise<void> {
  const [share] = await meansOf(SAMPLES, async (random) => {
    const { values } = await fit(method, draw(random, ROWS), options);
    const [p] = flat(path.split('.').reduce((inner: unknown, key) => (inner as Options)[key], values));
    if (typeof p !== 'number') throw new Error(`${method} gave no ${path}`);
    return [Number(p < 0.05)];
  });
  reportShare(`${method}, ${path}`, share, BOUNDS);
}

/** The true hypothesis that the first coefficient is what it is. */
function wald(
  method: string,
  model: models.Model,
  [p, r]: readonly number[],
  options: Options,
): Promise<void> {
  const first = (length: number): number[] => Array.from({ length }, (_, k) => Number(k === 0));
  const test = { L: [first(p)], R: first(r).map((entry) => [entry]), A: [[model.beta[0]]] };
  return size(method, 'test.pValue', model.draw, { ...options, test });
}

function oneDirection(random: Random, n: number): Sample {
  return models.inverseModel(random, n, 0);
}

/** Two classes that differ in the spread of the first predictor alone. */
function twoSpreads(random: Random, n: number): Sample {
  const y = fromRows(Array.from({ length: n }, (_, i) => [i % 2]));
  return {
    x: joinColumns(
      matrixOf(n, 1, (i) => (1 + y.data[i]) * random.normal()),
      random.normalMatrix(n, 3),
    ),
    y,
  };
}

heading(`Rejections of a true hypothesis at the 5% level, n = ${ROWS}, ${SAMPLES} samples`);
await wald('ols', models.responseModel, [2, 6], {});
await wald('response-envelope', models.responseModel, [2, 6], { u: 2 });
await wald('predictor-envelope', models.predictorModel, [6, 2], { u: 2 });
await wald('partial-envelope', models.partialModel, [2, 6], { u: 2 });
await size('response-envelope', 'selection.lrtP.2', models.responseModel.draw, { select: 'lrt' });
await size('predictor-envelope', 'selection.lrtP.2', models.predictorModel.draw, { select: 'lrt' });
await size('envelope-expectile', 'jPValue', models.oneResponseModel.draw, { u: 2, estimator: 'gmm' });
await size('matrix-regression', 'fitTests.covariance.pValue', models.arrayModel([4, 3]).draw, {
  structure: 'free',
});
for (const method of ['sir', 'pir', 'pfc']) await size(method, 'tests.1.pValue', oneDirection, { d: 1 });
await size('save', 'tests.1.pValue', twoSpreads, { d: 1 });
