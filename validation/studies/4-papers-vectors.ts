// Designs of the papers on vector data. docs/validation.md sets the papers' figures beside these.
import { heading, report } from '../../bench/measure.ts';
import { add, scale, shiftRows } from '../../native-workers/linalg/elementwise.ts';
import {
  fromRows,
  identity,
  joinColumns,
  type Matrix,
  matrixOf,
  row,
  selectColumns,
  transpose,
} from '../../native-workers/linalg/matrix.ts';
import { crossProduct, multiply } from '../../native-workers/linalg/multiply.ts';
import { orthogonalComplement, orthonormalize } from '../../native-workers/linalg/qr.ts';
import { subspaceDistance } from '../../native-workers/linalg/subspace.ts';
import { range, sum } from '../../native-workers/linalg/vector.ts';
import type { Random } from '../../native-workers/resample/random.ts';
import { Axes, innerModel, linearModel, rotation } from '../models.ts';
import { distance, fit, flat, mean, meansOf, slashed } from '../simulate.ts';

const ACTIVE = 4;
const repeated = (value: number, count: number): number[] => Array<number>(count).fill(value);

/** In per cent: true positives, true negatives, and the exact set, when the first four of `size` are active. */
function selectionRates(active: unknown, size: number): number[] {
  const found = (active as string[]).map((name) => Number(name.slice(1)));
  const [hits, slips] = [found.filter((j) => j <= ACTIVE).length, found.filter((j) => j > ACTIVE).length];
  return [hits / ACTIVE, 1 - slips / (size - ACTIVE), Number(hits === ACTIVE && slips === 0)].map(
    (rate) => 100 * rate,
  );
}

heading('Sparse envelopes, Table 1 of each paper: true positives / true negatives / exact set, in %');
const responseRates = await meansOf(40, async (random) => {
  // The paper gives only the range of Ω₀'s eigenvalues, and a correlation of 0.9 between its active and inactive parts.
  const errors = new Axes(rotation(random, 10, ACTIVE), [3, 3, 4, 2, 3.5, 1, 1.5, 2, 2.5, 3.5], 2);
  errors.root.data.set([0.9 * 3.5, 0, Math.sqrt(1 - 0.81) * 3.5], 4 * 10 + 2);
  const model = linearModel(new Axes(identity(2), [2, 2], 2), errors, scale(random.normalMatrix(2, 2), 2));
  return selectionRates((await fit('sparse-envelope', model.draw(random, 200), { u: 2 })).values.active, 10);
});
report('sparse-envelope, n = 200, 40 samples', slashed(responseRates, 0));
const predictorRates = await meansOf(40, async (random) => {
  const predictors = new Axes(rotation(random, 20, ACTIVE), [2, 2, 0.6, 0.6, ...repeated(1, 16)], 2);
  const model = linearModel(
    predictors,
    new Axes(identity(3), [1, 1, 1], 3),
    scale(random.normalMatrix(2, 3), 0.5),
  );
  return selectionRates((await fit('envelope-spls', model.draw(random, 1000), { u: 2 })).values.active, 20);
});
report('envelope-spls, n = 1000, 40 samples', slashed(predictorRates, 0));

heading(
  'Envelope expectile regression, section 5: root mean squared error of the 0.5-expectile, envelope / plain',
);
const halves = orthonormalize(matrixOf(12, 2, (j, k) => Number(j < 6 === (k === 0))));
const blocks = new Axes(joinColumns(halves, orthogonalComplement(halves)), [10, 3, ...repeated(1, 10)], 2);
const expectileErrors = await meansOf(40, async (random) => {
  const [x, fresh] = [blocks.draw(random, 400), blocks.draw(random, 400)];
  const centre = (X: Matrix, i: number): number => 3 + 4 * sum(row(X, i));
  const y = matrixOf(
    400,
    1,
    (i) => centre(x, i) + (8 + 0.1 * sum(row(x, i).subarray(0, 6))) * random.normal(),
  );
  const fits = [
    await fit('envelope-expectile', { x, y }, { u: 2 }, { x: fresh }),
    await fit('expectile-regression', { x, y }, {}, { x: fresh }),
  ];
  return fits.map(
    ({ predictions }) =>
      distance(
        predictions,
        range(0, 400).map((i) => centre(fresh, i)),
      ) / Math.sqrt(400),
  );
});
report('n = 400, 40 samples', slashed(expectileErrors));

heading('Inner envelope, section 6.1 with noise added to its singular covariance: mean ‖P̂ − P‖ for S1 / S3');
const outer = scale(
  fromRows([
    [3, 3, 3],
    [-5, 1, 1],
    [1, -5, 1],
    [1, 1, -5],
  ]),
  1 / 6,
);
const tilt = orthonormalize(fromRows([[1], [2], [3]]));
const frame = joinColumns(
  fromRows([[0.5], [0.5], [0.5], [0.5]]),
  multiply(outer, joinColumns(tilt, orthogonalComplement(tilt))),
);
for (const [method, options, samples] of [
  ['inner-envelope', { u: 1 }, 40],
  ['semiparametric-inner-envelope', { u: 1, d: 1 }, 10],
] as const) {
  const gaps = await meansOf(samples, async (random) => {
    const { values } = await fit(method, innerModel(frame, [10, 0.2, 0.1], 5).draw(random, 500), options);
    const gap = (key: string, axes: number[]): number =>
      Math.SQRT2 * subspaceDistance(selectColumns(frame, axes), fromRows(values[key] as number[][]));
    return [gap('basis', [0]), gap('basis3', [2, 3])];
  });
  report(`${method}, n = 500, ${samples} samples`, slashed(gaps));
}

heading('Fair envelope, setting 1: test error over the variance of y, fair-envelope / fair-ridge');
function fairSamples(random: Random): Record<string, Matrix>[] {
  const proxies = joinColumns(
    multiply(random.normalMatrix(10, 5), random.normalMatrix(5, 20)),
    matrixOf(10, 20, () => 0),
  );
  const [alpha, beta] = [random.normalMatrix(10, 1), random.normalMatrix(40, 1)];
  const deviations = range(0, 40).map((j) =>
    Math.sqrt(1 + crossProduct(selectColumns(proxies, [j])).data[0]),
  );
  return [4000, 1000].map((n) => {
    const sensitive = random.normalMatrix(n, 10);
    const raw = add(multiply(sensitive, proxies), random.normalMatrix(n, 40));
    const y = add(
      add(multiply(sensitive, alpha), multiply(raw, beta)),
      scale(random.normalMatrix(n, 1), 0.5),
    );
    return { x: matrixOf(n, 40, (i, j) => raw.data[40 * i + j] / deviations[j]), sensitive, y };
  });
}
const fairErrors = await meansOf(4, async (random) => {
  const [training, { x, sensitive, y }] = fairSamples(random);
  const centred = shiftRows(y, Float64Array.of(mean(y.data)), -1);
  const options = { unfairness: 0.3, definition: 'parity' };
  const fits = [
    await fit('fair-envelope', training, options, { x }),
    await fit('fair-ridge', training, options, { x, sensitive }),
  ];
  return fits.map(
    ({ predictions }) =>
      distance(flat(predictions), y.data) ** 2 / multiply(transpose(centred), centred).data[0],
  );
});
report('parity 0.3, n = 4000, 4 samples', slashed(fairErrors));
