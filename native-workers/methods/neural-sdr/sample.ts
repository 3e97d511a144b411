// The data as a network sees them. Blocks are scaled on the way in, so x is never copied whole.
import { cellMoments } from '../../linalg/implicit-rows.ts';
import type { Matrix } from '../../linalg/matrix.ts';
import { range, sum } from '../../linalg/vector.ts';

/** The network's input k is (x[kept[k]] − means[kept[k]]) · factors[k]. Constant columns are not kept. */
export interface Scaling {
  readonly means: Float64Array;
  readonly kept: readonly number[];
  readonly factors: Float64Array;
}

export interface TrainingSample {
  readonly x: Matrix;
  readonly scaling: Scaling;
  /** A column of class positions, or the standardised responses. */
  readonly targets: Matrix;
}

/** Divisor n, over the given rows. Exactly 0 for a column that varies by rounding error alone. */
export function momentsOver(
  X: Matrix,
  rows: readonly number[],
): { means: Float64Array; deviations: Float64Array } {
  const { means, deviations } = cellMoments({ X, rows });
  const shrink = Math.sqrt((rows.length - 1) / rows.length);
  return { means, deviations: deviations.map((deviation) => shrink * deviation) };
}

export function learnScaling(
  x: Matrix,
  rows: readonly number[],
  scale: 'columns' | 'global' | 'none',
): Scaling {
  const { means, deviations } = momentsOver(x, rows);
  const kept = range(0, x.cols).filter((j) => deviations[j] > 0);
  const common =
    scale === 'global' ? Math.sqrt(sum(deviations.map((deviation) => deviation ** 2)) / x.cols) : 1;
  return {
    means,
    kept,
    factors: Float64Array.from(kept, (j) => 1 / (scale === 'columns' ? deviations[j] : common)),
  };
}

/** Writes the given rows' inputs to `out`, `stride` apart. */
export function fillInputs(
  out: Float32Array,
  stride: number,
  { cols, data }: Matrix,
  { means, kept, factors }: Scaling,
  rows: readonly number[],
): void {
  for (let r = 0, end = rows.length; r < end; r++) {
    const [from, to] = [rows[r] * cols, r * stride];
    for (let k = 0, end = kept.length; k < end; k++) {
      out[to + k] = (data[from + kept[k]] - means[kept[k]]) * factors[k];
    }
  }
}

/** Consecutive pieces of at most `size`. */
export function blocksOf<Item>(items: readonly Item[], size: number): Item[][] {
  return range(0, Math.ceil(items.length / size)).map((block) =>
    items.slice(block * size, (block + 1) * size),
  );
}
