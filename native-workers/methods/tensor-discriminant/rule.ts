// From the K − 1 scores ⟨B_k, X⟩, and any covariates, to a log posterior for each class, up to a constant.
import { add, rowDots, scale, shiftRows, subtract } from '../../linalg/elementwise.ts';
import { scoresOn } from '../../linalg/implicit-rows.ts';
import { entry, type Matrix, matrixOf } from '../../linalg/matrix.ts';
import { crossProduct, multiply, outerProduct, vectorTimesMatrix } from '../../linalg/multiply.ts';
import { pseudoInverseFactor } from '../../linalg/semidefinite.ts';
import { range } from '../../linalg/vector.ts';
import { classMeans, classResiduals } from '../../stats/classes.ts';
import type { Training } from './training.ts';

export interface RuleSettings {
  readonly rule: 'plug-in' | 'refit';
  /** In class order, summing to 1; null for the shares of the training rows. */
  readonly priors: readonly number[] | null;
}

/** (z − centre) weightsᵀ + offsets, with a row of weights for each class. */
interface Affine {
  readonly centre: Float64Array;
  readonly weights: Matrix;
  readonly offsets: Float64Array;
}

export interface Rule {
  readonly ofScores: Affine;
  readonly ofCovariates: Affine;
  readonly logPriors: Float64Array;
}

export interface Classifier extends Rule {
  /** (K − 1) × P: the B_k. */
  readonly coefficients: Matrix;
  /** q × (K − 1): what a unit of each covariate adds to the scores. */
  readonly adjustment: Matrix;
}

/** The LDA scores of classes with these means (K × d). */
function linearDiscriminant(means: Matrix, precision: Matrix, shares: Float64Array): Affine {
  const centre = vectorTimesMatrix(shares, means);
  const centered = shiftRows(means, centre, -1);
  const weights = multiply(centered, precision);
  return { centre, weights, offsets: rowDots(weights, centered).map((squares) => -squares / 2) };
}

/** Class k scores ⟨B_k, X − (X̄_k + X̄₁) / 2⟩. */
function plugIn(means: Matrix): Affine {
  const { rows, cols } = means;
  return {
    centre: new Float64Array(cols).map((_, j) => (entry(means, j + 1, j) + entry(means, 0, j)) / 2),
    weights: matrixOf(rows, cols, (k, j) => Number(k === j + 1)),
    offsets: new Float64Array(rows),
  };
}

/** The class means of the scores, and F for which F Fᵀ is the pseudo-inverse of their pooled covariance. */
export function scoreMoments(
  scores: Matrix,
  codes: readonly number[],
  classes: number,
  rows: readonly number[],
) {
  const means = classMeans(scores, codes, classes, rows);
  const pooled = scale(
    crossProduct(classResiduals(scores, codes, means, rows)),
    1 / Math.max(rows.length - classes, 1),
  );
  return { means, F: pseudoInverseFactor(pooled) };
}

/** `scores` has a row for every row of the data; those of the training rows are used. */
export function ruleFor(training: Training, scores: Matrix, { rule, priors }: RuleSettings): Rule {
  const { data, rows, shares } = training;
  const { means, F } = scoreMoments(scores, data.codes, data.classes, rows);
  return {
    ofScores: rule === 'refit' ? linearDiscriminant(means, outerProduct(F), shares) : plugIn(means),
    ofCovariates: linearDiscriminant(training.covariateMeans, training.covariatePrecision, shares),
    logPriors: Float64Array.from(priors ?? shares, Math.log),
  };
}

const applied = ({ centre, weights, offsets }: Affine, Z: Matrix): Matrix =>
  shiftRows(outerProduct(shiftRows(Z, centre, -1), weights), offsets);

/** rows × K */
export function logPosteriors(
  { ofScores, ofCovariates, logPriors }: Rule,
  scores: Matrix,
  Z: Matrix,
): Matrix {
  return shiftRows(add(applied(ofScores, scores), applied(ofCovariates, Z)), logPriors);
}

/** rows × (K − 1) */
export function scoresOf(
  { coefficients, adjustment }: Pick<Classifier, 'coefficients' | 'adjustment'>,
  X: Matrix,
  Z: Matrix,
): Matrix {
  return subtract(scoresOn({ X }, coefficients), multiply(Z, adjustment));
}

/** The classifier with these B_k, and the scores of all rows of the data. */
export function classifierOf(training: Training, coefficients: Matrix, settings: RuleSettings) {
  const linear = { coefficients, adjustment: outerProduct(training.alpha, coefficients) };
  const scores = scoresOf(linear, training.data.X, training.data.Z);
  const classifier: Classifier = { ...linear, ...ruleFor(training, scores, settings) };
  return { classifier, scores };
}

/** Of the second class against the first, from the log posteriors. */
export function logOddsOf(scores: Matrix): number[] {
  return range(0, scores.rows).map((i) => entry(scores, i, 1) - entry(scores, i, 0));
}
