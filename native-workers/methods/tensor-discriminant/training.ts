// What every classifier of arrays starts from: the class means and the residuals of some rows, net of any covariates.
import { inverse } from '../../linalg/cholesky.ts';
import { add, scaleRows, shiftRows, subtract } from '../../linalg/elementwise.ts';
import { NumericalError } from '../../linalg/errors.ts';
import { combinationsOf, type ImplicitRows, storedRows } from '../../linalg/implicit-rows.ts';
import { factorDesign, leastSquares } from '../../linalg/least-squares.ts';
import { hasIndependentColumns, joinRows } from '../../linalg/matrices.ts';
import {
  column,
  joinColumns,
  type Matrix,
  matrixOf,
  row,
  rowRange,
  selectRows,
  transpose,
  zeros,
} from '../../linalg/matrix.ts';
import { covariance } from '../../linalg/moments.ts';
import { multiply, vectorTimesMatrix } from '../../linalg/multiply.ts';
import { asStack, type Tensor } from '../../linalg/tensor.ts';
import {
  DirectBases,
  type Estimate,
  freeLikelihood,
  type Likelihood,
} from '../../models/tensor-envelope/index.ts';
import type { Random } from '../../resample/random.ts';
import { classCounts, classMeans, classResiduals } from '../../stats/classes.ts';
import { residualErrors, type Separable, SingularMode } from '../../stats/separable.ts';

/** Plain data, for tasks. */
export interface Labelled {
  /** n × P, each row an array of `shape`. */
  readonly X: Matrix;
  readonly shape: readonly number[];
  /** n × q covariates; q may be 0. */
  readonly Z: Matrix;
  readonly codes: readonly number[];
  readonly classes: number;
  readonly accelerated?: boolean;
}

/** The flip-flop fit, and the envelope problems that derive from it. */
export interface SeparableFit {
  readonly likelihood: Likelihood;
  readonly full: Estimate;
  readonly direct: DirectBases;
  readonly ridge: number;
  /** Set when this made a ridge necessary. */
  readonly singular?: SingularMode;
}

export const RESCUE_RIDGE = 1e-3;
/** For folds and resamples, whose own noise is far larger. */
const RESAMPLE_TOLERANCE = 1e-4;

/** K × P. Summed from each class's first row, so that a constant is exact. */
function meansOf(X: Matrix, rows: readonly number[], members: Matrix, counts: readonly number[]): Matrix {
  const firsts = counts.map((_, k) => rows[Math.max(column(members, k).indexOf(1), 0)]);
  const arrays = selectRows(X, firsts);
  const shares = scaleRows(
    transpose(members),
    Float64Array.from(counts, (count) => 1 / Math.max(count, 1)),
  );
  return add(arrays, combinationsOf({ X, rows, less: { weights: members, arrays } }, shares));
}

export class Training {
  readonly data: Labelled;
  /** A row may occur more than once. Every class must occur. */
  readonly rows: readonly number[];
  readonly shares: Float64Array;
  /** K × P, at covariates of zero. */
  readonly means: Matrix;
  /** q × P */
  readonly alpha: Matrix;
  /** K × q, and the inverse of their pooled covariance with divisor n. */
  readonly covariateMeans: Matrix;
  readonly covariatePrecision: Matrix;
  /** rows × K: the class indicators. */
  readonly #members: Matrix;
  readonly #rawMeans: Matrix;
  readonly #covariateResiduals: Matrix;
  readonly #start?: Separable;
  #separable?: SeparableFit;

  /** `start` is the estimate from all the data, when these rows are a fold or a resample. */
  constructor(data: Labelled, rows: readonly number[], start?: Separable) {
    const { X, Z, codes, classes } = data;
    this.data = data;
    this.rows = rows;
    this.#start = start;
    const counts = classCounts(
      rows.map((i) => codes[i]),
      classes,
    );
    this.shares = Float64Array.from(counts, (count) => count / rows.length);
    const members = (this.#members = matrixOf(rows.length, classes, (i, k) => Number(codes[rows[i]] === k)));
    this.#rawMeans = meansOf(X, rows, members, counts);
    this.covariateMeans = classMeans(Z, codes, classes, rows);
    const within = (this.#covariateResiduals = classResiduals(Z, codes, this.covariateMeans, rows));
    if (!hasIndependentColumns(within)) {
      throw new NumericalError('the covariates are constant or collinear within the classes of a fold');
    }
    this.covariatePrecision = inverse(covariance(within));
    this.alpha =
      Z.cols === 0
        ? zeros(0, X.cols)
        : leastSquares(factorDesign(within), classResiduals(X, codes, this.#rawMeans, rows)).coefficients;
    this.means = subtract(this.#rawMeans, multiply(this.covariateMeans, this.alpha));
  }

  /** A fresh copy, rows × P. */
  residuals(): Matrix {
    return storedRows(this.#implicitResiduals());
  }

  #implicitResiduals(): ImplicitRows {
    const weights = joinColumns(this.#members, this.#covariateResiduals);
    return {
      X: this.data.X,
      rows: this.rows,
      less: { weights, arrays: joinRows(this.#rawMeans, this.alpha) },
    };
  }

  /** (K − 1) × P: each later class's mean less the first's. */
  differences(): Matrix {
    return shiftRows(rowRange(this.means, 1, this.means.rows), row(this.means, 0), -1);
  }

  /** The K arrays √n_k (X̄_k − X̄). */
  effects(): Tensor {
    const centered = shiftRows(this.means, vectorTimesMatrix(this.shares, this.means), -1);
    const roots = this.shares.map((share) => Math.sqrt(share * this.rows.length));
    return asStack(scaleRows(centered, roots), this.data.shape);
  }

  /** A new one, which owes nothing to any earlier fit. */
  likelihood(ridge: number): Likelihood {
    return freeLikelihood(
      residualErrors(this.#implicitResiduals(), this.data.shape),
      this.effects(),
      ridge,
      this.data.accelerated,
    );
  }

  /** Fitted once. A singular covariance is fitted again with a small ridge. */
  separable(ridge: number, random: Random): SeparableFit {
    try {
      return (this.#separable ??= this.#flipFlop(ridge, random));
    } catch (error) {
      if (!(error instanceof SingularMode) || ridge >= RESCUE_RIDGE) throw error;
      return (this.#separable = { ...this.#flipFlop(RESCUE_RIDGE, random), singular: error });
    }
  }

  #flipFlop(ridge: number, random: Random): SeparableFit {
    const likelihood = this.likelihood(ridge);
    const start = this.#start;
    const full = likelihood.fitFull({ random, start, tolerance: start && RESAMPLE_TOLERANCE });
    return { likelihood, full, direct: new DirectBases(likelihood, full), ridge };
  }
}
