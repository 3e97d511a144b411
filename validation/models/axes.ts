import { scaleColumns } from '../../native-workers/linalg/elementwise.ts';
import { identity, type Matrix, matrixOf, selectColumns } from '../../native-workers/linalg/matrix.ts';
import { outerProduct } from '../../native-workers/linalg/multiply.ts';
import { orthonormalize } from '../../native-workers/linalg/qr.ts';
import { range } from '../../native-workers/linalg/vector.ts';
import type { Random } from '../../native-workers/resample/random.ts';

/** A covariance by its axes and the deviations along them. The first u axes are the envelope. */
export class Axes {
  readonly basis: Matrix;
  readonly root: Matrix;

  constructor(axes: Matrix, deviations: readonly number[], u: number) {
    this.basis = selectColumns(axes, range(0, u));
    this.root = scaleColumns(axes, Float64Array.from(deviations));
  }

  draw(random: Random, n: number): Matrix {
    return outerProduct(random.normalMatrix(n, this.root.cols), this.root);
  }
}

export const repeated = (value: number, count: number): number[] => Array<number>(count).fill(value);

export const white = (size: number, u = size): Axes => new Axes(identity(size), repeated(1, size), u);

/** Random axes within the first `active` variables; the other variables are axes themselves. */
export function rotation(random: Random, size: number, active = size): Matrix {
  const block = orthonormalize(random.normalMatrix(active, active));
  return matrixOf(size, size, (i, j) =>
    Math.max(i, j) < active ? block.data[i * active + j] : Number(i === j),
  );
}

export const autoregressive = (size: number, rho: number): Matrix =>
  matrixOf(size, size, (i, j) => rho ** Math.abs(i - j));
