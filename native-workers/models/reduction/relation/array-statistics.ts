// The statistics of the permutation test for arrays. All are functions of C = Fᵀ Z, with F the shuffled features and Z the
// standardised cells. Whitening the modes commutes with that product, so C is whitened and the data are never copied.
import { modeKernels } from '../../../kernels/modes.ts';
import { clear, copyIn, copyOut, reserve, write } from '../../../kernels/wasm.ts';
import { cholesky } from '../../../linalg/cholesky.ts';
import { addScaled } from '../../../linalg/elementwise.ts';
import {
  about,
  cellMoments,
  combineLoaded,
  type ImplicitRows,
  loaderOf,
} from '../../../linalg/implicit-rows.ts';
import { traceOf } from '../../../linalg/matrices.ts';
import { identity, type Matrix, zeros } from '../../../linalg/matrix.ts';
import { forEachBlock, type ModeFactors, modeSteps } from '../../../linalg/mode-kernels.ts';
import { beginChain } from '../../../linalg/resident.ts';
import { asStack } from '../../../linalg/tensor.ts';
import { zeroVector } from '../../../linalg/vector.ts';

/** Of a mode's covariance, towards its mean variance. */
const MODE_RIDGE = 0.05;
const MAX_WHITENED_MODE = 1000;
const POWER_STEPS = 3;
/** Shuffles share a pass over the data, up to this many numbers in C, but with at least so many rows. */
const BATCH_ENTRIES = 2 ** 16;
const BATCH_ROWS = 32;

type Orders = readonly (readonly number[])[];

/** Their inverses remove the correlation along each mode, which can hide an effect. They do not depend on the response. */
function modeRoots({ X, ...changes }: ImplicitRows, shape: readonly number[]): ModeFactors {
  return shape.map((length, mode) => {
    if (length > MAX_WHITENED_MODE) return null;
    const S = zeros(length, length);
    forEachBlock(asStack(X, shape), { ...changes, cross: { mode, into: S } });
    return cholesky(addScaled(S, (MODE_RIDGE * traceOf(S)) / length || 1, identity(length)));
  });
}

/** Fᵀ for each order, one below the other. */
function fillShuffled(into: Float64Array, { rows: n, cols: r, data }: Matrix, orders: Orders): void {
  for (let k = 0, end = orders.length; k < end; k++) {
    const order = orders[k];
    for (let f = 0, at = k * r * n; f < r; f++) {
      for (let i = 0; i < n; i++) into[at++] = data[order[i] * r + f];
    }
  }
}

/**
 * For each order: the largest norm of a column of C (one strong effect) and its whole norm (many weak ones), then the norm
 * of the whitened C and its leading singular value with the last mode along the columns (a product over the modes).
 */
function measure(
  Z: ImplicitRows & { readonly scales: Float64Array },
  shape: readonly number[],
  roots: ModeFactors,
  features: Matrix,
  orders: Orders,
): number[][] {
  const { rows: n, cols: r } = features;
  const [cells, last] = [Z.X.cols, shape[shape.length - 1]];
  const batch = Math.ceil(Math.max(BATCH_ROWS, BATCH_ENTRIES / cells) / r);
  const shuffled = zeroVector(batch * r * n);
  const figure = zeroVector(1);
  beginChain();
  // C has fewer rows than Z, so it takes the scales.
  const [load, scales] = [loaderOf({ ...Z, scales: undefined }), copyIn(Z.scales)];
  const whitening = modeSteps(shape, { factors: roots, triangular: true, inverted: true });
  const [weights, work] = [reserve(shuffled.length), reserve(18 * last)];
  const [C, spare] = [reserve(batch * r * cells), reserve(batch * r * cells)];
  function normAt(pointer: number): number {
    clear(work, 1);
    modeKernels().rowDots(1, r * cells, pointer, pointer, work);
    return Math.sqrt(copyOut(work, figure)[0]);
  }
  const statistics: number[][] = [];
  for (let first = 0; first < orders.length; first += batch) {
    const some = orders.slice(first, first + batch);
    fillShuffled(shuffled, features, some);
    write(weights, shuffled);
    combineLoaded(load, n, cells, some.length * r, weights, spare, batch * r, C);
    modeKernels().scaleColumns(some.length * r, cells, C, scales);
    for (let k = 0; k < some.length; k++) {
      const own = C + 8 * k * r * cells;
      const plain = [Math.sqrt(modeKernels().largestColumnSquares(r, cells, own)), normAt(own)];
      const white = whitening.apply(r, own, spare);
      const leading = modeKernels().leadingSquare(r * (cells / last), last, white, POWER_STEPS, work);
      statistics.push([...plain, normAt(white), Math.sqrt(leading)]);
    }
  }
  return statistics;
}

/** For each set of features that has any, the statistics of each order. Those of `shapes` are the whitened norm alone. */
export function arrayStatistics(
  source: Pick<ImplicitRows, 'X' | 'rows'>,
  {
    shape,
    level,
    shapes,
  }: { readonly shape: readonly number[]; readonly level: Matrix; readonly shapes: Matrix },
  orders: Orders,
): number[][][] {
  const { means, deviations } = cellMoments(source);
  const Z = { ...about(source, means), scales: deviations.map((deviation) => deviation && 1 / deviation) };
  const roots = modeRoots(Z, shape);
  return [
    ...(level.cols > 0 ? [measure(Z, shape, roots, level, orders)] : []),
    ...(shapes.cols > 0 ? [measure(Z, shape, roots, shapes, orders).map((all) => [all[2]])] : []),
  ];
}
