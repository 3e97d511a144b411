import { counted } from '../../../../src-shared/wording.ts';
import { logDet } from '../../../linalg/cholesky.ts';
import { mapEntries } from '../../../linalg/elementwise.ts';
import { asColumn, diagonalMatrix, identity, type Matrix, zeros } from '../../../linalg/matrix.ts';
import { center, covariance } from '../../../linalg/moments.ts';
import { multiply } from '../../../linalg/multiply.ts';
import { sum } from '../../../linalg/vector.ts';
import type { Run } from '../../../resample/run.ts';
import { requireIndependent, requireRows, warnOfUnequalScales } from '../../common/checks.ts';
import { entryVariances } from '../../common/coefficient-covariance.ts';
import { NORMAL_CONSTANT, normalParameters } from '../../common/criteria.ts';
import { deviance, FAMILIES, type Family } from '../../common/glm-family.ts';
import { fitGlm } from '../../common/glm-fit.ts';
import { familyOptions, glmResponse } from '../../common/glm-response.ts';
import { planFolds } from '../../common/resampling-options.ts';
import { checkHypothesis, waldTest } from '../../common/wald-test.ts';
import { type OptionValues, requireAtMost } from '../../definition/options.ts';
import type { Variables } from '../../definition/variables.ts';
import { immaterialAxes, principalAxes, standardErrors, warnOfFewRows } from '../inference.ts';
import { envelopeOptions } from '../options.ts';
import { chooseEnvelope, type EnvelopeLikelihood } from '../selection.ts';
import { glmLandscape } from './landscape.ts';
import { type GlmModel, glmUncertainty, linearPredictor, linearPredictorSe } from './model.ts';
import { bootstrapGlm, crossValidateGlm } from './resampling.ts';

export const glmOptions = { ...familyOptions, ...envelopeOptions('predictors') };
export type GlmOptions = OptionValues<typeof glmOptions>;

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
export function plainFit(
  family: Family,
  X: Matrix,
  S: Matrix,
  y: Float64Array,
): { beta: Matrix; se: Matrix } | null {
  const whole = principalAxes(S, identity(X.cols));
  const fit = fitGlm(family, multiply(X, whole.axes), y);
  if (!fit.converged) return null;
  const uncertainty = glmUncertainty(family, X, fit, whole, immaterialAxes(S, whole.axes));
  return {
    beta: multiply(whole.axes, asColumn(fit.coefficients)),
    se: mapEntries(entryVariances(uncertainty.covariance), Math.sqrt),
  };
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
export function checkedDispersion(y: Float64Array, linear: Float64Array, u: number, run: Run): number {
  const dispersion = sum(linear.map((t, i) => (y[i] - Math.exp(t)) ** 2 / Math.exp(t))) / (y.length - 1 - u);
  if (dispersion > 2) {
    run.warn(
      `The counts vary ${dispersion.toFixed(1)} times as much as a Poisson model allows, so the standard errors are too small. The bootstrap allows for this.`,
    );
  }
  return dispersion;
}

export async function fitGlmEnvelope(inputs: { x: Variables; y: Variables }, options: GlmOptions, run: Run) {
  checkInputs(inputs.x, options, run);
  const response = glmResponse(inputs.y, options);
  const { y, link } = response;
  const family = FAMILIES[link];
  const { rows, cols } = inputs.x.matrix;
  const shared = { x: inputs.x.matrix, y, name: inputs.y.names[0], link, options };

  const plan = options.u === 'auto' && options.select === 'cv' ? planFolds(rows, options) : undefined;
  const cv = plan && (await crossValidateGlm(shared, plan, run));

  const { centered: X, means } = center(inputs.x.matrix);
  const S = covariance(X);
  const constant = sum(y.map(family.constant));
  const chosen = chooseEnvelope(
    glmLandscape(family, X, y),
    likelihoodOf(S, rows, constant),
    options,
    run,
    cv?.cvError,
  );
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
  const dispersion = link === 'log' ? checkedDispersion(y, fit.linear, material.axes.cols, run) : undefined;

  const labels = response.labelled ? response.classes : null;
  const model: GlmModel = { link, means, level: fit.intercept, beta: beta.data, labels, uncertainty };
  const resampled = { ...shared, basis: material.axes };
  const boot =
    uncertainty && options.bootstrap > 0
      ? await bootstrapGlm(run, resampled, { rows, resamples: options.bootstrap })
      : undefined;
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
      selection: selection && { ...selection, cvMisclassified: cv?.cvMisclassified },
      betaOls: plain?.beta ?? null,
      ...(plain && uncertainty ? standardErrors(beta, uncertainty.covariance, plain.se) : noErrors),
      test: options.test
        ? uncertainty && waldTest(options.test, beta, uncertainty.covariance, run)
        : undefined,
      bootSe: boot && asColumn(boot.se),
    },
    resolved: {
      ...chosen.resolved,
      family: response.family,
      link,
      ...(plan && { folds: plan.folds, repeats: plan.repeats }),
    },
  };
}
