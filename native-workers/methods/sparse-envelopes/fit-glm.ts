import { asColumn, zeros } from '../../linalg/matrix.ts';
import { covariance } from '../../linalg/moments.ts';
import { crossProduct } from '../../linalg/multiply.ts';
import { sum } from '../../linalg/vector.ts';
import type { Run } from '../../resample/run.ts';
import { deviance, FAMILIES } from '../common/glm-family.ts';
import { familyOptions, glmResponse } from '../common/glm-response.ts';
import { hasIndependentColumns } from '../common/matrices.ts';
import { waldTest } from '../common/wald-test.ts';
import type { OptionValues } from '../definition/options.ts';
import { checkedDispersion, plainFit } from '../envelopes/glm/fit.ts';
import { type GlmModel, linearPredictor, linearPredictorSe } from '../envelopes/glm/model.ts';
import { standardErrors } from '../envelopes/inference.ts';
import { sparseOptions } from './options.ts';
import { glmCovariance } from './oracle-covariance.ts';
import type { SparseInputs } from './plan.ts';
import { selectSparse } from './select.ts';

export const sparseGlmOptions = { ...familyOptions, ...sparseOptions('predictors') };

export async function fitSparseGlm(
  inputs: SparseInputs,
  options: OptionValues<typeof sparseGlmOptions>,
  run: Run,
) {
  const response = glmResponse(inputs.y, options);
  const { y, link } = response;
  const family = FAMILIES[link];
  const coded = { x: inputs.x, y: { ...inputs.y, matrix: asColumn(y) } };
  const { problem, level, withOracle, values, resolved } = await selectSparse('x', coded, link, options, run);
  const { X, n, m } = problem;
  const { beta, basis } = values;

  const oracle = withOracle((blocks) => ({ uncertainty: glmCovariance(problem, family, blocks) }));
  const uncertainty = oracle?.uncertainty ?? null;
  const separated = oracle !== null && uncertainty === null;
  if (separated) {
    run.warn(
      `The active predictors predict some values of "${inputs.y.names[0]}" perfectly (separation), so the likelihood has no finite maximum. ` +
        'The coefficients give a direction only, and have no standard errors. Add rows, or remove the predictor that separates.',
    );
  }
  const labels = response.labelled ? response.classes : null;
  const model: GlmModel = {
    link,
    means: problem.xMeans,
    level: level[0],
    beta: beta.data,
    labels,
    uncertainty,
  };
  const linear = linearPredictor(model, inputs.x.matrix);
  const fitDeviance = deviance(family, y, linear);
  const regular = n > m + 1 && hasIndependentColumns(X);
  const plain = regular ? plainFit(family, X, covariance(X), y) : null;
  const errors = uncertainty && standardErrors(beta, uncertainty.covariance, plain?.se ?? beta);
  return {
    model,
    values: {
      ...values,
      converged: values.converged && !separated,
      intercept: linearPredictor(model, zeros(1, m)),
      seIntercept: linearPredictorSe(model, zeros(1, m)),
      eta: crossProduct(basis, beta),
      logLikResponse: problem.constant + sum(y.map(family.saturated)) - fitDeviance / 2,
      deviance: fitDeviance,
      dispersion: link === 'log' ? checkedDispersion(y, linear, basis.cols, run) : undefined,
      event: response.classes?.[1],
      betaOls: plain?.beta ?? null,
      se: errors?.se ?? null,
      seOls: plain?.se ?? null,
      seRatio: (plain && errors?.seRatio) ?? null,
      pValue: errors?.pValue ?? null,
      test: options.test
        ? uncertainty && waldTest(options.test, beta, uncertainty.covariance, run)
        : undefined,
    },
    resolved: { ...resolved, family: response.family, link },
  };
}
