// Designs of the papers on arrays and labels. docs/validation.md sets the papers' figures beside these.
import { heading, report } from '../../bench/measure.ts';
import { cholesky, inverse } from '../../native-workers/linalg/cholesky.ts';
import { add, scale } from '../../native-workers/linalg/elementwise.ts';
import {
  asRow,
  fromRows,
  identity,
  type Matrix,
  matrixOf,
  row,
  selectColumns,
  transpose,
} from '../../native-workers/linalg/matrix.ts';
import { multiply, outerProduct } from '../../native-workers/linalg/multiply.ts';
import { subspaceDistance } from '../../native-workers/linalg/subspace.ts';
import { asRows, asStack, multiplyModes } from '../../native-workers/linalg/tensor.ts';
import { norm, range } from '../../native-workers/linalg/vector.ts';
import { normalQuantile } from '../../native-workers/methods/common/distributions.ts';
import type { Random } from '../../native-workers/resample/random.ts';
import { Axes, normalStack, plus, rotation } from '../models.ts';
import { distance, fit, flat, mean, meansOf, slashed } from '../simulate.ts';

const autoregressive = (size: number, rho: number): Matrix =>
  matrixOf(size, size, (i, j) => rho ** Math.abs(i - j));
const twoLevels = (random: Random, size: number, u: number, inside: number, outside: number): Axes =>
  new Axes(
    rotation(random, size),
    range(0, size).map((j) => Math.sqrt(j < u ? inside : outside)),
    u,
  );

heading('Matrix-variate regression, section 7: mean ‖error‖, flattened / bilinear / envelope');
const matrixErrors = await meansOf(20, async (random) => {
  const modes = [0, 1].map(() => twoLevels(random, 5, 2, 0.5, 2.5));
  const factors = modes.map(({ basis }) => multiply(basis, random.normalMatrix(2, 5)));
  const x = normalStack(random, 200, [5, 5]);
  const y = plus(
    multiplyModes(x, factors),
    multiplyModes(
      normalStack(random, 200, [5, 5]),
      modes.map(({ root }) => root),
    ),
  );
  const truth = multiplyModes(asStack(identity(25), [5, 5]), factors).data;
  const fits = [
    await fit('ols', { x: asRows(x), y: asRows(y) }),
    await fit('matrix-regression', { x, y }, { fitTests: false }),
    await fit('matrix-envelope', { x, y }, { u: [2, 2] }),
  ];
  return fits.map(({ values }) => distance(values.beta, truth));
});
report('n = 200, 20 samples', slashed(matrixErrors));

heading('Tensor-on-tensor regression, section 9: relative prediction error at λ = 0 / 50');
let rank = 0;
const relativeErrors = await meansOf(10, async (random) => {
  rank = (rank % 5) + 1;
  const [left, right] = [
    [15, 20],
    [5, 10],
  ].map(([rows, cols]) =>
    fromRows(
      range(0, rank).map(() => outerProduct(random.normalMatrix(rows, 1), random.normalMatrix(cols, 1)).data),
    ),
  );
  const beta = multiply(transpose(left), right);
  // Signal and noise have equal norms.
  const [training, test] = [120, 500].map((n) => {
    const x = random.normalMatrix(n, 300);
    return {
      x: asStack(x, [15, 20]),
      y: asStack(
        add(scale(multiply(x, beta), Math.sqrt(50) / norm(beta.data)), random.normalMatrix(n, 50)),
        [5, 10],
      ),
    };
  });
  const errorAt = async (lambda: number): Promise<number> => {
    const { predictions } = await fit(
      'tensor-on-tensor',
      training,
      { rank, lambda, starts: 1 },
      { x: test.x },
    );
    return (distance(predictions, test.y.data) / norm(test.y.data)) ** 2;
  };
  return [await errorAt(0), await errorAt(50)];
});
report('n = 120, SNR = 1, ranks 1 to 5, 10 samples', slashed(relativeErrors));

heading('Tensor envelope classification, model M1 with C1: test error in %, DATE-L / DATE-D / tensor LDA');
const errorRates = await meansOf(10, async (random) => {
  const modes = [twoLevels(random, 80, 4, 1, 0.01), twoLevels(random, 20, 2, 1, 0.01)];
  // Ω is the identity, so the norm of the core is the Mahalanobis distance. It is set to the paper's Bayes error.
  const core = matrixOf(1, 8, () => random.uniform() - random.uniform());
  const gap = multiplyModes(
    asStack(scale(core, (-2 * normalQuantile(0.115)) / norm(core.data)), [4, 2]),
    modes.map(({ basis }) => basis),
  );
  const [training, test] = [200, 1000].map((n) => {
    const y = matrixOf(n, 1, (i) => i % 2);
    const errors = multiplyModes(
      normalStack(random, n, [80, 20]),
      modes.map(({ root }) => root),
    );
    return { x: plus(asStack(multiply(y, asRow(gap.data)), [80, 20]), errors), y };
  });
  const rates: number[] = [];
  for (const [method, options] of [
    ['date', { u: [4, 2] }],
    ['date', { u: [4, 2], estimator: 'DATE-D' }],
    ['tensor-lda', {}],
  ] as const) {
    const { predictions } = await fit(method, training, options, { x: test.x });
    rates.push(100 * mean(flat(predictions).map((label, i) => Number(Number(label) !== test.y.data[i]))));
  }
  return rates;
});
report('n = 200, 10 samples', slashed(errorRates));

heading('Kernelized discriminant analysis, Table 1, model A-4: mean ‖μ̂ − μ‖² over the seen cells, KLDA-M');
const [meanError] = await meansOf(5, async (random) => {
  const order = random.permutation(40);
  const effects = matrixOf(4, 50, (m, j) => (j < 10 && order[10 * m + j] < 20 ? 2 : 0));
  const odds = range(0, 81).map(() => random.uniform());
  const drawCell = (): number[] => {
    const cell = random.integer(81);
    return random.uniform() < odds[cell] ? range(0, 4).map((m) => Math.floor(cell / 3 ** m) % 3) : drawCell();
  };
  const root = cholesky(autoregressive(50, 0.7));
  const [y, yValid] = [0, 1].map(() => fromRows(range(0, 200).map(drawCell)));
  const [x, xValid] = [y, yValid].map((labels) =>
    add(multiply(labels, effects), outerProduct(random.normalMatrix(200, 50), root)),
  );
  const { values } = await fit('klda', { x, y, xValid, yValid });
  const truths = multiply(fromRows((values.cells as string[][]).map((cell) => cell.map(Number))), effects);
  const seen = range(0, truths.rows).filter((k) => flat(values.counts)[k] > 0);
  return [mean(seen.map((k) => distance((values.means as unknown[])[k], row(truths, k)) ** 2))];
});
report('n = 200, p = 50, 5 samples', meanError.toFixed(2));

heading(
  'Dimension reduction for arrays, design 1a: sine of the angle to the truth, gmlm-normal / tsir / hopca',
);
const sines = await meansOf(20, async (random) => {
  const shape = [2, 3, 5];
  const covariances = shape.map((size) => inverse(autoregressive(size, 0.5)));
  const y = random.normalMatrix(500, 1);
  const means = multiplyModes(
    asStack(y, [1, 1, 1]),
    covariances.map((covariance) => selectColumns(covariance, [0])),
  );
  const x = plus(means, multiplyModes(normalStack(random, 500, shape), covariances.map(cholesky)));
  const gaps: number[] = [];
  for (const method of ['gmlm-normal', 'tsir', 'hopca']) {
    const { values } = await fit(method, { x, y }, { dims: [1, 1, 1] });
    gaps.push(subspaceDistance(identity(30, 1), fromRows(values.basis as number[][])));
  }
  return gaps;
});
report('n = 500, 20 samples', slashed(sines));
