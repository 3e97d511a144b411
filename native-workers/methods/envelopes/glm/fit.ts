import { InputError } from '../../../../src-shared/errors.ts';
import { counted } from '../../../../src-shared/wording.ts';
import { logDet } from '../../../linalg/cholesky.ts';
import { findDependences } from '../../../linalg/dependence.ts';
import { mapEntries, shiftRows } from '../../../linalg/elementwise.ts';
import { asColumn, diagonalMatrix, identity, type Matrix, selectRows, zeros } from '../../../linalg/matrix.ts';
import { center, covariance } from '../../../linalg/moments.ts';
import { matrixTimesVector, multiply } from '../../../linalg/multiply.ts';
import { sum } from '../../../linalg/vector.ts';
import { defineBootstrap } from '../../../resample/bootstrap.ts';
import { defineCrossValidation } from '../../../resample/cross-validation.ts';
import type { Run } from '../../../resample/run.ts';
import { requireIndependent, requireRows, warnOfUnequalScales } from '../../common/checks.ts';
import { entryVariances } from '../../common/coefficient-covariance.ts';
import { NORMAL_CONSTANT, normalParameters } from '../../common/criteria.ts';
import { deviance, FAMILIES, type Family, type Link } from '../../common/glm-family.ts';
import { fitGlm } from '../../common/glm-fit.ts';
import { familyOptions, glmResponse } from '../../common/glm-response.ts';
import { usableColumns } from '../../common/regression.ts';
import { planFolds } from '../../common/resampling-options.ts';
import { checkHypothesis, waldTest } from '../../common/wald-test.ts';
import { type OptionValues, requireAtMost } from '../../definition/options.ts';
import type { Variables } from '../../definition/variables.ts';
import { immaterialAxes, principalAxes, standardErrors, warnOfFewRows } from '../inference.ts';
import { envelopeOptions } from '../options.ts';
import { basesUpTo, chooseEnvelope, type EnvelopeLikelihood, largestDimension } from '../selection.ts';
import { refit } from '../solver/search.ts';
import { glmLandscape } from './landscape.ts';
import { type GlmModel, glmUncertainty, linearPredictor, linearPredictorSe } from './model.ts';

export const glmOptions = { ...familyOptions, ...envelopeOptions('predictors') };
export type GlmOptions = OptionValues<typeof glmOptions>;

interface Shared {
  readonly x: Matrix;
  readonly y: Float64Array;
  readonly name: string;
  readonly link: Link;
  readonly options: GlmOptions;
}

const pick = (y: Float64Array, rows: readonly number[]): Float64Array => Float64Array.from(rows, (i) => y[i]);
const isConstant = (y: Float64Array): boolean => y.every((value) => value === y[0]);

/** The losses are the deviance at each u, followed by the number misclassified at each u. */
const crossValidate = defineCrossValidation('glm-envelope', ({ x, y, name, link, options }: Shared, { train, test }, run) => {
  const family = FAMILIES[link];
  const [yTrain, yTest] = [pick(y, train), pick(y, test)];
  if (isConstant(yTrain)) {
    throw new InputError(`"${name}" has one value only in a training fold, so it cannot be cross-validated. Set "select" to "bic".`);
  }
  const usable = usableColumns(x, train);
  const { centered, means } = center(selectRows(usable, train));
  const heldOut = shiftRows(selectRows(usable, test), means, -1);
  const solutions = basesUpTo(glmLandscape(family, centered, yTrain), largestDimension(options.maxU, x.cols), options, run);
  const linears = solutions.map(({ basis }) => {
    const { intercept, coefficients } = fitGlm(family, multiply(centered, basis), yTrain);
    return matrixTimesVector(multiply(heldOut, basis), coefficients).map((value) => value + intercept);
  });
  const misclassified = (linear: Float64Array): number => linear.filter((t, i) => Number(family.mean(t) > 0.5) !== yTest[i]).length;
  return Float64Array.from([...linears.map((linear) => deviance(family, yTest, linear)), ...linears.map(misclassified)]);
});

/** Resamples (x, y) pairs; a resample that is separated or loses a predictor has no estimate. */
const bootstrap = defineBootstrap('glm-envelope', (shared: Shared & { basis: Matrix }, rows) => {
  const family = FAMILIES[shared.link];
  const [X, y] = [center(selectRows(shared.x, rows)).centered, pick(shared.y, rows)];
  if (isConstant(y) || findDependences(X).dependences.length > 0) return null;
  const basis = refit(glmLandscape(family, X, y), shared.basis, shared.options.algorithm);
  const fit = fitGlm(family, multiply(X, basis), y);
  return fit.converged ? matrixTimesVector(basis, fit.coefficients) : null;
});

/** Of x and y jointly. `constant` is the part of y's log-likelihood that the objective leaves out. */
function likelihoodOf(S: Matrix, n: number, constant: number): EnvelopeLikelihood {
  const base = S.rows * NORMAL_CONSTANT + logDet(S);
  return {
    n,
    logLik: (objective) => constant - (n / 2) * (base + objective),
    paramCount: (u) => 1 + u + normalParameters(S.rows),
  };
}

/** The plain GLM, which the envelope is measured against; null under separation. */
function plainFit(family: Family, X: Matrix, S: Matrix, y: Float64Array): { beta: Matrix; se: Matrix } | null {
  const whole = principalAxes(S, identity(X.cols));
  const fit = fitGlm(family, multiply(X, whole.axes), y);
  if (!fit.converged) return null;
  const uncertainty = glmUncertainty(family, X, fit, whole, immaterialAxes(S, whole.axes));
  return { beta: multiply(whole.axes, asColumn(fit.coefficients)), se: mapEntries(entryVariances(uncertainty.covariance), Math.sqrt) };
}

function checkInputs(x: Variables, options: GlmOptions, run: Run): void {
  const { rows, cols } = x.matrix;
  const predictors = counted(cols, 'predictor');
  requireAtMost('u', options.u, cols, `the analysis has only ${predictors}`);
  requireRows(rows, cols + 2, `A GLM envelope on ${predictors}`, 'Use fewer predictors.');
  requireIndependent([x]);
  checkHypothesis(options.test, cols, 1);
  warnOfUnequalScales(x, run);
  warnOfFewRows(rows, cols, 'predictors', run);
}

/** Pearson's χ² over its degrees of freedom; a Poisson model expects 1. */
function dispersionOf(y: Float64Array, linear: Float64Array, df: number): number {
  return sum(linear.map((t, i) => (y[i] - Math.exp(t)) ** 2 / Math.exp(t))) / df;
}

export async function fitGlmEnvelope(inputs: { x: Variables; y: Variables }, options: GlmOptions, run: Run) {
  checkInputs(inputs.x, options, run);
  const response = glmResponse(inputs.y, options);
  const { y, link } = response;
  const family = FAMILIES[link];
  const { rows, cols } = inputs.x.matrix;
  const shared = { x: inputs.x.matrix, y, name: inputs.y.names[0], link, options };

  const plan = options.u === 'auto' && options.select === 'cv' ? planFolds(rows, options) : undefined;
  const cv = plan && (await crossValidate(run, shared, { ...plan, strata: response.classes ? y : undefined }));
  const half = (cv?.meanLoss.length ?? 0) / 2;
  const cvMisclassified = cv && response.classes ? cv.meanLoss.slice(half) : undefined;

  const { centered: X, means } = center(inputs.x.matrix);
  const S = covariance(X);
  const constant = sum(y.map(family.constant));
  const chosen = chooseEnvelope(glmLandscape(family, X, y), likelihoodOf(S, rows, constant), options, run, cv?.meanLoss.slice(0, half));
  const material = principalAxes(S, chosen.solution.basis);
  const immaterial = immaterialAxes(S, material.axes);
  const fit = fitGlm(family, multiply(X, material.axes), y);
  const beta = multiply(material.axes, asColumn(fit.coefficients));

  const plain = plainFit(family, X, S, y);
  const uncertainty = plain && fit.converged ? glmUncertainty(family, X, fit, material, immaterial) : null;
  if (!uncertainty) {
    run.warn(
      `The predictors predict some values of "${shared.name}" perfectly (separation), so the plain fit has no finite maximum. ` +
        'The coefficients may be arbitrarily large, and no standard errors, tests or bootstrap are given. Remove the predictor that separates, or add rows.',
    );
  }
  const dispersion = link === 'log' ? dispersionOf(y, fit.linear, rows - 1 - material.axes.cols) : undefined;
  if (dispersion !== undefined && dispersion > 2) {
    run.warn(`The counts vary ${dispersion.toFixed(1)} times as much as a Poisson model allows, so the standard errors are too small. The bootstrap allows for this.`);
  }

  const labels = response.labelled ? response.classes : null;
  const model: GlmModel = { link, means, level: fit.intercept, beta: beta.data, labels, uncertainty };
  const resampled = { ...shared, basis: material.axes };
  const boot = uncertainty && options.bootstrap > 0 ? await bootstrap(run, resampled, { rows, resamples: options.bootstrap }) : undefined;
  const { selection } = chosen.values;
  const noErrors = { se: null, seOls: null, seRatio: null, pValue: null };
  return {
    model,
    values: {
      beta,
      intercept: linearPredictor(model, zeros(1, cols)),
      seIntercept: linearPredictorSe(model, zeros(1, cols)),
      basis: material.axes,
      eta: asColumn(fit.coefficients),
      omega: diagonalMatrix(material.variances),
      omega0Eigenvalues: immaterial.variances,
      ...chosen.values,
      objective: chosen.values.objective - (2 * constant) / rows,
      converged: chosen.values.converged && fit.converged,
      logLikResponse: fit.logLik + constant,
      deviance: deviance(family, y, fit.linear),
      dispersion,
      event: response.classes?.[1],
      selection: selection && { ...selection, cvMisclassified },
      betaOls: plain?.beta ?? null,
      ...(plain && uncertainty ? standardErrors(beta, uncertainty.covariance, plain.se) : noErrors),
      test: options.test ? uncertainty && waldTest(options.test, beta, uncertainty.covariance, run) : undefined,
      bootSe: boot && asColumn(boot.se),
    },
    resolved: { ...chosen.resolved, family: response.family, link, ...(plan && { folds: plan.folds, repeats: plan.repeats }) },
  };
}

export type GlmValues = Awaited<ReturnType<typeof fitGlmEnvelope>>['values'];
