// Tests that need no permutations, and so suit any number of rows. Each gives a p-value, or NaN without enough rows.
import { covarianceOfRows, scatterAbout } from '../../../linalg/centred-rows.ts';
import { symmetricEigen } from '../../../linalg/eigen.ts';
import { mapEntries, scaleRows } from '../../../linalg/elementwise.ts';
import { cellMoments, combinationsOf } from '../../../linalg/implicit-rows.ts';
import { columnNorms, sumOfSquares } from '../../../linalg/matrices.ts';
import {
  asColumn,
  column,
  type Matrix,
  rowRange,
  selectColumns,
  selectRows,
  transpose,
} from '../../../linalg/matrix.ts';
import { center, columnMeans } from '../../../linalg/moments.ts';
import { crossProduct, matrixTimesVector, multiply, vectorTimesMatrix } from '../../../linalg/multiply.ts';
import { descendingOrder, dot, gather, largestPositions, range } from '../../../linalg/vector.ts';
import { twoSidedT } from '../../../stats/distributions.ts';
import { pillaiF } from '../../../stats/overall-test.ts';
import { whitener } from '../../../stats/whitening.ts';
import { scoresOf } from '../basis.ts';
import { normalScores, whitened } from './features.ts';

/** A split test learns from at most this many predictors, and has this many training rows for each. */
const MAX_SCREENED = 150;
const ROWS_PER_PREDICTOR = 4;
const CURVED_DIRECTIONS = 3;
const MIN_SPLIT_ROWS = 24;

/** Pillai's F test of whitened features on X. One pass over X serves all features, which a QR factorisation would not. */
export function leastSquaresTest(X: Matrix): (features: Matrix) => number {
  let W: Matrix | undefined;
  return (features) => {
    const n = X.rows;
    if (features.cols === 0 || n - 1 - X.cols < features.cols) return NaN;
    W ??= whitener(covarianceOfRows(X));
    if (W.cols === 0) return NaN;
    const trace = sumOfSquares(crossProduct(W, crossProduct(X, features))) / n ** 2;
    return pillaiF(trace, W.cols, features.cols, n - 1 - W.cols).pValue;
  };
}

/** One-sided, for a positive correlation of the feature with the ranks of a prediction that never saw it. */
function predictionP(prediction: Float64Array, feature: Float64Array): number {
  const [a, b] = [normalScores(prediction), feature].map((values) => whitened(asColumn(values)).data);
  const [n, r] = [feature.length, a.length > 0 && b.length > 0 ? dot(a, b) / feature.length : 0];
  return r > 0 ? twoSidedT(r * Math.sqrt((n - 2) / Math.max(1 - r * r, Number.EPSILON)), n - 2) / 2 : 1;
}

/** The leading principal Hessian directions of f in the whitened `train`, as a quadratic prediction for `test`. */
function quadraticPrediction(train: Matrix, f: Float64Array, test: Matrix): Float64Array {
  const { values, vectors } = symmetricEigen(crossProduct(scaleRows(train, f), train));
  const leading = descendingOrder(values.map(Math.abs)).slice(0, CURVED_DIRECTIONS);
  const squares = mapEntries(multiply(test, selectColumns(vectors, leading)), (score) => score * score);
  return matrixTimesVector(squares, gather(values, leading));
}

/** The `count` columns that correlate most with the centred features, strongest first. `rows` are those of the features. */
export function mostCorrelated(
  X: Matrix,
  features: Matrix,
  count: number,
  rows?: readonly number[],
): number[] {
  const { deviations } = cellMoments({ X, rows });
  const strengths = columnNorms(combinationsOf({ X, rows }, transpose(features))).map((size, j) =>
    deviations[j] > 0 ? size / deviations[j] : -1,
  );
  return largestPositions(strengths, count);
}

/** `features` are those of the first of the `rows`. */
function screened(X: Matrix, rows: readonly number[], features: Matrix, curved: boolean): Matrix {
  const most = Math.min(MAX_SCREENED, Math.floor(features.rows / ROWS_PER_PREDICTOR));
  if (X.cols <= most) return selectRows(X, rows);
  const train = rows.slice(0, features.rows);
  const kept = curved
    ? mostCorrelated(mapEntries(center(selectRows(X, train)).centered, Math.abs), features, most)
    : mostCorrelated(X, features, most, train);
  return selectRows(selectColumns(X, kept), rows);
}

/** Learns a linear or a quadratic prediction from the first half of the `rows`, and tests it on the second. Shuffle them first. */
export function splitTest(
  X: Matrix,
  features: Matrix,
  curved: boolean,
  rows: readonly number[] = range(0, X.rows),
): number {
  if (rows.length < MIN_SPLIT_ROWS || features.cols === 0) return NaN;
  const half = rows.length >> 1;
  const learnt = center(rowRange(features, 0, half)).centered;
  const few = screened(X, rows, learnt, curved);
  const means = columnMeans(rowRange(few, 0, half));
  const basis = whitener(scatterAbout(few, means, range(0, half)));
  if (basis.cols === 0) return NaN;
  const Z = scoresOf({ basis, center: means }, few);
  const [train, test] = [rowRange(Z, 0, half), rowRange(Z, half, rows.length)];
  const pValues = range(0, features.cols).map((k) => {
    const f = column(learnt, k);
    const prediction = curved
      ? quadraticPrediction(train, f, test)
      : matrixTimesVector(test, vectorTimesMatrix(f, train));
    return predictionP(prediction, column(features, k).subarray(half));
  });
  return Math.min(1, pValues.length * Math.min(...pValues));
}
