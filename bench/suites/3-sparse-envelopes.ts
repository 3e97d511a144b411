// The sparse methods with their defaults, at the sizes that they exist for.
import { add, mapEntries, scale } from '../../native-workers/linalg/elementwise.ts';
import { type Matrix, matrixOf } from '../../native-workers/linalg/matrix.ts';
import { multiply } from '../../native-workers/linalg/multiply.ts';
import { Random } from '../../native-workers/resample/random.ts';
import { Scratch } from '../../src-main/files.ts';
import { formatCount, formatDuration } from '../../src-shared/wording.ts';
import { fitInFreshWorkers, inputFiles } from '../fit.ts';
import { heading, report } from '../measure.ts';
import { MeteredWorker } from '../metered-worker.ts';

const [ROWS, MANY, ACTIVE] = [100, 20_000, 10];
const random = Random.fromSeed(1);
const scratch = new Scratch();

const noisy = (mean: Matrix, deviation: number): Matrix =>
  add(mean, scale(random.normalMatrix(mean.rows, mean.cols), deviation));

async function measure(method: string, side: 'x' | 'y', data: Record<string, Matrix>): Promise<void> {
  const worker = new MeteredWorker();
  const spec = { method, inputs: inputFiles(scratch, data), options: {}, seed: 1 };
  const { result, bytes } = await worker.fit(spec).finally(() => worker.close());
  const active = result.values.active as string[] | undefined;
  const found = result.data.variables[side].slice(0, ACTIVE).filter((name) => active?.includes(name)).length;
  const selection = active ? `, ${found} found, ${active.length - found} false` : '';
  report(
    `${method} (target: under 60 s and 2,000 MB)`,
    `${formatDuration(result.seconds)}, ${Math.round(bytes / 1e6)} MB${selection}`,
  );
}

try {
  heading(
    `${ROWS} rows and ${formatCount(MANY)} variables of which ${ACTIVE} are active, one fresh worker, one run`,
  );
  const signal = random.normalMatrix(ROWS, 1);
  const many = matrixOf(ROWS, MANY, (i, j) =>
    j < ACTIVE ? 0.85 * signal.data[i] + 0.5 * random.normal() : random.normal(),
  );
  const [outcome, classes] = [
    noisy(signal, 0.3),
    mapEntries(noisy(signal, 0.5), (value) => Number(value > 0)),
  ];
  await measure('sparse-envelope', 'y', { x: outcome, y: many });
  await measure('envelope-spls', 'x', { x: many, y: outcome });
  await measure('envelope-sgpls', 'x', { x: many, y: classes });
  await measure('sgpls', 'x', { x: many, y: classes });
  await measure('klda', 'x', { x: many, y: classes });
  await measure('ols', 'y', { x: outcome, y: many });
} finally {
  scratch.remove();
}

/** Predictors that share a few factors, as measurements do, so that no sparse envelope holds. */
async function timeCorrelated(
  label: string,
  [n, p, r]: readonly number[],
  options: Record<string, unknown> = {},
): Promise<void> {
  const x = noisy(multiply(random.normalMatrix(n, 5), random.normalMatrix(5, p)), 0.5);
  const y = noisy(
    multiply(
      x,
      matrixOf(p, r, (j) => (j < p / 5 ? 0.2 * random.normal() : 0)),
    ),
    1,
  );
  report(
    `envelope-spls, ${label}`,
    formatDuration((await fitInFreshWorkers('envelope-spls', { x, y }, options)).seconds),
  );
}

heading('Correlated predictors, one fresh worker, one run');
await timeCorrelated('65 × 25 (target: under 2 s)', [65, 25, 1]);
await timeCorrelated('CV, 542 × 106 → 18 (target: under 20 s)', [542, 106, 18], { tune: 'cv' });
