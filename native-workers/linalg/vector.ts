// Loops read a typed array's length once: V8's middle tier would call a function for it at every turn.
import { stream } from '../kernels/passes.ts';
import { zeroVector } from '../runtime/buffer-pool.ts';

export { streamedExtent as extentWithoutNaN } from '../kernels/passes.ts';
export { shuffled } from '../kernels/shuffle.ts';
export { isPooled, zeroVector } from '../runtime/buffer-pool.ts';

export function vectorOf(length: number, entry: (index: number) => number): Float64Array {
  const vector = zeroVector(length);
  for (let i = 0; i < length; i++) vector[i] = entry(i);
  return vector;
}

/** Shorter vectors are quicker in JavaScript, since these loops are optimised early in every fit. */
const LONG = 4096;

function streamedDot(x: Float64Array, y: Float64Array): number {
  const into = zeroVector(1);
  stream(
    { rows: 1, cols: x.length, data: x },
    { kernel: 'rowDots', given: y, givenPer: 'entry', into, intoPer: 'row' },
  );
  return into[0];
}

export function dot(x: Float64Array, y: Float64Array): number {
  if (x.length >= LONG) return streamedDot(x, y);
  // Two running sums, so that an addition need not wait for the one before.
  const length = x.length;
  let even = length % 2 === 1 ? x[length - 1] * y[length - 1] : 0;
  let odd = 0;
  for (let i = 1; i < length; i += 2) {
    even += x[i - 1] * y[i - 1];
    odd += x[i] * y[i];
  }
  return even + odd;
}

export function norm(x: Float64Array): number {
  return Math.sqrt(dot(x, x));
}

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0, end = values.length; i < end; i++) total += values[i];
  return total;
}

/** y += factor · x */
export function addScaledInPlace(y: Float64Array, factor: number, x: Float64Array): void {
  if (y.length >= LONG) {
    const target = { rows: 1, cols: y.length, data: y };
    return stream(target, {
      kernel: 'addEntries',
      given: x,
      givenPer: 'entry',
      factor,
      into: y,
      intoPer: 'entry',
    });
  }
  for (let i = 0, end = y.length; i < end; i++) y[i] += factor * x[i];
}

const COUNTING = [...new Array<undefined>(2 ** 15).keys()];

/** The integers from `start` up to, but without, `end`. */
export function range(start: number, end: number): number[] {
  // Copying is many times quicker than a loop that has not been optimised yet.
  if (start >= 0 && end <= COUNTING.length && Number.isInteger(start + end)) {
    return COUNTING.slice(start, Math.max(end, 0));
  }
  const integers: number[] = [];
  for (let i = start; i < end; i++) integers.push(i);
  return integers;
}

/** Position of the smallest value; the first one wins a tie. */
export function indexOfMin(values: ArrayLike<number>): number {
  let best = 0;
  for (let i = 1, end = values.length; i < end; i++) {
    if (values[i] < values[best]) best = i;
  }
  return best;
}

/** Position of the largest value; the first one wins a tie. */
export function indexOfMax(values: ArrayLike<number>): number {
  let best = 0;
  for (let i = 1, end = values.length; i < end; i++) {
    if (values[i] > values[best]) best = i;
  }
  return best;
}

/** Positions from the largest value to the smallest; ties keep their order. */
export function descendingOrder(values: ArrayLike<number>): number[] {
  return range(0, values.length).sort((a, b) => values[b] - values[a]);
}

/** The first `count` of `descendingOrder`, without sorting the rest. */
export function largestPositions(values: Float64Array, count: number): number[] {
  const least = values.toSorted().at(-Math.min(count, values.length)) ?? Infinity;
  const large: number[] = [];
  for (let i = 0, end = values.length; i < end; i++) if (!(values[i] < least)) large.push(i);
  return large.sort((a, b) => values[b] - values[a]).slice(0, count);
}

/** Where each of 0, 1, … stands in `order`. */
export function inversePermutation(order: readonly number[]): number[] {
  const positions = new Array<number>(order.length);
  order.forEach((original, position) => (positions[original] = position));
  return positions;
}

export function largestMagnitude(values: Float64Array): number {
  let largest = 0;
  for (let i = 0, end = values.length; i < end; i++) largest = Math.max(largest, Math.abs(values[i]));
  return largest;
}

export function meanOf(values: ArrayLike<number>): number {
  return sum(values) / values.length;
}

/** The entries at the given positions. */
export function gather(values: ArrayLike<number>, positions: ArrayLike<number>): Float64Array {
  const gathered = zeroVector(positions.length);
  for (let i = 0, end = positions.length; i < end; i++) gathered[i] = values[positions[i]];
  return gathered;
}

export function reciprocals(values: Float64Array): Float64Array {
  return values.map((value) => 1 / value);
}

/** The smallest and the largest value. */
export function extentOf(values: ArrayLike<number>): [number, number] {
  return [values[indexOfMin(values)], values[indexOfMax(values)]];
}

/** The item with the lowest score; the first one wins a tie. */
export function lowestBy<Item>(items: readonly Item[], scoreOf: (item: Item) => number): Item {
  return items[indexOfMin(items.map(scoreOf))];
}

/** The item with the highest score; the first one wins a tie. */
export function highestBy<Item>(items: readonly Item[], scoreOf: (item: Item) => number): Item {
  return items[indexOfMax(items.map(scoreOf))];
}
