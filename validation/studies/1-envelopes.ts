// Intervals and tests of least squares and the dense and sparse envelopes, with the true dimensions given.
import { range } from '../../native-workers/linalg/vector.ts';
import {
  type Check,
  covers,
  coversMean,
  coversNewValue,
  encloses,
  type Model,
  type Regression,
  rejects,
  study,
} from '../checks.ts';
import { AT_MOST_SIZE, shareWithin, shortfall, SINGLE_COVERAGE } from '../judges.ts';
import { repeated } from '../models/axes.ts';
import * as models from '../models/regressions.ts';
import type { Options } from '../simulate.ts';
import type { Study } from '../study.ts';

/** The given rows of the identity matrix. */
const picking = (positions: readonly number[], size: number): number[][] =>
  positions.map((position) => range(0, size).map((k) => Number(k === position)));

/** The true hypothesis that the leading 2 × 2 block of β, or its first two entries, are what they are. */
function leadingBlock({ beta }: Model, responses: number): Options {
  const columns = range(0, Math.min(2, responses));
  return {
    L: picking([0, 1], beta.length / responses),
    R: range(0, responses).map((k) => columns.map((column) => Number(column === k))),
    A: [0, 1].map((a) => columns.map((k) => beta[a * responses + k])),
  };
}

interface Subject {
  readonly method: string;
  readonly model: Regression;
  readonly responses: number;
  readonly options: Options;
  readonly samples: number;
  readonly design?: string;
}

function asymptotic({ method, model, responses, options, ...plan }: Subject, ...more: Check[]): Study {
  return study(
    method,
    model,
    { ...plan, options: { ...options, test: leadingBlock(model, responses) }, predicts: true },
    covers(model.beta),
    covers(
      repeated(models.INTERCEPT, responses),
      'seIntercept',
      'intercept',
      responses === 1 ? SINGLE_COVERAGE : undefined,
    ),
    coversMean(model),
    rejects('test.pValue'),
    ...more,
  );
}

const zeros = ({ model }: Subject): Check => rejects('pValue', model.beta);

function bootstrapped({ method, model, options }: Subject, samples: number): Study {
  const plan = { samples, rows: 500, design: 'bootstrap', options: { ...options, bootstrap: 50 } };
  return study(method, model, plan, covers(model.beta, 'bootSe'));
}

/** The hypothesis that one predictor has no effect on any response, or that one response does not respond. */
function noEffect(
  { method, model, options, samples }: Subject,
  side: 'L' | 'R',
  position: number,
  size: number,
): Study {
  const [unit] = picking([position], size);
  const test = side === 'L' ? { L: [unit] } : { R: unit.map((entry) => [entry]) };
  const design = side === 'L' ? 'a predictor with no effect' : 'a response that does not respond';
  return study(method, model, { samples, design, options: { ...options, test } }, rejects('test.pValue'));
}

const subject = (
  method: string,
  model: Regression,
  responses: number,
  samples: number,
  options: Options = { u: 2 },
): Subject => ({ method, model, responses, samples, options });

const ols = subject('ols', models.responseModel, 6, 1000, {});
const response = subject('response-envelope', models.responseModel, 6, 600);
const predictor = subject('predictor-envelope', models.predictorModel, 3, 600);
const partial = subject('partial-envelope', models.partialModel, 6, 600);
const simultaneous = subject('simultaneous-envelope', models.simultaneousModel, 6, 400, { ux: 2, uy: 2 });
const logistic = { ...subject('glm-envelope', models.logisticModel, 1, 400), design: 'logit' };
const otherLinks = Object.entries({
  probit: models.probitModel,
  cloglog: models.cloglogModel,
  log: models.poissonModel,
}).map(([link, model]) => ({ ...subject('glm-envelope', model, 1, 300, { u: 2, link }), design: link }));
const sparseResponse = subject('sparse-envelope', models.sparseResponseModel, 8, 300);
const sparsePredictor = subject('envelope-spls', models.sparsePredictorModel, 3, 2000);
const sparseLogistic = subject('envelope-sgpls', models.logisticModel, 1, 150);

function dimensionTest({ method, model }: Subject, samples: number): Study {
  const plan = { samples, design: 'likelihood ratio', options: { select: 'lrt', maxU: 2 } };
  return study(method, model, plan, rejects('selection.lrtP.2'));
}

const percentiles = {
  samples: 100,
  rows: 500,
  design: 'bootstrap',
  options: { u: 2, eta: 0.1, scale: false, bootstrap: 200 },
};
const bootstrapIntervals = (truth: Float64Array): Check[] => [
  covers(truth, 'bootSe'),
  encloses(truth, 'bootLower', 'bootUpper'),
];

export const studies: Study[] = [
  asymptotic(ols, coversNewValue, zeros(ols)),
  study(
    'ols',
    models.predictorModel,
    { samples: 1000, design: 'a response that does not respond' },
    rejects('responseP.2'),
    rejects('responsePAdjusted.2', undefined, AT_MOST_SIZE),
  ),
  ...[response, predictor, simultaneous].map((one) => asymptotic(one, coversNewValue, zeros(one))),
  asymptotic(
    partial,
    coversNewValue,
    zeros(partial),
    covers(models.covariateEffects.data, 'seCovariates', 'betaCovariates'),
  ),
  ...[logistic, ...otherLinks].map((one) => asymptotic(one, zeros(one))),
  ...[sparseResponse, sparsePredictor].map((one) => asymptotic(one, coversNewValue)),
  asymptotic(sparseLogistic),

  ...[response, partial, sparseResponse].map((one) => noEffect(one, 'L', 2, 3)),
  ...[predictor, { ...sparsePredictor, samples: 300 }].map((one) => noEffect(one, 'R', 2, 3)),
  noEffect(simultaneous, 'L', 7, 8),
  ...[response, predictor, partial].map((one) => dimensionTest(one, 400)),
  dimensionTest(logistic, 300),

  ...[ols, response, predictor, partial, simultaneous].map((one) => bootstrapped(one, 100)),
  bootstrapped(logistic, 100),
  ...[sparseResponse, sparsePredictor].map((one) => bootstrapped(one, 100)),
  bootstrapped(sparseLogistic, 40),
  study(
    'spls',
    models.sparsePredictorModel,
    percentiles,
    ...bootstrapIntervals(models.sparsePredictorModel.beta),
  ),
  study(
    'sgpls',
    models.logisticModel,
    percentiles,
    ...bootstrapIntervals(models.shrunkenLogistic()),
    // The method is not consistent for β.
    (result, fresh) => ({
      ...covers(models.logisticModel.beta, 'bootSe', 'beta', shortfall(shareWithin(0.1, 0.3)))(result, fresh),
      label: 'coverage of the unshrunken β by bootSe',
    }),
  ),
];
