// One permutation test of several statistics, each of which finds another kind of relation.
import { mapEntries, rowDots } from '../../../linalg/elementwise.ts';
import { columnNorms, inner, joinRows, sumOfSquares } from '../../../linalg/matrices.ts';
import {
  fromRows,
  type Matrix,
  matrixOf,
  row,
  rowRange,
  selectColumns,
  selectRows,
  transpose,
} from '../../../linalg/matrix.ts';
import { center } from '../../../linalg/moments.ts';
import { multiply, outerProduct } from '../../../linalg/multiply.ts';
import { extentOf, meanOf, range } from '../../../linalg/vector.ts';
import { permutationP, shuffledRows } from '../../../resample/permutation.ts';
import type { Run } from '../../../resample/run.ts';
import { standardize } from '../../../stats/standardize.ts';
import { arrayStatistics } from './array-statistics.ts';
import { whitened } from './features.ts';

/** Above this many numbers in X, 99 permutations replace 199, which would cost several times the fit. */
const LARGE = 100_000;
/** Shuffles share one matrix product, up to this many numbers in its result. */
const BATCH_ENTRIES = 2 ** 20;

/** A statistic of C = Fᵀ Z (features × columns of Z), where Ft = Fᵀ holds the shuffled features. */
type Measure = (C: Matrix, Ft: Matrix) => number;

interface Probe {
  /** n × anything, with centred columns. */
  readonly Z: Matrix;
  readonly features: Matrix;
  readonly measures: readonly Measure[];
}

/** Many weak effects. */
const total: Measure = (C) => Math.sqrt(sumOfSquares(C));
/** One strong effect. */
const largest: Measure = (C) => extentOf(columnNorms(C))[1];
/** tr(Fᵀ K F), where Z is a kernel matrix K. */
const alignment: Measure = inner;

/** Centred on both sides, without the diagonal, which holds no pair of rows. */
function pairKernel(K: Matrix): Matrix {
  const { centered } = center(transpose(center(K).centered));
  for (let i = 0; i < K.rows; i++) centered.data[i * (K.rows + 1)] = 0;
  return centered;
}

/** For curvature: a quadratic kernel, a Gaussian one, and each predictor's distance from its mean. */
function curvatureProbes(Z: Matrix, spherical: Matrix, features: Matrix): Probe[] {
  const gram = outerProduct(spherical);
  const squares = rowDots(spherical, spherical);
  const spread = meanOf(squares) || 1;
  const gaussian = matrixOf(Z.rows, Z.rows, (i, j) =>
    Math.exp((2 * (2 * gram.data[i * Z.rows + j] - squares[i] - squares[j])) / spread),
  );
  return [
    { Z: pairKernel(mapEntries(gram, (product) => product * product)), features, measures: [alignment] },
    { Z: pairKernel(gaussian), features, measures: [alignment] },
    { Z: standardize(mapEntries(Z, Math.abs), true).X, features, measures: [largest] },
  ];
}

export interface Search {
  /** Of one row of X. Arrays are not searched for curves. */
  readonly shape: readonly number[];
  readonly level: Matrix;
  /** May have no columns. */
  readonly shapes: Matrix;
  readonly curved: boolean;
}

function probesOf(X: Matrix, { level, shapes, curved }: Search): Probe[] {
  const Z = standardize(X, true).X;
  const isTall = 2 * X.cols <= X.rows;
  const spherical = isTall ? whitened(Z) : Z;
  return [
    { Z, features: level, measures: spherical === Z ? [largest] : [largest, total] },
    { Z: spherical, features: level, measures: [total] },
    { Z: spherical, features: shapes, measures: [total] },
    ...(curved ? curvatureProbes(Z, spherical, level) : []),
  ].filter((probe) => probe.features.cols > 0 && probe.Z.cols > 0);
}

/** For each order of the rows, the probe's statistics. */
function statisticsOf({ Z, features, measures }: Probe, orders: readonly number[][]): number[][] {
  const [Ft, r] = [transpose(features), features.cols];
  const size = Math.ceil(BATCH_ENTRIES / (r * Z.cols));
  return range(0, Math.ceil(orders.length / size)).flatMap((batch) => {
    const shuffled = orders.slice(batch * size, (batch + 1) * size).map((order) => selectColumns(Ft, order));
    const products = multiply(joinRows(...shuffled), Z);
    return shuffled.map((one, k) =>
      measures.map((measure) => measure(rowRange(products, k * r, (k + 1) * r), one)),
    );
  });
}

/** The largest statistic decides, once each is standardised over all the orders. That includes the observed one, so the test is exact. */
export function permutationTest(X: Matrix, rows: readonly number[], search: Search, run: Run): number {
  const permutations = rows.length * X.cols > LARGE ? 99 : 199;
  const orders = [
    range(0, rows.length),
    ...range(1, permutations + 1).map((index) => shuffledRows(run, rows.length, index)),
  ];
  const byProbe =
    search.shape.length > 1
      ? arrayStatistics({ X, rows }, search, orders)
      : probesOf(selectRows(X, rows), search).map((probe) => statisticsOf(probe, orders));
  if (byProbe.length === 0) return NaN;
  const scores = standardize(
    fromRows(orders.map((_, k) => byProbe.flatMap((statistics) => statistics[k]))),
    true,
  ).X;
  const [observed, ...shuffled] = orders.map((_, k) => Math.max(...row(scores, k)));
  return permutationP(observed, shuffled);
}
