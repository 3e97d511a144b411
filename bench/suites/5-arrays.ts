import { add, scaleColumns } from '../../native-workers/linalg/elementwise.ts';
import { type Matrix, matrixOf, selectColumns } from '../../native-workers/linalg/matrix.ts';
import { multiply } from '../../native-workers/linalg/multiply.ts';
import { orthonormalize } from '../../native-workers/linalg/qr.ts';
import { asRows, asStack, multiplyModes, sizeOf, type Tensor } from '../../native-workers/linalg/tensor.ts';
import { range, vectorOf } from '../../native-workers/linalg/vector.ts';
import { applyCp, randomCp } from '../../native-workers/methods/tensor-on-tensor/cp.ts';
import { Random } from '../../native-workers/resample/random.ts';
import { Scratch } from '../../src-main/files.ts';
import { formatDuration } from '../../src-shared/wording.ts';
import { fitInFreshWorkers, inputFiles } from '../fit.ts';
import { heading, report } from '../measure.ts';
import { MeteredWorker } from '../metered-worker.ts';

const random = Random.fromSeed(1);
const scratch = new Scratch();

/** Arrays whose means, one for each column of `design`, lie in u of the principal axes of each mode. */
function simulate(design: Matrix, shape: readonly number[], u: readonly number[]): Tensor {
  const axes = shape.map((length) => orthonormalize(random.normalMatrix(length, length)));
  const roots = axes.map((A, k) =>
    scaleColumns(
      A,
      vectorOf(A.cols, (j) => (j < u[k] ? 0.7 : 1 + j / A.cols)),
    ),
  );
  const bases = axes.map((A, k) => selectColumns(A, range(0, u[k])));
  const means = multiplyModes(asStack(random.normalMatrix(design.cols, sizeOf(u)), u), bases);
  const errors = multiplyModes(asStack(random.normalMatrix(design.rows, sizeOf(shape)), shape), roots);
  return asStack(add(multiply(design, asRows(means)), asRows(errors)), shape);
}

async function measure(
  label: string,
  method: string,
  data: Record<string, Tensor>,
  u: number[],
): Promise<void> {
  const spec = { method, inputs: inputFiles(scratch, data), options: { u }, seed: 1 };
  const worker = new MeteredWorker();
  const { result, bytes } = await worker.fit(spec).finally(() => worker.close());
  const size = 8 * Math.max(...Object.values(data).map((array) => array.data.length));
  report(`${method}, ${label} (target: under 10 s)`, formatDuration(result.seconds));
  report(
    '  memory above an idle worker (target: under 5x the data)',
    `${Math.round(bytes / 1e6)} MB, ${(bytes / size).toFixed(1)}x`,
  );
}

const labels = (rows: number, classes: number): Tensor =>
  asStack(
    matrixOf(rows, 1, (i) => i % classes),
    [1],
  );

try {
  heading('Arrays with their dimensions given, one fresh worker, one run');
  const classes = simulate(
    matrixOf(300, 3, (i, k) => Number(i % 3 === k)),
    [20, 30, 40],
    [2, 3, 4],
  );
  await measure('300 arrays of 20 × 30 × 40', 'date', { x: classes, y: labels(300, 3) }, [2, 3, 4]);
  const groups = labels(120, 2);
  await measure(
    '120 matrices of 256 × 64',
    'matrix-envelope',
    { x: groups, y: simulate(asRows(groups), [256, 64], [3, 2]) },
    [3, 2],
  );
} finally {
  scratch.remove();
}

async function time(label: string, ...fit: Parameters<typeof fitInFreshWorkers>): Promise<void> {
  report(`${fit[0]}, ${label}`, formatDuration((await fitInFreshWorkers(...fit)).seconds));
}

heading('Selection and sampling, one fresh worker, one run');
const x = random.normalMatrix(120, 300);
const y = add(applyCp(randomCp([15, 20], [5, 10], 3, random), x), random.normalMatrix(120, 50));
const arrays = { x: asStack(x, [15, 20]), y: asStack(y, [5, 10]) };
await time('rank and λ by CV, 120 × (15 × 20 → 5 × 10)', 'tensor-on-tensor', arrays);
await time('2,000 Gibbs draws on the same', 'tensor-on-tensor', arrays, {
  rank: 3,
  lambda: 5,
  samples: 2000,
});
const predictors = random.normalMatrix(60, 2);
await time('u and λ by BIC, 60 matrices of 24 × 16', 'sparse-matrix-envelope', {
  x: predictors,
  y: simulate(predictors, [24, 16], [2, 2]),
});
const cells = matrixOf(200, 4, () => random.integer(3));
const shifts = matrixOf(4, 50, (m, j) => (j < 10 && j % 4 === m ? 2 : 0));
await time('λ and γ by CV, n = 200, p = 50, 81 cells', 'klda', {
  x: add(multiply(cells, shifts), random.normalMatrix(200, 50)),
  y: cells,
});
