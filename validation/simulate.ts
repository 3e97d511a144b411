// Fits simulated data by the path that a user's data takes, many times over.
import { numericColumn } from '../native-workers/data/columns.ts';
import { runFit } from '../native-workers/jobs/fit.ts';
import { column, type Matrix } from '../native-workers/linalg/matrix.ts';
import { asRows, type Tensor } from '../native-workers/linalg/tensor.ts';
import { range, sum } from '../native-workers/linalg/vector.ts';
import { Random } from '../native-workers/resample/random.ts';
import type { Result } from '../src-shared/result.ts';

/** Role → data. A tensor's first axis is the observation. */
export type Sample = Readonly<Record<string, Matrix | Tensor>>;
export type Options = Record<string, unknown>;

function loaded(sample: Sample) {
  const inputs = Object.entries(sample).map(([role, data]) => {
    const flat = 'shape' in data ? asRows(data) : data;
    const columns = range(0, flat.cols).map((j) => numericColumn(`${role}${j + 1}`, column(flat, j)));
    const shape = 'shape' in data ? data.shape.slice(1) : [flat.cols];
    return [role, { dataset: { name: role, rows: flat.rows, shape, columns, settings: {}, notices: [] } }];
  });
  return Object.fromEntries(inputs);
}

export async function fit(
  method: string,
  sample: Sample,
  options: Options = {},
  fresh?: Sample,
): Promise<Result> {
  return (
    await runFit({ method, inputs: loaded(sample), predict: fresh && loaded(fresh), options, seed: 1 }, false)
  ).result;
}

export const mean = (values: ArrayLike<number>): number => sum(values) / values.length;

export const slashed = (figures: readonly number[], digits = 2): string =>
  figures.map((figure) => figure.toFixed(digits)).join(' / ');

export const flat = (nested: unknown): number[] => [nested].flat(Infinity) as number[];

/** The mean of each figure that `once` gives, over `count` independent samples. */
export async function meansOf(
  count: number,
  once: (random: Random) => Promise<readonly number[]>,
): Promise<number[]> {
  const runs: (readonly number[])[] = [];
  for (const run of range(0, count)) runs.push(await once(Random.fromSeed(1).split(run)));
  return runs[0].map((_, k) => mean(runs.map((figures) => figures[k])));
}

export function distance(estimate: unknown, truth: ArrayLike<number>): number {
  return Math.sqrt(sum(flat(estimate).map((value, k) => (value - truth[k]) ** 2)));
}

/** Prints a share, and fails the run if it lies outside the bounds. */
export function reportShare(label: string, share: number, [low, high] = [0, 1]): void {
  const outside = !(share >= low && share <= high);
  console.log(
    `  ${label.padEnd(68)}${(100 * share).toFixed(1)}%${outside ? `  outside ${100 * low} to ${100 * high}%` : ''}`,
  );
  if (outside) process.exitCode = 1;
}
