import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { cholesky } from '../../native-workers/linalg/cholesky.ts';
import { symmetricEigen } from '../../native-workers/linalg/eigen.ts';
import { matrixOf } from '../../native-workers/linalg/matrix.ts';
import { crossProduct, multiply } from '../../native-workers/linalg/multiply.ts';
import { Random } from '../../native-workers/resample/random.ts';
import { formatDuration } from '../../src-shared/wording.ts';
import { fitInFreshWorkers } from '../fit.ts';
import { bestTime, heading, ONE_THREAD, report } from '../measure.ts';

const [ROWS, PREDICTORS, COMPONENTS] = [500, 1000, 20];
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
  return `${formatDuration(ours)}, ${theirs ? `${(Number(theirs) / ours).toFixed(2)}x ${peer}` : `${peer} is absent`}`;
}

heading('Kernels beside OpenBLAS, called through R, on one core, best of 5');
for (const size of [200, 1000]) {
  const A = random.normalMatrix(size, size);
  const S = crossProduct(A);
  const [library = '', ...times] = askR('kernels', size);
  const kernels = {
    GEMM: () => multiply(A, S),
    Cholesky: () => cholesky(S),
    'Symmetric eigen': () => symmetricEigen(S),
  };
  for (const [k, [name, work]] of Object.entries(kernels).entries())
    report(
      `${name}, ${size} × ${size}`,
      beside(await bestTime(work), /openblas/i.test(library) ? times[k] : undefined, 'OpenBLAS'),
    );
}

heading("SIMPLS with 10-fold cross-validation beside R's pls, on one core, best of 5");
const x = random.normalMatrix(ROWS, PREDICTORS);
const y = matrixOf(ROWS, 1, (i) => x.data[i * PREDICTORS] + random.normal());
let ours = Infinity;
for (let run = 0; run < 5; run++)
  ours = Math.min(
    ours,
    (await fitInFreshWorkers('simpls', { x, y }, { maxU: COMPONENTS, folds: 10 })).seconds,
  );
report(
  `n = ${ROWS}, p = ${PREDICTORS}, ${COMPONENTS} components`,
  beside(ours, askR('pls', ROWS, PREDICTORS, COMPONENTS)[0], 'pls'),
);
