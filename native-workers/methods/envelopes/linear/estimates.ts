import { InputError } from '../../../../src-shared/errors.ts';
import { counted } from '../../../../src-shared/wording.ts';
import { rowDots, subtract } from '../../../linalg/elementwise.ts';
import { diagonal, entry, type Matrix, matrixOf, selectRows } from '../../../linalg/matrix.ts';
import { multiply } from '../../../linalg/multiply.ts';
import { type Fold, type FoldPlan, smallestTrainingSize } from '../../../resample/folds.ts';
import type { Run } from '../../../resample/run.ts';
import { requireIndependent, requireRows } from '../../common/checks.ts';
import { interceptOf, type LinearModel } from '../../common/linear-model.ts';
import { foldSample, type RegressionData, regressionData, type Sample } from '../../common/regression.ts';
import { checkHypothesis, type Hypothesis, waldTest } from '../../common/wald-test.ts';
import type { Variables } from '../../definition/variables.ts';
import { standardErrors } from '../inference.ts';
import type { Moments, ReducedRegression } from './reduced-regression.ts';

export interface LinearInputs {
  readonly x: Variables;
  readonly y: Variables;
  readonly covariates?: Variables;
}

export const NOT_IDENTIFIED =
  'The dimension is too large to be identified, so the standard errors use a pseudo-inverse and may be too small. Try a smaller one.';

function variableCount({ x, y, covariates }: RegressionData): number {
  return x.cols + y.cols + covariates.cols;
}

/** The linear envelopes invert the joint covariance of all their variables. */
export function checkedData({ x, y, covariates }: LinearInputs, test: Hypothesis | null): RegressionData {
  const data = regressionData(x.matrix, y.matrix, covariates?.matrix);
  const count = variableCount(data);
  const remedy =
    'Use fewer variables, or a method that allows more variables than rows: sparse-envelope for many responses, envelope-spls or simpls for many predictors.';
  requireRows(data.x.rows, count + 1, `An envelope on ${counted(count, 'variable')}`, remedy);
  requireIndependent(covariates ? [covariates, x, y] : [x, y]);
  checkHypothesis(test, data.x.cols, data.y.cols);
  return data;
}

export function requireTrainingRows(data: RegressionData, plan: FoldPlan): void {
  const [needed, smallest] = [variableCount(data) + 1, smallestTrainingSize(plan)];
  if (smallest >= needed) return;
  throw new InputError(
    `With ${plan.folds} folds a training set has ${smallest} rows, but the fit needs ${needed}. Raise "folds", or set "select" to "bic".`,
  );
}

/** A response cannot be dropped from a fold as a predictor can, since its error is what is measured. */
export function checkedFold(
  data: RegressionData,
  responses: readonly string[],
  fold: Fold,
): ReturnType<typeof foldSample> {
  const where = ' in a training fold, so cross-validation cannot choose the dimension as BIC can';
  requireIndependent([{ matrix: selectRows(data.y, fold.train), names: responses }], where);
  return foldSample(data, fold);
}

/** What all linear envelopes report about their coefficients. */
export function linearEstimates(
  sample: Sample,
  { n, forward }: Moments,
  fit: ReducedRegression,
  test: Hypothesis | null,
  run: Run,
) {
  const { beta, eta, sigma, covariance } = fit;
  if (!fit.identified) run.warn(NOT_IDENTIFIED);
  const model: LinearModel = {
    n,
    adjustments: sample.adjustments,
    beta,
    covariance,
    errorVariances: diagonal(sigma),
  };
  const precisions = rowDots(forward.inverseRoot, forward.inverseRoot);
  const seOls = matrixOf(beta.rows, beta.cols, (a, k) =>
    Math.sqrt((precisions[a] * entry(forward.residualCovariance, k, k)) / n),
  );
  const values = {
    beta,
    ...interceptOf(model),
    sigma,
    eta,
    betaOls: forward.coefficients,
    ...standardErrors(beta, covariance, seOls),
    test: test ? waldTest(test, beta, covariance, run) : undefined,
  };
  return { model, values };
}

export function residualsOf({ x, y }: Sample, beta: Matrix): Matrix {
  return subtract(y, multiply(x, beta));
}
