// Tests of no linear relation between two blocks of variables. They depend on no dimension or penalty that a fit chose.
import { counted } from '../../src-shared/wording.ts';
import type { OverallTest } from '../definition/chance.ts';
import { estimatorKernels } from '../kernels/estimators.ts';
import { beginCall, copyIn, copyOut, reserve } from '../kernels/wasm.ts';
import { tryCholesky } from '../linalg/cholesky.ts';
import { findDependences } from '../linalg/dependence.ts';
import { factorDesign } from '../linalg/least-squares.ts';
import { leadingColumns, sumOfSquares } from '../linalg/matrices.ts';
import {
  asMatrix,
  column,
  diagonal,
  entry,
  joinColumns,
  type Matrix,
  row,
  selectColumns,
  selectRows,
} from '../linalg/matrix.ts';
import { center } from '../linalg/moments.ts';
import { crossProduct, multiply } from '../linalg/multiply.ts';
import { solveLower } from '../linalg/triangular.ts';
import { range, zeroVector } from '../linalg/vector.ts';
import { permutationP, shuffledRows } from '../resample/permutation.ts';
import type { Run } from '../resample/run.ts';
import { hasGroups } from '../resample/sample.ts';
import { upperF } from './distributions.ts';
import { rightAxes, spectrumOf } from './spectrum.ts';
import { standardize } from './standardize.ts';
import { RANK_TOLERANCE } from './whitening.ts';

const PERMUTATIONS = 199;
/** A permutation test keeps this many principal components of the narrower block. */
const MAX_COMPONENTS = 10;
const BATCH_ENTRIES = 2 ** 19;
/** The least share of a column that the earlier ones must leave unexplained, for a cross-product to be accurate enough. */
const CLEAR_PIVOT = 1e-7;
const MAX_LEADING_COMPONENTS = 20;
/** With this many rows for each variable, the F test has the power of any. */
const ROWS_PER_VARIABLE = 4;

export interface PillaiTest {
  readonly approxF: number;
  readonly numDf: number;
  readonly denDf: number;
  readonly pValue: number;
}

/** The F approximation to Pillai's trace V, for q columns, r responses and ν residual degrees of freedom. Exact if q or r is 1. */
export function pillaiF(V: number, q: number, r: number, nu: number): PillaiTest {
  const s = Math.min(q, r);
  const [numDf, denDf] = [q * r, s * (nu - r + s)];
  const approxF = ((denDf / numDf) * V) / Math.max(s - V, Number.EPSILON);
  return { approxF, numDf, denDf, pValue: upperF(approxF, numDf, denDf) };
}

const orthonormalSpan = (A: Matrix): Matrix =>
  factorDesign(selectColumns(A, findDependences(A).independent)).Q;

/** The coordinates of Q in an orthonormal basis of the span of A. Independent columns need only AᵀA. */
function coordinatesIn(A: Matrix, Q: Matrix): Matrix {
  const gram = crossProduct(A);
  const root = tryCholesky(gram);
  const isClear = root && diagonal(root).every((pivot, j) => pivot ** 2 > CLEAR_PIVOT * entry(gram, j, j));
  return isClear ? solveLower(root, crossProduct(A, Q)) : crossProduct(orthonormalSpan(A), Q);
}

/** x and y are centred, and adjusted for `covariates` further columns. Null where least squares has too few rows. */
export function pillaiTest(x: Matrix, y: Matrix, covariates = 0): OverallTest | null {
  if (x.rows - 1 - covariates - x.cols < y.cols) return null;
  const yIsWider = y.cols > x.cols;
  const overlaps = yIsWider ? coordinatesIn(y, orthonormalSpan(x)) : coordinatesIn(x, orthonormalSpan(y));
  const [q, r] = yIsWider ? [overlaps.cols, overlaps.rows] : [overlaps.rows, overlaps.cols];
  if (q === 0 || r === 0) return null;
  // Pillai's trace is the sum of the squared canonical correlations.
  const { approxF, pValue } = pillaiF(sumOfSquares(overlaps), q, r, x.rows - 1 - covariates - q);
  const test = r === 1 ? 'the F test of least squares' : 'Pillai’s F test of least squares';
  return { test, statistic: approxF, pValue };
}

/**
 * For each shuffle, the sum of squares of the best variable, of all variables, and of the best with its best partner.
 * C has a block of `width` columns for each shuffle.
 */
function associations(wide: Matrix, C: Matrix, width: number): number[][] {
  const shuffles = C.cols / width;
  beginCall();
  const out = reserve(3 * shuffles);
  estimatorKernels().strongestVariables(C.rows, shuffles, width, copyIn(C.data), out);
  const strongest = asMatrix(shuffles, 3, copyOut(out, zeroVector(3 * shuffles)));
  const best = column(strongest, 0);
  const products = crossProduct(wide, selectColumns(wide, best));
  beginCall();
  const [c, p, b, gains] = [copyIn(C.data), copyIn(products.data), copyIn(best), reserve(shuffles)];
  estimatorKernels().partnerGains(
    C.rows,
    shuffles,
    width,
    c,
    p,
    b,
    CLEAR_PIVOT,
    gains,
    reserve(shuffles + C.cols),
  );
  return Array.from(copyOut(gains, zeroVector(shuffles)), (gain, s) => {
    const [, largest, total] = row(strongest, s);
    return [largest, total, largest + gain];
  });
}

/**
 * For any number of variables. Each variable of the wider block has a sum of squared correlations with the other block.
 * Their largest finds a strong effect, their total many weak ones, and the best pair two that mask each other. The statistic
 * is the largest of the three once each is standardised over the shuffles, the observed order included, which keeps the test exact.
 */
export function correlationTest(x: Matrix, y: Matrix, run: Run): OverallTest {
  const [narrow, wide] = (x.cols < y.cols ? [x, y] : [y, x]).map((block) => standardize(block, true).X);
  if (narrow.data.every((value) => value === 0)) return { test: 'no test', statistic: NaN, pValue: NaN };
  const axes = narrow.cols > MAX_COMPONENTS ? rightAxes(narrow, RANK_TOLERANCE).vectors : undefined;
  const Z = axes ? multiply(narrow, leadingColumns(axes, Math.min(MAX_COMPONENTS, axes.cols))) : narrow;
  const shuffle = (block: Matrix, index: number): Matrix =>
    index === 0 ? block : selectRows(block, shuffledRows(run, Z.rows, index));
  // Without groups, shuffling either block gives the same distribution. Many shuffles of the narrow one share a product.
  const movesWide = hasGroups(run) && x.cols < y.cols;
  const batch = movesWide ? 1 : Math.ceil(BATCH_ENTRIES / (Z.cols * Math.max(wide.rows, wide.cols)));
  const triples: number[][] = [];
  while (triples.length <= PERMUTATIONS) {
    const indices = range(triples.length, Math.min(triples.length + batch, PERMUTATIONS + 1));
    const C = movesWide
      ? crossProduct(shuffle(wide, indices[0]), Z)
      : crossProduct(wide, joinColumns(...indices.map((index) => shuffle(Z, index))));
    triples.push(...associations(wide, C, Z.cols));
  }
  const { X: scores } = standardize(
    { rows: triples.length, cols: 3, data: Float64Array.from(triples.flat()) },
    true,
  );
  const [statistic, ...shuffled] = triples.map((_, i) => Math.max(...scores.data.subarray(3 * i, 3 * i + 3)));
  return {
    test: `a test of the correlations with ${PERMUTATIONS} permutations`,
    statistic,
    pValue: permutationP(statistic, shuffled),
    respectsGroups: true,
  };
}

/** Pillai's test where least squares exists and the rows are independent, and else the permutation test. The blocks are as for `pillaiTest`. */
export function linearRelationTest(x: Matrix, y: Matrix, run: Run, covariates = 0): OverallTest {
  return (hasGroups(run) ? null : pillaiTest(x, y, covariates)) ?? correlationTest(x, y, run);
}

/**
 * For many correlated predictors, such as spectra. Their signal may hide from the F test, which has few degrees of
 * freedom left, and from single correlations, which a baseline swamps. So the leading principal components are tested too,
 * and the p-value is doubled for the two attempts.
 */
export function collinearRelationTest(
  x: Matrix,
  y: Matrix,
  run: Run,
  firstTest = linearRelationTest,
): OverallTest {
  const [X, Y] = [x, y].map((block) => center(block).centered);
  const first = firstTest(X, Y, run);
  const count = Math.min(MAX_LEADING_COMPONENTS, Math.floor(x.rows / ROWS_PER_VARIABLE));
  const isRoomy = hasGroups(run) ? x.cols === 1 : x.rows >= ROWS_PER_VARIABLE * (x.cols + y.cols);
  if (isRoomy || count === 0) return first;
  const doubled = (one: OverallTest): OverallTest => ({
    ...one,
    test: `${one.test}, corrected for being one of two tests`,
    pValue: Math.min(2 * one.pValue, 1),
  });
  // The second test is spared when the first is as clear as a permutation test can be.
  if (first.pValue <= 1 / (PERMUTATIONS + 1)) return doubled(first);
  const { values, scores } = spectrumOf(X);
  const leading = values.slice(0, count).filter((value) => value > RANK_TOLERANCE * values[0]).length;
  const second = linearRelationTest(leadingColumns(scores, leading), Y, run);
  return doubled(
    second.pValue < first.pValue
      ? { ...second, test: `${second.test} on ${counted(leading, 'principal component')}` }
      : first,
  );
}
