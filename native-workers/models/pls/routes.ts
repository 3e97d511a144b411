// Four ways to the same cross-validated errors, each the quickest for some shape of data.
import { tryCholesky } from '../../linalg/cholesky.ts';
import { downdatedEigen } from '../../linalg/downdate.ts';
import { addScaled, scaleColumns, shiftRows, subtract } from '../../linalg/elementwise.ts';
import { sumOfSquares } from '../../linalg/matrices.ts';
import { diagonal, diagonalMatrix, type Matrix, selectRows } from '../../linalg/matrix.ts';
import { center, columnMeans } from '../../linalg/moments.ts';
import { crossProduct, multiply } from '../../linalg/multiply.ts';
import { dot, zeroVector } from '../../linalg/vector.ts';
import { defineCrossValidation, defineGroupedCrossValidation } from '../../resample/cross-validation.ts';
import type { Fold } from '../../resample/folds.ts';
import { standardize } from '../../stats/standardize.ts';
import { type Algorithm, directionsOf, RESOLVED_BY_GRAM, simplsDirections } from './directions.ts';
import { simplsInStep } from './in-step.ts';

export interface ComponentSettings {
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

function refitFold(
  shared: ComponentSettings & { x: Matrix; y: Matrix; scale: boolean },
  fold: Fold,
): Float64Array {
  const { X, means, factors } = standardize(selectRows(shared.x, fold.train), shared.scale);
  const Y = center(selectRows(shared.y, fold.train));
  const x = scaleColumns(shiftRows(selectRows(shared.x, fold.test), means, -1), factors);
  const y = shiftRows(selectRows(shared.y, fold.test), Y.means, -1);
  const directions = directionsOf(shared.algorithm, X, Y.centered, shared.maxU);
  return errorsAlong(directions, crossProduct(X, Y.centered), x, y, shared.maxU);
}

export const byRefitting = defineCrossValidation('components', refitFold);

/** The centred data, for the shortcuts of SIMPLS. A fold in which they would lose digits is refitted instead. */
interface Centred {
  readonly X: Matrix;
  readonly Y: Matrix;
  readonly maxU: number;
}

const refitSimpls = ({ X, Y, maxU }: Centred, fold: Fold): Float64Array =>
  refitFold({ algorithm: 'simpls', maxU, x: X, y: Y, scale: false }, fold);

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

/** Held-out rows that leave less than this share of the variance of x would drown the others in rounding error. */
const MIN_SHARE_LEFT = 1e-3;

export const inStep = defineGroupedCrossValidation(
  'components-in-step',
  FOLDS_IN_STEP,
  (shared: Centred, folds) => {
    const { X, Y, maxU } = shared;
    const total = sumOfSquares(X);
    return simplsInStep(X, Y, folds, maxU).map(({ directions, cross }, k) => {
      const x = heldOutPart(X, folds[k]);
      if (sumOfSquares(x.removed) > (1 - MIN_SHARE_LEFT) * total) return refitSimpls(shared, folds[k]);
      return errorsAlong(directions, cross, x.heldOut, heldOutPart(Y, folds[k]).heldOut, maxU);
    });
  },
);

interface Rotated extends ComponentSettings {
  /** The centred x on its principal axes, where XᵀX is the diagonal `values`. */
  readonly scores: Matrix;
  readonly values: Float64Array;
  readonly Y: Matrix;
  readonly cross: Matrix;
}

/** Both methods turn with x, so each fold is a low-rank downdate of one diagonal matrix, of order min(n, p). */
export const byDowndating = defineCrossValidation('components-rotated', (shared: Rotated, fold) => {
  const { algorithm, maxU, values } = shared;
  const x = heldOutPart(shared.scores, fold);
  const y = heldOutPart(shared.Y, fold);
  const cross = subtract(shared.cross, crossProduct(x.removed, y.removed));
  if (algorithm === 'simpls') {
    const directions = simplsDirections({ diagonal: values, F: x.removed }, cross, maxU);
    return errorsAlong(directions, cross, x.heldOut, y.heldOut, maxU);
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

/** Whether `part` of the cross-product `whole` is positive definite well beyond the rounding error of the whole. */
export function isResolved(part: Matrix, whole: Matrix): boolean {
  return tryCholesky(addScaled(part, -RESOLVED_BY_GRAM, diagonalMatrix(diagonal(whole)))) !== null;
}

/** For SIMPLS on many rows: a fold takes its held-out rows out of XᵀX, and never looks at the others. */
export const byGram = defineCrossValidation(
  'components-gram',
  (shared: Centred & { gram: Matrix; cross: Matrix }, fold) => {
    const x = heldOutPart(shared.X, fold);
    const y = heldOutPart(shared.Y, fold);
    const square = subtract(shared.gram, crossProduct(x.removed));
    if (!isResolved(square, shared.gram)) return refitSimpls(shared, fold);
    const cross = subtract(shared.cross, crossProduct(x.removed, y.removed));
    const directions = simplsDirections({ square }, cross, shared.maxU);
    return errorsAlong(directions, cross, x.heldOut, y.heldOut, shared.maxU);
  },
);
