// Covariances in one pass over the rows, and the whitening that they define. Every divisor is n.
import { write } from '../../../kernels/wasm.ts';
import { inverseFactor, tryCholesky } from '../../../linalg/cholesky.ts';
import { symmetricEigen } from '../../../linalg/eigen.ts';
import { scaleColumns, scaleRows } from '../../../linalg/elementwise.ts';
import { diagonal, type Matrix, matrixOf } from '../../../linalg/matrix.ts';
import { accumulate, beginChain, flipped, residentZeros, take } from '../../../linalg/resident.ts';
import { range, zeroVector } from '../../../linalg/vector.ts';
import { leadingColumns, scaleBothSides, sumOfSquares } from '../../common/matrices.ts';
import { blockHeight } from './basis.ts';

/** Eigenvalues below this share of the largest count as zero. */
export const RANK_TOLERANCE = 1e-10;

export interface Scatter {
  /** The mean of x − origin. */
  readonly mean: Float64Array;
  /** p × p: the mean of (x − origin)(x − origin)ᵀ. */
  readonly second: Matrix;
}

function gatherShifted(
  X: Matrix,
  rows: readonly number[],
  origin: Float64Array,
  out: Float64Array,
  sums: Float64Array,
): void {
  const { cols, data } = X;
  for (let i = 0; i < rows.length; i++) {
    const from = rows[i] * cols;
    for (let j = 0; j < cols; j++) {
      const value = data[from + j] - origin[j];
      out[i * cols + j] = value;
      sums[j] += value;
    }
  }
}

/** The moments of the given rows of X about `origin`, without a centred copy of X. */
export function scatterAbout(
  X: Matrix,
  origin: Float64Array,
  rows: readonly number[] = range(0, X.rows),
): Scatter {
  const p = X.cols;
  const height = Math.min(blockHeight(X), rows.length);
  const buffer = zeroVector(height * p);
  const sums = zeroVector(p);
  beginChain();
  const total = residentZeros(p, p);
  const space = residentZeros(height, p);
  for (let first = 0; first < rows.length; first += height) {
    const chosen = rows.slice(first, first + height);
    gatherShifted(X, chosen, origin, buffer, sums);
    write(space.pointer, buffer);
    const block = { ...space, rows: chosen.length };
    accumulate(total, 1 / rows.length, flipped(block), block, true);
  }
  const lower = take(total).data;
  return {
    mean: sums.map((sum) => sum / rows.length),
    second: matrixOf(p, p, (a, b) => (b <= a ? lower[a * p + b] : lower[b * p + a])),
  };
}

/** p × rank: W with Wᵀ S W = I. The rank is judged on the correlations; a constant gets a row of zeros. */
export function whitener(S: Matrix): Matrix {
  const shrink = diagonal(S).map((variance) => (variance > 0 ? 1 / Math.sqrt(variance) : 0));
  const correlations = scaleBothSides(S, shrink);
  const L = tryCholesky(correlations);
  const F = L && inverseFactor(L);
  // tr(R) tr(R⁻¹) bounds the condition number, so most data need no eigenvalues.
  if (F && S.rows * sumOfSquares(F) < 1 / RANK_TOLERANCE) return scaleRows(F, shrink);
  const { values, vectors } = symmetricEigen(correlations);
  const roots = values.filter((value) => value > RANK_TOLERANCE * values[0]).map((value) => value ** -0.5);
  return scaleRows(scaleColumns(leadingColumns(vectors, roots.length), roots), shrink);
}
