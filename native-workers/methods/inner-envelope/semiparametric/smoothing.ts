// Leave-one-out Gaussian kernel means and local linear fits.
import { smoothingKernels } from '../../../kernels/smoothing.ts';
import { beginCall, copyIn, copyOut, reserve } from '../../../kernels/wasm.ts';
import { logDetCholesky, tryCholesky } from '../../../linalg/cholesky.ts';
import { scaleRows, subtract } from '../../../linalg/elementwise.ts';
import { NumericalError } from '../../../linalg/errors.ts';
import { withConstant } from '../../../linalg/matrices.ts';
import {
  column,
  joinColumns,
  type Matrix,
  row,
  selectColumns,
  selectRows,
  zeros,
} from '../../../linalg/matrix.ts';
import { covariance } from '../../../linalg/moments.ts';
import { indexOfMin, range, vectorOf } from '../../../linalg/vector.ts';
import type { Random } from '../../../resample/random.ts';
import { someRows } from '../../../resample/subsample.ts';
import { bandwidthRate, kernelSums, localValues } from '../../../stats/smoother.ts';

/** For a resample, the original row that each row is a copy of. A row is left out together with its copies. */
export type Origins = readonly number[] | null;

/** Which fits are wanted: at new points from all rows, or at some of the rows (all, by default) without themselves. */
export type Targets =
  { readonly fresh: Matrix } | { readonly origins: Origins; readonly rows?: readonly number[] };

const MAX_ROWS_FOR_TUNING = 3000;
const TUNING_ROWS = 1000;
/** Stands for an infinite bandwidth. */
const FLAT = 1e9;
const ISOLATED = 1e-4;

/** The points, (1, V) and the centres as `kernelSums` takes them. */
function neighbourhoodsOf(points: Matrix, V: Matrix, targets: Targets) {
  if ('fresh' in targets) {
    return { points, weighted: withConstant(V), centres: targets.fresh, leftOut: undefined };
  }
  const { origins, rows = range(0, points.rows) } = targets;
  const centres = selectRows(points, rows);
  if (!origins) return { points, weighted: withConstant(V), centres, leftOut: rows };
  // Copies are merged into one point, whose products count as many times.
  const groups = Map.groupBy(range(0, points.rows), (i) => origins[i]);
  const positions = new Map([...groups.keys()].map((origin, k) => [origin, k]));
  const copies = [...groups.values()];
  const firsts = copies.map(([first]) => first);
  const roots = vectorOf(copies.length, (k) => Math.sqrt(copies[k].length));
  return {
    points: selectRows(points, firsts),
    weighted: scaleRows(withConstant(selectRows(V, firsts)), roots),
    centres,
    leftOut: rows.map((i) => positions.get(origins[i]) ?? -1),
  };
}

/** The weighted means of the products of (1, V), in the layout of `kernelSums`. */
function weightedMoments(
  points: Matrix,
  V: Matrix,
  crossed: number,
  bandwidth: number,
  targets: Targets,
): Matrix {
  const { weighted, ...places } = neighbourhoodsOf(points, V, targets);
  const around = { ...places, bandwidth: Math.min(bandwidth, FLAT) };
  const sums = kernelSums(around, weighted, crossed);
  // The weights of an isolated centre underflow, and are taken again relative to its nearest point.
  const isolated = range(0, sums.rows).filter((i) => sums.data[i * sums.cols] < ISOLATED);
  const { centres, leftOut } = places;
  const again = {
    centres: selectRows(centres, isolated),
    leftOut: leftOut && isolated.map((i) => leftOut[i]),
  };
  const relative = kernelSums({ ...around, ...again, relative: true }, weighted, crossed);
  isolated.forEach((i, k) => row(sums, i).set(row(relative, k)));
  return scaleRows(
    sums,
    column(sums, 0).map((weight) => 1 / weight),
  );
}

/** K V, with weights ∝ exp(−‖u_i − u_j‖² / 2h²) that sum to 1 and leave row i out. */
export function kernelMeans(points: Matrix, V: Matrix, bandwidth: number, targets: Targets): Matrix {
  return selectColumns(weightedMoments(points, V, 1, bandwidth, targets), range(1, V.cols + 1));
}

/** The local linear fit of Y on the standardised X. A ridge of 1/n on the local covariance lets 0/1 columns work. */
export function localLinearFit(X: Matrix, Y: Matrix, bandwidth: number, targets: Targets): Matrix {
  const crossed = 1 + X.cols;
  const moments = weightedMoments(X, joinColumns(X, Y), crossed, bandwidth, targets);
  const fits = zeros(moments.rows * Y.cols, crossed);
  beginCall();
  const input = copyIn(moments.data);
  const output = reserve(fits.data.length);
  if (
    !smoothingKernels().solveLocalFits(moments.rows, crossed + Y.cols, crossed, 1 / X.rows, input, output)
  ) {
    throw new NumericalError('a local regression is singular');
  }
  copyOut(output, fits.data);
  return localValues(
    fits,
    'fresh' in targets ? targets.fresh : targets.rows ? selectRows(X, targets.rows) : X,
  );
}

/** All rows, or a random few when there are very many. */
export function tuningRows(n: number, random: Random): number[] {
  return someRows(n, n > MAX_ROWS_FOR_TUNING ? TUNING_ROWS : n, random);
}

export interface BandwidthTrial {
  readonly bandwidth: number;
  /** The mean cross-product of the leave-one-out errors. */
  readonly errors: Matrix;
}

/** From ∞ downwards, so that a tie goes to the smoother fit. */
export function bandwidthTrials(X: Matrix, Y: Matrix, random: Random): BandwidthTrial[] {
  const rows = tuningRows(X.rows, random);
  const grid = range(0, 11).map((step) => bandwidthRate(X.rows, X.cols) * 2 ** (2 - step / 2));
  return [Infinity, ...grid].map((bandwidth) => ({
    bandwidth,
    errors: covariance(
      subtract(selectRows(Y, rows), localLinearFit(X, Y, bandwidth, { origins: null, rows })),
    ),
  }));
}

/** By the determinant: the summed squared error would be ruled by the noisy S3, and oversmooth the rest. */
export function bestBandwidth(trials: readonly BandwidthTrial[]): number {
  const volumes = trials.map(({ errors }) => {
    const root = tryCholesky(errors);
    return root ? logDetCholesky(root) : Infinity;
  });
  return trials[indexOfMin(volumes)].bandwidth;
}
