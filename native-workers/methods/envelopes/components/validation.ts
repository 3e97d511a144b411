import { downdatedEigen } from '../../../linalg/downdate.ts';
import { scaleColumns, shiftRows, subtract } from '../../../linalg/elementwise.ts';
import { HeldMatrix } from '../../../linalg/held.ts';
import { type Matrix, selectRows } from '../../../linalg/matrix.ts';
import { center, columnMeans } from '../../../linalg/moments.ts';
import { crossProduct, multiply } from '../../../linalg/multiply.ts';
import { isStandardized } from '../../../linalg/standardized.ts';
import { dot, zeroVector } from '../../../linalg/vector.ts';
import { defineCrossValidation, defineGroupedCrossValidation } from '../../../resample/cross-validation.ts';
import type { Fold, FoldPlan } from '../../../resample/folds.ts';
import type { Run } from '../../../resample/run.ts';
import { spectrumOf } from '../../common/spectrum.ts';
import { standardize } from '../../common/standardize.ts';
import { type Algorithm, directionsOf, RESOLVED_BY_GRAM, simplsDirections } from './directions.ts';
import { simplsInStep } from './in-step.ts';

interface Settings {
  readonly algorithm: Algorithm;
  readonly maxU: number;
}

/** Squared errors for u = 0, …, maxU. x and y are held-out rows less the training means; `cross` is the training XᵀY. */
function errorsAlong(directions: Matrix, cross: Matrix, x: Matrix, y: Matrix, maxU: number): Float64Array {
  const scores = multiply(x, directions).data;
  const slopes = crossProduct(directions, cross).data;
  const residuals = y.data.slice();
  const errors = zeroVector(maxU + 1);
  for (let u = 0; u <= maxU; u++) {
    errors[u] = dot(residuals, residuals);
    if (u >= directions.cols) continue;
    for (let i = 0; i < y.rows; i++) {
      const score = scores[i * directions.cols + u];
      for (let k = 0; k < y.cols; k++) residuals[i * y.cols + k] -= score * slopes[u * y.cols + k];
    }
  }
  return errors;
}

const byRefitting = defineCrossValidation(
  'components',
  (shared: Settings & { x: Matrix; y: Matrix; scale: boolean }, fold) => {
    const { X, means, factors } = standardize(selectRows(shared.x, fold.train), shared.scale);
    const Y = center(selectRows(shared.y, fold.train));
    const x = scaleColumns(shiftRows(selectRows(shared.x, fold.test), means, -1), factors);
    const y = shiftRows(selectRows(shared.y, fold.test), Y.means, -1);
    const directions = directionsOf(shared.algorithm, X, Y.centered, shared.maxU);
    return errorsAlong(directions, crossProduct(X, Y.centered), x, y, shared.maxU);
  },
);

/**
 * For rows H held out of centred data, with mean h: the training cross-products are the full ones less
 * those of H + (√(n/training) − 1) h, and the training mean is −(held out/training) h.
 */
function heldOutPart(centered: Matrix, { train, test }: Fold): { removed: Matrix; heldOut: Matrix } {
  const H = selectRows(centered, test);
  const mean = columnMeans(H);
  return {
    removed: shiftRows(H, mean, Math.sqrt(centered.rows / train.length) - 1),
    heldOut: shiftRows(H, mean, test.length / train.length),
  };
}

/** Two panels of the product kernel. */
const FOLDS_IN_STEP = 16;

/** X and Y are centred. */
const inStep = defineGroupedCrossValidation(
  'components-in-step',
  FOLDS_IN_STEP,
  ({ X, Y, maxU }: { X: Matrix; Y: Matrix; maxU: number }, folds) =>
    simplsInStep(X, Y, folds, maxU).map(({ directions, cross }, k) => {
      const [x, y] = [X, Y].map((centered) => heldOutPart(centered, folds[k]).heldOut);
      return errorsAlong(directions, cross, x, y, maxU);
    }),
);

interface Rotated extends Settings {
  /** The centred x on its principal axes, where XᵀX is the diagonal `values`. */
  readonly scores: Matrix;
  readonly values: Float64Array;
  readonly Y: Matrix;
  readonly cross: Matrix;
}

/** Both methods turn with x, so each fold is a low-rank downdate of one diagonal matrix, of order min(n, p). */
const byDowndating = defineCrossValidation('components-rotated', (shared: Rotated, fold) => {
  const { algorithm, maxU, values } = shared;
  const x = heldOutPart(shared.scores, fold);
  const y = heldOutPart(shared.Y, fold);
  const cross = subtract(shared.cross, crossProduct(x.removed, y.removed));
  if (algorithm === 'simpls') {
    const removed = new HeldMatrix(x.removed);
    const timesGram = (w: Float64Array): Float64Array => {
      const product = removed.gramTimes(w);
      for (let j = 0; j < w.length; j++) product[j] = values[j] * w[j] - product[j];
      return product;
    };
    return errorsAlong(simplsDirections(timesGram, cross, maxU), cross, x.heldOut, y.heldOut, maxU);
  }
  const eigen = downdatedEigen(values, x.removed, maxU);
  return errorsAlong(
    scaleColumns(
      eigen.vectors,
      eigen.values.map((value) => value ** -0.5),
    ),
    cross,
    x.heldOut,
    y.heldOut,
    maxU,
  );
});

/** Whether one decomposition of the whole of x is cheaper than a fit in each fold. */
function rotationPays(
  { algorithm, maxU }: Settings,
  { rows, cols }: Matrix,
  { folds, repeats }: FoldPlan,
): boolean {
  const order = Math.min(rows, cols);
  // In multiplications at the pace of a matrix product, an eigendecomposition costs about six times the cube of its order.
  const rotation = (rows * cols * order) / 2 + 6 * order ** 3;
  return algorithm === 'pcr' || rotation < 2 * folds * repeats * maxU * rows * cols;
}

/** The mean squared error of a held-out row, summed over responses, for u = 0, …, maxU. */
export async function crossValidateComponents(
  settings: Settings & { scale: boolean },
  x: Matrix,
  y: Matrix,
  plan: FoldPlan,
  run: Run,
): Promise<Float64Array> {
  const { algorithm, maxU } = settings;
  // Holding rows out lowers the rank by their number at most. With this margin no fold runs out of directions.
  const rankNeeded = maxU + Math.ceil(plan.rows / plan.folds);
  const scaledInFolds = settings.scale || isStandardized(x) || isStandardized(y);
  if (scaledInFolds) return (await byRefitting(run, { ...settings, x, y }, plan)).meanLoss;
  const [{ X }, { centered: Y }] = [standardize(x, false), center(y)];
  if (rankNeeded <= Math.min(x.rows, x.cols) && rotationPays(settings, x, plan)) {
    const { values, scores } = spectrumOf(X);
    if (values[rankNeeded - 1] > RESOLVED_BY_GRAM * values[0]) {
      const rotated = { algorithm, maxU, scores, values, Y, cross: crossProduct(scores, Y) };
      return (await byDowndating(run, rotated, plan)).meanLoss;
    }
  }
  const validation =
    algorithm === 'simpls'
      ? inStep(run, { X, Y, maxU }, plan)
      : byRefitting(run, { ...settings, x, y }, plan);
  return (await validation).meanLoss;
}
