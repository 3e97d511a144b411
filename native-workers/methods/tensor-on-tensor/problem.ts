import { type Eigen, symmetricEigen } from '../../linalg/eigen.ts';
import { columnDots, scaleColumns, shiftRows } from '../../linalg/elementwise.ts';
import { about, cellMeans, cellMoments, storedRows } from '../../linalg/implicit-rows.ts';
import { leadingColumns, sumOfSquares } from '../../linalg/matrices.ts';
import { type Matrix, selectRows } from '../../linalg/matrix.ts';
import type { Centered } from '../../linalg/moments.ts';
import { svd } from '../../linalg/svd.ts';
import { asStack, modeCrossProduct } from '../../linalg/tensor.ts';
import { reciprocals, sum, zeroVector } from '../../linalg/vector.ts';
import { rightAxes } from '../../stats/spectrum.ts';
import { applyCp, type Cp } from './cp.ts';

/** X (n × P) and Y (n × Q), whose rows are arrays of the two shapes. Plain data, for tasks. */
export interface Arrays {
  readonly X: Matrix;
  readonly xShape: readonly number[];
  readonly Y: Matrix;
  readonly yShape: readonly number[];
}

/** What was taken out of the data before the fit. */
export interface Standardization {
  readonly xMeans: Float64Array;
  readonly yMeans: Float64Array;
  readonly yScales: Float64Array;
}

export interface Preparation {
  readonly center: boolean;
  readonly scale: boolean;
  readonly preconditioner: 'covariance' | 'blocks';
  readonly precision: 'mixed' | 'double';
}

/** The data as they are fitted. Modes of length 1 are left out of the shapes, unless nothing else remains. */
export interface Problem extends Arrays, Standardization, Pick<Preparation, 'preconditioner' | 'precision'> {
  /** Sweeps contract x in float32. */
  readonly single?: boolean;
  /** ‖Y‖² */
  readonly total: number;
  /** s = ‖X‖² / P, the mean eigenvalue of XᵀX: the natural unit of λ. */
  readonly unit: number;
}

function squeezed(shape: readonly number[]): number[] {
  const long = shape.filter((length) => length > 1);
  return long.length > 0 ? long : [1];
}

function centredRows(A: Matrix, rows: readonly number[] | undefined, centres: boolean): Centered {
  const means = centres ? cellMeans({ X: A, rows }) : zeroVector(A.cols);
  if (!centres) return { centered: rows ? selectRows(A, rows) : A, means };
  return { centered: storedRows(about({ X: A, rows }, means)), means };
}

/** Of all rows, or of those given. */
export function problemOf(data: Arrays, settings: Preparation, rows?: readonly number[]): Problem {
  const [x, y] = [data.X, data.Y].map((A) => centredRows(A, rows, settings.center));
  const yScales = settings.scale
    ? cellMoments({ X: data.Y, rows }).deviations.map((sd) => sd || 1)
    : zeroVector(data.Y.cols).fill(1);
  const X = x.centered;
  const Y = settings.scale ? scaleColumns(y.centered, reciprocals(yScales)) : y.centered;
  return {
    X,
    xShape: squeezed(data.xShape),
    Y,
    yShape: squeezed(data.yShape),
    xMeans: x.means,
    yMeans: y.means,
    yScales,
    preconditioner: settings.preconditioner,
    precision: settings.precision,
    total: sumOfSquares(Y),
    unit: sumOfSquares(X) / X.cols,
  };
}

/** From this many numbers on, x is too large for a cache, and reading it bounds a sweep. */
const MIXED_SIZE = 2 ** 22;

/** For a descent whose tolerance is far above the rounding error of float32. */
export function roughly(problem: Problem): Problem {
  return problem.precision === 'mixed' && problem.X.data.length >= MIXED_SIZE
    ? { ...problem, single: true }
    : problem;
}

/** On the original scale. */
export function predictWith(cp: Cp, { xMeans, yMeans, yScales }: Standardization, X: Matrix): Matrix {
  return shiftRows(scaleColumns(applyCp(cp, shiftRows(X, xMeans, -1)), yScales), yMeans);
}

/** No B of this shape needs a higher rank. For a matrix, it is the shorter side. */
export function largestRank({ xShape, yShape }: Arrays): number {
  const lengths = [...xShape, ...yShape];
  // Any array is the sum of its fibres along the longest mode, and each of them has rank 1.
  return lengths.reduce((cells, length) => cells * length, 1) / Math.max(...lengths);
}

export function freeParameters({ xShape, yShape }: Arrays, rank: number): number {
  return rank * sum([...xShape, ...yShape]);
}

/** Whether λ = 0 leaves the fit undetermined on this many rows. */
export function needsRidge(problem: Arrays, rank: number | 'full', rows: number): boolean {
  if (rank === 'full') return problem.X.cols >= rows;
  return (
    rank > 0 && (rows * problem.Y.cols < freeParameters(problem, rank) || rows < Math.max(...problem.xShape))
  );
}

/** The non-zero eigenpairs of XᵀX. */
export interface GramSpectrum {
  readonly values: Float64Array;
  /** P × k */
  readonly vectors: Matrix;
}

function decompose(X: Matrix): GramSpectrum {
  const quick = rightAxes(X, 1e-13);
  const expected = Math.min(X.rows - 1, columnDots(X, X).filter(Boolean).length);
  if (expected === 0 || quick.values[expected - 1] > 1e-8 * quick.values[0]) return quick;
  // Small eigenvalues may be real, as when cells differ widely in scale, and only the SVD keeps them.
  const { values, right } = svd(X);
  const kept = values.filter((value) => value > 1e-12 * values[0]);
  return { values: kept.map((value) => value * value), vectors: leadingColumns(right, kept.length) };
}

const spectra = new WeakMap<Matrix, GramSpectrum>();

/** Found once for each X, since it serves every sweep and every λ. */
export function gramSpectrumOf({ X }: Arrays): GramSpectrum {
  const spectrum = spectra.get(X) ?? decompose(X);
  spectra.set(X, spectrum);
  return spectrum;
}

/** A longer mode's eigenvectors would cost more than they save. */
const LONGEST_DECOMPOSED = 600;
const modeCovariances = new WeakMap<Matrix, Eigen[]>();

/** Of the cross-product of x along a mode, found once; undefined where it is not to precondition that mode. */
export function modeCovarianceOf({ X, xShape, preconditioner }: Problem, mode: number): Eigen | undefined {
  if (preconditioner === 'blocks' || xShape[mode] > LONGEST_DECOMPOSED) return undefined;
  const known = modeCovariances.get(X) ?? [];
  modeCovariances.set(X, known);
  return (known[mode] ??= symmetricEigen(modeCrossProduct(asStack(X, xShape), mode + 1)));
}
