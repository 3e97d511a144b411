// SIMPLS on the training rows of several folds at once. Their k-th components then share two products with X, where
// each fold alone would spend its time reading X for one vector.
import { HeldMatrix } from '../../linalg/held.ts';
import { column, fromRows, type Matrix, row, selectColumns, transpose } from '../../linalg/matrix.ts';
import { range, zeroVector } from '../../linalg/vector.ts';
import type { Fold } from '../../resample/folds.ts';
import { simplsSteps } from './directions.ts';

/** Centred on the training rows and 0 on the others, so that Xᵀ times it is the centred training X's product. */
function onTraining(values: Float64Array, { train }: Fold): Float64Array {
  const origin = values[train[0]];
  let total = 0;
  for (let k = 0, end = train.length; k < end; k++) total += values[train[k]] - origin;
  const mean = origin + total / train.length;
  const masked = zeroVector(values.length);
  for (let k = 0, end = train.length; k < end; k++) masked[train[k]] = values[train[k]] - mean;
  return masked;
}

/** For each fold, the directions (p × count at most) and the centred XᵀY of its training rows. */
export function simplsInStep(
  X: Matrix,
  Y: Matrix,
  folds: readonly Fold[],
  count: number,
): { directions: Matrix; cross: Matrix }[] {
  const held = new HeldMatrix(X);
  const asColumns = (vectors: Float64Array[]): Matrix => transpose(fromRows(vectors));
  const responses = range(0, Y.cols).map((k) => column(Y, k));
  const allCrosses = held.transposedTimes(
    asColumns(folds.flatMap((fold) => responses.map((y) => onTraining(y, fold)))),
  );
  const crosses = folds.map((_, f) => selectColumns(allCrosses, range(f * Y.cols, (f + 1) * Y.cols)));
  const fits = crosses.map((cross) => simplsSteps(cross, count));
  const steps = fits.map((fit) => fit.next());
  for (;;) {
    const going = steps.flatMap((step, f) => (step.done ? [] : { f, w: step.value }));
    if (going.length === 0) break;
    const scores = transpose(held.times(asColumns(going.map(({ w }) => w))));
    const masked = going.map(({ f }, k) => onTraining(row(scores, k), folds[f]));
    const loadings = transpose(held.transposedTimes(asColumns(masked)));
    going.forEach(({ f }, k) => (steps[f] = fits[f].next(row(loadings, k))));
  }
  return steps.flatMap((step, f) => (step.done ? { directions: step.value, cross: crosses[f] } : []));
}
