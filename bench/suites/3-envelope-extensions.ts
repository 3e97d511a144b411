import { add, mapEntries, scaleColumns } from '../../native-workers/linalg/elementwise.ts';
import { joinColumns, type Matrix, selectColumns } from '../../native-workers/linalg/matrix.ts';
import { multiply, outerProduct } from '../../native-workers/linalg/multiply.ts';
import { orthonormalize } from '../../native-workers/linalg/qr.ts';
import { range, vectorOf } from '../../native-workers/linalg/vector.ts';
import { Random } from '../../native-workers/resample/random.ts';
import { formatDuration } from '../../src-shared/wording.ts';
import { fitInFreshWorkers } from '../fit.ts';
import { heading, report } from '../measure.ts';

const random = Random.fromSeed(1);
const first = (A: Matrix, count: number): Matrix => selectColumns(A, range(0, count));
const turned = (scores: Matrix): Matrix =>
  outerProduct(scores, orthonormalize(random.normalMatrix(scores.cols, scores.cols)));
const noisy = (from: Matrix, cols: number): Matrix =>
  add(multiply(from, random.normalMatrix(from.cols, cols)), random.normalMatrix(from.rows, cols));

/** Independent columns whose deviations fall steadily. */
function scoresOf(n: number, size: number): Matrix {
  return scaleColumns(
    random.normalMatrix(n, size),
    vectorOf(size, (j) => 0.3 + 4 / (j + 1)),
  );
}

/** x moves u responses that stand alone, and d that share the noise of the other m. */
function innerSample(n: number, p: number, [u, d, m]: number[]): { x: Matrix; y: Matrix } {
  const [x, noise] = [random.normalMatrix(n, p), scoresOf(n, m)];
  return { x, y: turned(joinColumns(noisy(x, u), noisy(joinColumns(x, noise), d), noise)) };
}

async function time(
  method: string,
  label: string,
  data: Record<string, Matrix>,
  options = {},
): Promise<void> {
  report(`${method}, ${label}`, formatDuration((await fitInFreshWorkers(method, data, options)).seconds));
}

heading('Sparse PLS, expectile, inner and fair methods, one fresh worker, one run');
const many = scoresOf(1000, 150);
await time('spls', 'tuned, n = 1000, p = 150, r = 10', { x: many, y: noisy(first(many, 5), 10) });
const few = scoresOf(400, 12);
const outcome = noisy(first(few, 2), 1);
await time('envelope-sgpls', 'BIC, n = 400, p = 12', {
  x: few,
  y: mapEntries(noisy(outcome, 1), (value) => Number(value > 0)),
});
const lasso = { tau: [0.1, 0.25, 0.5, 0.75, 0.9], penalty: 'lasso' };
await time(
  'expectile-regression',
  'lasso at 5 levels, n = 1000, p = 150',
  { x: many, y: noisy(first(many, 5), 1) },
  lasso,
);
await time(
  'envelope-expectile',
  'u by folds, n = 400, p = 12',
  { x: turned(few), y: outcome },
  { tau: 0.75 },
);
await time('inner-envelope', 'BIC, n = 800, p = 6, r = 24', innerSample(800, 6, [3, 3, 18]));
await time('semiparametric-inner-envelope', 'n = 1500, p = 3, r = 6', innerSample(1500, 3, [2, 1, 3]), {
  u: 2,
  d: 1,
});
const [sensitive, own] = [random.normalMatrix(4000, 10), scoresOf(4000, 66)];
const parts = joinColumns(noisy(sensitive, 4), own);
const fair = { x: turned(parts), sensitive, y: noisy(first(parts, 6), 1) };
await time('fair-envelope', 'm by BIC, n = 4000, p = 70', fair, { u: 6 });
await time('fair-ridge', 'individual, n = 4000, p = 70', fair, { definition: 'individual' });
