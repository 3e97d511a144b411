import { counted, sentences } from '../../../../src-shared/wording.ts';
import { choiceOption, numberOption } from '../../../definition/options.ts';
import { numbers, texts } from '../../../definition/results.ts';
import { notConverged } from '../../../definition/warnings.ts';
import { kronecker } from '../../../linalg/matrices.ts';
import { crossProduct, multiply } from '../../../linalg/multiply.ts';
import { normalizeBasis, oneResponse } from '../../../models/reduction/index.ts';
import type { Run } from '../../../resample/run.ts';
import { leftVectors } from '../algebra.ts';
import { CITATIONS } from '../citations.ts';
import { normalRule } from '../frame/bayes-rule.ts';
import type { ArrayDashboardParts, Context } from '../frame/dashboard.ts';
import { defineMultilinear } from '../frame/define-multilinear.ts';
import { arrayFunctions, functionOptions, functionValues } from '../frame/functions.ts';
import { type ArrayProblem, liftColumns, liftModes } from '../frame/problem.ts';
import { type Dims, rankCandidates, ranksOption, searchRanks } from '../frame/ranks.ts';
import { likelihoodResults } from '../frame/results.ts';
import {
  basisView,
  coefficientListing,
  coefficientPlots,
  convergencePlot,
  criterionTable,
  dimsFigure,
  likelihoodFigure,
  loadingPlots,
  loadingTable,
  peaksSentence,
  ranksSentence,
} from '../frame/views.ts';
import { kpfcFit, kpirFit, type KroneckerFit } from './estimators.ts';
import { covarianceOption, type MatrixRegression, regressMatrix, residualAt } from './regression.ts';

function estimateOf(
  problem: ArrayProblem,
  regression: MatrixRegression,
  asked: Dims,
  fitAt: (dims: number[]) => KroneckerFit,
  run: Run,
) {
  const truncatedAt = (dims: number[]) => {
    const fit = fitAt(dims);
    const gammas = fit.gammas ?? fit.alphas.map((alpha, k) => leftVectors(alpha, dims[k]));
    const A = kronecker(gammas.map((Gamma, k) => multiply(Gamma, crossProduct(Gamma, fit.alphas[k]))));
    return { ...fit, gammas, A, logLik: residualAt(regression, A).logLik };
  };
  const { fit, dims, criterion } = searchRanks(
    { rows: regression.n, p: regression.p, q: regression.q },
    asked,
    truncatedAt,
    run,
  );
  const { alphas, gammas, A, delta, trace, converged } = fit;
  const iterations = Math.max(trace.length - 1, 0);
  if (!converged) {
    run.warn(notConverged('The fit', 'Try fewer functions of the response.', counted(iterations, 'sweep')));
  }
  const covariance = regression.noise.kind;
  // Bayes' rule would count correlated cells as independent evidence, so an isotropic fit predicts from its scores.
  const rule =
    covariance === 'isotropic'
      ? undefined
      : normalRule(A, delta.solve(A), regression.functions.matrix, problem.response);
  return {
    basis: normalizeBasis(liftColumns(problem, delta.solve(kronecker(gammas)))),
    rule: rule && { ...rule, B: liftColumns(problem, rule.B) },
    isLogistic: !rule && problem.response.classes !== null,
    values: {
      gammas: liftModes(problem, gammas).map(normalizeBasis),
      coefficients: kronecker(liftModes(problem, alphas)),
      logLik: residualAt(regression, kronecker(alphas)).logLik,
      covariance,
      criterion,
      selectionTable: rankCandidates(criterion),
      trace,
      iterations,
      converged,
      functions: functionValues(regression.functions),
    },
    resolved: { dims, covariance },
    keptInFolds: { covariance },
  };
}

function accountOf(
  values: ReturnType<typeof estimateOf>['values'],
  dims: Dims,
  context: Context,
  estimator: string,
): ArrayDashboardParts {
  const { gammas, criterion } = values;
  return {
    finding: peaksSentence(context, gammas),
    figures: [dimsFigure(gammas, dims), likelihoodFigure('Log-likelihood', values.logLik)],
    plots: [
      ...loadingPlots(context, gammas, 'Loadings of the mean'),
      ...coefficientPlots(
        context,
        values,
        'How the mean of each cell changes with a function of the response.',
      ),
      basisView(context),
      convergencePlot(values.trace, 'Log-likelihood'),
    ],
    tables: [criterionTable(criterion), loadingTable(context, gammas), coefficientListing(context, values)],
    procedure: sentences(
      `The mean is linear in ${values.functions.description}, through a Kronecker product of coefficients, and the covariance is ${values.covariance === 'isotropic' ? 'a multiple of the identity, in place of the unstructured one of Pfeiffer, Kapla and Bura (2021)' : 'unstructured (Pfeiffer, Kapla and Bura 2021)'}.`,
      estimator,
      ranksSentence(dims, criterion),
    ),
  };
}

const common = {
  citation: [CITATIONS.kronecker, CITATIONS.thesis],
  roles: { y: oneResponse, f: arrayFunctions },
  results: {
    gammas: numbers(
      'The orthonormal patterns Γ of the mean, along the rows and along the columns.',
      'modes',
      'positions',
      'directions',
    ),
    coefficients: numbers(
      'The coefficients α₁ ⊗ α₂ of the mean, before they are cut to the dimensions.',
      'predictors',
      'functions',
    ),
    logLik: numbers('The log-likelihood at those coefficients.'),
    covariance: texts('The covariance of the cells that was fitted: "unstructured" or "isotropic".'),
    ...likelihoodResults,
  },
};

export const kpir = defineMultilinear({
  ...common,
  id: 'kpir',
  title: 'Kronecker inverse regression',
  memory: { fit: { n: 32, np: 4, p: 38, pp: 4.5 }, views: { n: 47 } },
  keywords: ['K-PIR', 'longitudinal'],
  question:
    'Which combinations of the rows and columns of a matrix respond to the response, whatever its covariance?',
  options: {
    dims: ranksOption,
    ...functionOptions,
    covariance: covarianceOption,
    estimator: choiceOption({
      label: 'Estimator',
      help: 'The nearest product of the least-squares coefficients is immediate. Maximum likelihood starts there and also weighs the covariance.',
      choices: { mle: 'Maximum likelihood', ls: 'Nearest product of least squares' },
      default: 'mle',
    }),
  },
  estimate(problem: ArrayProblem, options, run) {
    const regression = regressMatrix(problem, options, run);
    const fit = kpirFit(regression, options.estimator);
    return estimateOf(problem, regression, options.dims, () => fit, run);
  },
  describe: (values, { dims, estimator }, context) =>
    accountOf(
      values,
      dims,
      context,
      estimator === 'ls'
        ? 'The coefficients are the nearest Kronecker product of the least-squares ones.'
        : "The likelihood was maximised by alternating least squares, in place of the authors' derivative-free search.",
    ),
});

export const kpfc = defineMultilinear({
  ...common,
  id: 'kpfc',
  title: 'Kronecker principal fitted components',
  memory: { fit: { n: 25, np: 4, p: 52, pp: 5 }, views: { n: 41 } },
  keywords: ['K-PFC', 'longitudinal'],
  question:
    'Which few combinations of the rows and columns of a matrix respond to the response, in closed form?',
  options: {
    dims: ranksOption,
    ...functionOptions,
    covariance: covarianceOption,
    variant: numberOption({
      label: 'Variant',
      help: '1 takes the nearest Kronecker product of the fitted coefficients. 2 and 3, which are equal, take that of the fitted subspace first.',
      integer: true,
      min: 1,
      max: 3,
      default: 1,
      advanced: true,
    }),
  },
  estimate(problem: ArrayProblem, options, run) {
    const regression = regressMatrix(problem, options, run);
    return estimateOf(
      problem,
      regression,
      options.dims,
      (dims) => kpfcFit(regression, dims, options.variant),
      run,
    );
  },
  describe: (values, { dims, variant }, context) =>
    accountOf(
      values,
      dims,
      context,
      variant === 1
        ? 'The coefficients are the nearest Kronecker product of those of principal fitted components (variant 1).'
        : `In variant ${variant}, the projection on the principal fitted components was decomposed, not their basis as published, whose rotation is arbitrary.`,
    ),
});
