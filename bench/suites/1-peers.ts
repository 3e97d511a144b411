import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { cholesky } from '../../native-workers/linalg/cholesky.ts';
import { symmetricEigen } from '../../native-workers/linalg/eigen.ts';
import { matrixOf } from '../../native-workers/linalg/matrix.ts';
import { crossProduct, multiply } from '../../native-workers/linalg/multiply.ts';
import { Random } from '../../native-workers/resample/random.ts';
import { formatDuration } from '../../src-shared/wording.ts';
import { fitRepeatedly } from '../fit.ts';
import { bestTime, heading, ONE_THREAD, report } from '../measure.ts';

const COMPONENTS = 20;
/** The size of the gasoline spectra, more spectra left out one by one, a tall table and a wide one. */
const PLS_PROBLEMS = [
  { rows: 60, predictors: 401, responses: 1, folds: 60 },
  { rows: 200, predictors: 600, responses: 3, folds: 200 },
  { rows: 5000, predictors: 200, responses: 1, folds: 10 },
  { rows: 500, predictors: 1000, responses: 1, folds: 10 },
];
const random = Random.fromSeed(1);

/** The lines that it prints; none where R or the package is absent. */
function askR(...given: (string | number)[]): string[] {
  const script = join(import.meta.dirname, '..', 'peers.R');
  const { status, stdout } = spawnSync('Rscript', [script, ...given.map(String)], {
    env: ONE_THREAD,
    encoding: 'utf8',
  });
  return status === 0 ? stdout.trim().split('\n') : [];
}

function beside(ours: number, theirs: string | undefined, peer: string): string {
  return `${(1000 * ours).toPrecision(3)} ms, ${theirs ? `${(Number(theirs) / ours).toFixed(2)}x ${peer}` : `${peer} is absent`}`;
}

heading('Kernels beside OpenBLAS, called through R, on one core, best of 15');
for (const size of [200, 1000]) {
  const A = random.normalMatrix(size, size);
  const S = crossProduct(A);
  const [library = '', ...times] = askR('kernels', size);
  const kernels = {
    GEMM: () => multiply(A, S),
    Cholesky: () => cholesky(S),
    'Symmetric eigen': () => symmetricEigen(S),
  };
  for (const [k, [name, work]] of Object.entries(kernels).entries()) {
    report(
      `${name}, ${size} × ${size}`,
      beside(await bestTime(work, 15), /openblas/i.test(library) ? times[k] : undefined, 'OpenBLAS'),
    );
  }
}

heading("Cross-validated SIMPLS with 20 components beside R's pls, on one core, best of 5 in one process");
for (const { rows, predictors, responses, folds } of PLS_PROBLEMS) {
  const x = random.normalMatrix(rows, predictors);
  const y = matrixOf(rows, responses, (i, k) => x.data[i * predictors + k] + random.normal());
  const fits = await fitRepeatedly('simpls', { x, y }, { maxU: COMPONENTS, folds }, { workers: 1, runs: 5 });
  const best = Math.min(...fits.map(({ seconds }) => seconds));
  const [theirs] = askR('pls', rows, predictors, responses, folds, COMPONENTS);
  report(
    `n = ${rows}, p = ${predictors}, r = ${responses}, ${folds} folds`,
    `${beside(best, theirs, 'pls')}; first run ${formatDuration(fits[0].seconds)}`,
  );
}
