// The mean, deviation and equal-tailed interval of draws, without sorting them.
import { type Matrix, zeros } from '../../linalg/matrix.ts';
import { range, zeroVector } from '../../linalg/vector.ts';

export type Summary<T = Matrix> = Readonly<Record<'mean' | 'sd' | 'lower' | 'upper', T>>;

/** Moves the k-th smallest value to position k, with none larger before it and none smaller after (Hoare's selection). */
function selectInPlace(values: Float64Array, k: number): void {
  for (let low = 0, high = values.length - 1; low < high;) {
    const pivot = values[k];
    let [i, j] = [low, high];
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const held = values[i];
      values[i++] = values[j];
      values[j--] = held;
    }
    if (j < k) low = i;
    if (k < i) high = j;
  }
}

/** The value at a fractional position in the sorted order, by linear interpolation. It reorders the values. */
function atPositionInPlace(values: Float64Array, position: number): number {
  const k = Math.floor(position);
  selectInPlace(values, k);
  let next = Infinity;
  for (let i = k + 1; i < values.length; i++) if (values[i] < next) next = values[i];
  return position > k ? values[k] + (position - k) * (next - values[k]) : values[k];
}

/** Summarises cells one by one. Only the values beyond a cut need ordering, if enough of them lie there. */
export class Summarizer {
  readonly summary: Summary;
  readonly #position: number;
  readonly #tail: Float64Array;

  constructor(rows: number, cols: number, draws: number, level: number) {
    const [mean, sd, lower, upper] = range(0, 4).map(() => zeros(rows, cols));
    this.summary = { mean, sd, lower, upper };
    this.#position = ((draws - 1) * (1 - level)) / 2;
    this.#tail = zeroVector(draws);
  }

  /** The lower quantile of sign · values. */
  #lowerEnd(values: Float64Array, sign: number, cut: number): number {
    const tail = this.#tail;
    let count = 0;
    for (let i = 0; i < values.length; i++) {
      tail[count] = sign * values[i];
      count += Number(sign * values[i] <= cut);
    }
    if (count < this.#position + 2 && cut < Infinity) return this.#lowerEnd(values, sign, Infinity);
    return atPositionInPlace(tail.subarray(0, count), this.#position);
  }

  /** Records the draws of offset + factor · values, for a positive factor. */
  record(cell: number, values: Float64Array, factor = 1, offset = 0): void {
    const count = values.length;
    let [total, squares] = [0, 0];
    for (let i = 0; i < count; i++) total += values[i];
    const mean = total / count;
    for (let i = 0; i < count; i++) squares += (values[i] - mean) * (values[i] - mean);
    const sd = Math.sqrt(squares / (count - 1));
    const { summary } = this;
    summary.mean.data[cell] = offset + factor * mean;
    summary.sd.data[cell] = factor * sd;
    summary.lower.data[cell] = offset + factor * this.#lowerEnd(values, 1, mean - 1.4 * sd);
    summary.upper.data[cell] = offset - factor * this.#lowerEnd(values, -1, -mean - 1.4 * sd);
  }
}
