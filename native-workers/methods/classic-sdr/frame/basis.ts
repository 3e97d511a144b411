// What every reduction reports: a basis on the original scale of x, the centre, and the scores.
import { InputError } from '../../../../src-shared/errors.ts';
import { quotedList } from '../../../../src-shared/wording.ts';
import { shiftRows } from '../../../linalg/elementwise.ts';
import { type Matrix, row, rowRange, selectRows, zeros } from '../../../linalg/matrix.ts';
import { multiply } from '../../../linalg/multiply.ts';
import { orthonormalize } from '../../../linalg/qr.ts';
import { fixSigns } from '../../../linalg/subspace.ts';
import { range } from '../../../linalg/vector.ts';
import type { Run } from '../../../resample/run.ts';
import { spreadRows } from '../../common/matrices.ts';

/** Larger arrays are left out of a result's `values`. */
const MOST_REPORTED = 100_000;
/** Rows are centred in blocks of about this many numbers, which stay in cache. */
const BLOCK_ENTRIES = 32_768;

export interface Projection {
  /** p × d */
  readonly basis: Matrix;
  readonly center: Float64Array;
}

/**
 * Orthonormal columns, the first k of which span the first k directions, each with its largest entry positive.
 * A row of zeros stays exactly zero.
 */
export function normalizeBasis(directions: Matrix): Matrix {
  if (directions.cols === 0) return directions;
  // Householder reflections keep the small rows accurate when the large ones come first.
  const sizes = range(0, directions.rows).map((j) => Math.max(...row(directions, j).map(Math.abs)));
  const used = range(0, directions.rows).filter((j) => sizes[j] > 0);
  if (used.length < directions.cols) return fixSigns(orthonormalize(directions));
  used.sort((a, b) => sizes[b] - sizes[a]);
  return fixSigns(spreadRows(orthonormalize(selectRows(directions, used)), used, directions.rows));
}

export function blockHeight(X: Matrix): number {
  return Math.max(64, Math.floor(BLOCK_ENTRIES / X.cols));
}

/** n × d: (X − center) · basis. */
export function scoresOf({ basis, center }: Projection, X: Matrix): Matrix {
  const scores = zeros(X.rows, basis.cols);
  const height = blockHeight(X);
  for (let first = 0; first < X.rows && basis.cols > 0; first += height) {
    const block = shiftRows(rowRange(X, first, Math.min(first + height, X.rows)), center, -1);
    scores.data.set(multiply(block, basis).data, first * basis.cols);
  }
  return scores;
}

export function unlessHuge(A: Matrix): Matrix | undefined {
  return A.data.length <= MOST_REPORTED ? A : undefined;
}

/** The columns that vary by more than rounding error. */
export function varyingColumns({ rows, cols, data }: Matrix): number[] {
  return range(0, cols).filter((j) => {
    const noise = 4 * Number.EPSILON * Math.abs(data[j]);
    for (let i = 1; i < rows; i++) if (Math.abs(data[i * cols + j] - data[j]) > noise) return true;
    return false;
  });
}

/** The columns that vary. Warns of the others by name, and refuses data with none. */
export function keepVarying(X: Matrix, names: readonly string[], run: Run): number[] {
  const kept = varyingColumns(X);
  if (kept.length === X.cols) return kept;
  const varying = new Set(kept);
  const constants = names.filter((_, j) => !varying.has(j));
  const fact = `${quotedList(constants)} ${constants.length === 1 ? 'has' : 'have'} the same value in all ${X.rows} rows`;
  if (kept.length === 0) throw new InputError(`${fact}. Choose predictors that vary.`);
  run.warn(`${fact}, and ${constants.length === 1 ? 'was' : 'were'} left out: the loadings there are 0.`);
  return kept;
}
