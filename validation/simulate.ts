// Fits simulated data by the path that a user's data takes.
import { numericColumn } from '../native-workers/data/columns.ts';
import { runFit } from '../native-workers/jobs/fit.ts';
import { column, fromRows, type Matrix } from '../native-workers/linalg/matrix.ts';
import { asRows, type Tensor } from '../native-workers/linalg/tensor.ts';
import { range, sum } from '../native-workers/linalg/vector.ts';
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

export const flat = (nested: unknown): number[] => [nested].flat(Infinity) as number[];

/** The numbers at a dotted path within the result's values, such as `test.pValue`. */
export function numbersAt({ method, values }: Result, path: string): number[] {
  const found = path
    .split('.')
    .reduce((inner: unknown, key) => (inner as Options | undefined)?.[key], values);
  if (found === undefined || found === null) throw new Error(`${method} gave no ${path}`);
  return flat(found).map((value) => value ?? NaN);
}

export function matrixAt({ values }: Result, key: string): Matrix {
  return fromRows(values[key] as number[][]);
}

export function distance(estimate: unknown, truth: ArrayLike<number>): number {
  return Math.sqrt(sum(flat(estimate).map((value, k) => (value - truth[k]) ** 2)));
}
