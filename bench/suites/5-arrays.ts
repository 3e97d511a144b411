// Each fit runs in a worker process of its own, which reports its peak memory as it exits.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { add, scaleColumns } from '../../native-workers/linalg/elementwise.ts';
import { type Matrix, matrixOf, selectColumns } from '../../native-workers/linalg/matrix.ts';
import { multiply } from '../../native-workers/linalg/multiply.ts';
import { orthonormalize } from '../../native-workers/linalg/qr.ts';
import { asRows, asStack, multiplyModes, sizeOf, type Tensor } from '../../native-workers/linalg/tensor.ts';
import { range, vectorOf } from '../../native-workers/linalg/vector.ts';
import { applyCp, randomCp } from '../../native-workers/methods/tensor-on-tensor/cp.ts';
import { Random } from '../../native-workers/resample/random.ts';
import { Scratch } from '../../src-main/files.ts';
import { WORKER_ENTRY } from '../../src-main/installation.ts';
import { V8_FLAGS } from '../../src-main/jobs/v8-flags.ts';
import type { FitOutcome, FromWorker } from '../../src-shared/jobs.ts';
import { toNpy } from '../../src-shared/npy.ts';
import { formatDuration } from '../../src-shared/wording.ts';
import { fitInFreshWorkers } from '../fit.ts';
import { heading, report } from '../measure.ts';

const random = Random.fromSeed(1);
const scratch = new Scratch();

// Linux counts the parent's memory in a child's maxRSS, so there the peak is read from /proc.
const REPORTER = `import { existsSync, readFileSync, writeSync } from 'node:fs';
  const status = '/proc/self/status';
  const peak = () => existsSync(status) ? /VmHWM:\\s*(\\d+)/.exec(readFileSync(status, 'utf8'))[1] : process.resourceUsage().maxRSS;
  if (process.send) process.on('exit', () => writeSync(1, String(peak())));`;

/** Without a spec, the worker stays idle. */
async function inWorker(spec?: object): Promise<{ seconds: number; bytes: number }> {
  const execArgv = [...V8_FLAGS, '--import', `data:text/javascript,${encodeURIComponent(REPORTER)}`];
  const child = fork(WORKER_ENTRY, {
    serialization: 'advanced',
    execArgv,
    stdio: ['ignore', 'pipe', 'inherit', 'ipc'],
  });
  const printed = child.stdout ? text(child.stdout) : '';
  const next = async (): Promise<FromWorker> => (await once(child, 'message'))[0];
  await next();
  let seconds = 0;
  if (spec) {
    child.send({ type: 'job', id: 1, job: { kind: 'fit', input: { spec, views: false } } });
    let reply = await next();
    while (reply.type === 'progress') reply = await next();
    if (reply.type !== 'done') throw new Error(JSON.stringify(reply));
    seconds = (reply.output as FitOutcome).result.seconds;
  } else await new Promise((resolve) => setTimeout(resolve, 500));
  child.disconnect();
  return { seconds, bytes: 1024 * Number(await printed) };
}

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

const idle = await inWorker();

async function measure(
  label: string,
  method: string,
  data: Record<string, Tensor>,
  u: number[],
): Promise<void> {
  const inputs = Object.entries(data).map(([role, array]) => {
    const file = scratch.newPath();
    writeFileSync(file, toNpy(array.shape, array.data));
    return [role, { file }];
  });
  const { seconds, bytes } = await inWorker({
    method,
    inputs: Object.fromEntries(inputs),
    options: { u },
    seed: 1,
  });
  const size = 8 * Math.max(...Object.values(data).map((array) => array.data.length));
  report(`${method}, ${label} (target: under 10 s)`, formatDuration(seconds));
  const used = bytes - idle.bytes;
  report(
    '  memory above an idle worker (target: under 5x the data)',
    `${Math.round(used / 1e6)} MB, ${(used / size).toFixed(1)}x`,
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
