import { InputError } from '../../../src-shared/errors.ts';
import { counted } from '../../../src-shared/wording.ts';
import { numberOption, type Option } from '../../definition/options.ts';
import { centredSums } from '../../linalg/centred-rows.ts';
import { scaleRows } from '../../linalg/elementwise.ts';
import { fromRows, type Matrix } from '../../linalg/matrix.ts';
import { vectorOf } from '../../linalg/vector.ts';
import type { Run } from '../../resample/run.ts';
import type { Response } from './response.ts';

const ROWS_PER_SLICE = 5;

export function slicesOption(usual: number): Option<number> {
  return numberOption({
    label: 'Slices',
    symbol: 'H',
    help: 'Groups of about equal size into which a numeric response is cut, lowered until each has 5 rows. Ties stay together, and each class is a slice.',
    integer: true,
    min: 2,
    default: usual,
  });
}

/** How many of the ascending `sorted` lie strictly below `value`. */
function countBelow(sorted: Float64Array, value: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** (rank − ½) / n, where tied values share their mean rank. */
export function rankShares(values: Float64Array): Float64Array {
  const [ascending, negated] = [values.toSorted(), values.map((value) => -value).sort()];
  const n = values.length;
  return values.map((value) => (countBelow(ascending, value) + n - countBelow(negated, -value)) / (2 * n));
}

/** The first `most` of them. */
export function distinctValues(sorted: Float64Array, most = Infinity): Float64Array {
  const distinct: number[] = [];
  for (let i = 0; i < sorted.length && distinct.length < most; i++) {
    if (i === 0 || sorted[i] !== sorted[i - 1]) distinct.push(sorted[i]);
  }
  return Float64Array.from(distinct);
}

/** The rows of each slice, in the order of y. None is empty, and ties are never split. */
export function sliceRows({ names, classes, matrix }: Response, wanted: number, run: Run): number[][] {
  const y = matrix.data;
  const count = Math.max(2, Math.min(wanted, Math.floor(y.length / ROWS_PER_SLICE)));
  // The codes of classes are their own ranks, so those need no sort.
  const sorted = classes ? Float64Array.from(classes.keys()) : y.toSorted();
  const distinct = distinctValues(sorted, classes ? Infinity : count + 1);
  const byValue = classes !== null || distinct.length <= count;
  if (!byValue && count < wanted) {
    run.warn(
      `With ${counted(y.length, 'row')}, the number of slices was lowered from ${wanted} to ${count}.`,
    );
  }
  const slices: number[][] = Array.from({ length: byValue ? distinct.length : count }, () => []);
  // A row is in slice ⌊count · (the rows below it) / n⌋, so it is past slice h when it exceeds this value.
  const tops = byValue
    ? distinct
    : vectorOf(count - 1, (h) => sorted[Math.ceil(((h + 1) * y.length) / count) - 1]);
  for (let i = 0; i < y.length; i++) slices[countBelow(tops, y[i])].push(i);
  const filled = slices.filter((rows) => rows.length > 0);
  if (filled.length > 1) return filled;
  throw new InputError(
    `So many rows of "${names[0]}" are tied that all fall in one slice. Raise "slices", or set "response" to "class".`,
  );
}

/** H × p: row h is √(n_h / n) · (the mean of slice h − center). The slices hold all the rows. */
export function weightedSliceMeans(X: Matrix, center: Float64Array, slices: readonly number[][]): Matrix {
  const codes = new Int32Array(X.rows);
  slices.forEach((rows, h) => rows.forEach((i) => (codes[i] = h)));
  const sums = centredSums({ X, centres: fromRows(slices.map(() => center)), codes });
  return scaleRows(
    sums,
    vectorOf(slices.length, (h) => (slices[h].length * X.rows) ** -0.5),
  );
}
