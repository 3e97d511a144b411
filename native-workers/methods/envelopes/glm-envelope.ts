import { formatCell } from '../../../src-shared/format.ts';
import { sentences } from '../../../src-shared/wording.ts';
import { SHARED_CITATIONS } from '../../definition/citations.ts';
import {
  bootSeResult,
  classProbabilitiesResult,
  coefficientResults,
  FOR_NEW_ROWS,
  overallResult,
  predictionErrorResults,
} from '../../definition/common-results.ts';
import { defineMethod } from '../../definition/define-method.ts';
import { GROUPS } from '../../definition/groups.ts';
import { allWhen, numbers, records, texts, when } from '../../definition/results.ts';
import { predictors } from '../../definition/roles.ts';
import { diagonal } from '../../linalg/matrix.ts';
import {
  basisResults,
  basisTable,
  chosenBy,
  codedResponse,
  coefficientTables,
  comparisonPlot,
  criteriaPlot,
  criteriaTable,
  dimensionResults,
  envelopeFigures,
  envelopeMethodsParagraph,
  errorResults,
  fitGlmEnvelope,
  glmDiagnostics,
  glmOptions,
  ifDimensionIsRight,
  limitResults,
  limitsMethods,
  limitsOf,
  limitsSentence,
  MODEL_NAMES,
  overlookedSentence,
  pathFields,
  PLAIN_GLM,
  predictGlm,
  type Reduction,
  reductionPlots,
  reductionSentence,
  scoresPlot,
  searchResults,
  testResult,
  WHEN_CHOSEN,
} from '../../models/envelope/index.ts';
import { CLASS_ORDER_CORRECTION } from '../../stats/classes.ts';
import { discreteResponse, glmResponse } from '../../stats/glm-response.ts';
import { byTrend } from '../../views/findings.ts';
import { bootstrapPlot } from '../../views/row-plots.ts';
import { gainSentence } from '../../views/wording.ts';
import { CITATIONS } from './citations.ts';

const results = {
  ...coefficientResults,
  ...allWhen('unless the predictors separate the classes', {
    ...limitResults(),
    ...errorResults(),
    seIntercept: numbers(
      'The standard error of the intercept. It takes the dimension as known.',
      'responses',
    ),
  }),
  bootSe: bootSeResult,
  overall: overallResult,
  test: testResult,
  event: when('for two classes', texts('The class whose probability is modelled.')),
  ...basisResults('predictors'),
  eta: numbers('The coordinates of the coefficients in the basis.', 'u', 'responses'),
  ...searchResults,
  logLikResponse: numbers(
    'The log-likelihood of the response given the predictors; "logLik" is that of both.',
  ),
  deviance: numbers('The residual deviance.'),
  dispersion: when('for counts', numbers('Pearson’s χ² per degree of freedom. Above 2 it draws a warning.')),
  ...dimensionResults,
  uPlausible: numbers(
    'The fitted dimension, which is the only one whose interval the limits hold.',
    'plausible dimensions',
  ),
  selection: when(
    WHEN_CHOSEN,
    records('The criteria at each dimension. The cross-validated error is the mean deviance.', {
      ...pathFields,
      cvMisclassified: when(
        'with cross-validation of two classes',
        numbers('The share misclassified.', 'candidates'),
      ),
    }),
  ),
  classProbabilities: classProbabilitiesResult,
  predictedProbabilities: when(
    `${FOR_NEW_ROWS}, when classes are predicted`,
    numbers('The probability of the event.', 'new rows', 'responses'),
  ),
  predictSeFit: predictionErrorResults.predictSeFit,
};

export const glmEnvelope = defineMethod({
  id: 'glm-envelope',
  title: 'GLM envelope',
  memory: { fit: { n: 23, np: 7.5, pp: 27 }, views: { n: 35 } },
  keywords: [
    'logistic regression',
    'logit',
    'Poisson regression',
    'generalised linear model',
    'binary',
    'counts',
    'classification',
  ],
  needs: { moreRowsThan: ['x'], mostClasses: 2 },
  group: GROUPS.envelopes,
  question:
    'Can a logistic or Poisson regression be made steadier by setting aside variation in the predictors that is irrelevant to the outcome?',
  citation: [CITATIONS.glm, SHARED_CITATIONS.pratt],
  roles: {
    x: predictors,
    y: discreteResponse,
  },
  options: glmOptions,
  corrections: [CLASS_ORDER_CORRECTION],
  results,
  fit: fitGlmEnvelope,
  predict: predictGlm,

  views({ inputs: { x, y }, options, model, values }) {
    const { basis, selection, event } = values;
    const [size, u] = [basis.rows, basis.cols];
    const by = chosenBy(options);
    const names = { predictors: x.names, responses: y.names };
    const coded = codedResponse(y, glmResponse(y, options));
    const reduction: Reduction = {
      noun: 'Predictor',
      names: x.names,
      basis,
      material: diagonal(values.omega),
      immaterial: values.omega0Eigenvalues,
    };
    const kind = MODEL_NAMES[model.link];
    const limits = limitsOf(values);
    return {
      summary: sentences(
        limitsSentence(
          limits,
          byTrend(x, [event ? `the probability that ${y.names[0]} is ${event}` : y.names[0]]),
        ),
        `The model is a ${kind} regression for ${event ? `the probability that ${y.names[0]} is ${event}` : `the mean of ${y.names[0]}`}.`,
        reductionSentence('predictors', by, basis, 'the plain GLM'),
        u === 0 && overlookedSentence(values.overall),
        u < size && ifDimensionIsRight(gainSentence(values.seRatio, 'the plain GLM')),
      ),
      figures: [
        ...envelopeFigures(`${u} of ${size}`, by, values),
        { label: 'Deviance', value: formatCell(values.deviance, 'fixed') },
      ],
      views: [
        comparisonPlot(names, values, PLAIN_GLM, limits),
        selection && criteriaPlot(selection, u, by, 'Cross-validated deviance'),
        ...reductionPlots(reduction),
        ...coefficientTables(names, values, PLAIN_GLM, limits),
        scoresPlot('x', x, coded, basis),
        ...glmDiagnostics(model, x, coded),
        bootstrapPlot(names, values),
        selection && criteriaTable(selection, u, size),
        basisTable(reduction),
      ],
      methodsParagraph: envelopeMethodsParagraph({
        model: `A ${kind} regression with a predictor envelope (Cook and Zhang, 2015)`,
        rows: x.matrix.rows,
        by,
        settings: { ...options, bootstrap: values.bootSe ? options.bootstrap : 0 },
        resampled: '(x, y) pairs',
        limits: limitsMethods(
          limits,
          `the 90% Wald interval of the plain GLM${model.link === 'log' ? ', with the larger of its quasi-Poisson and HC3 errors,' : ''}`,
          'the 95% interval of the fitted dimension',
        ),
        departure:
          'The likelihood is that of the response and the predictors, taken as normal, jointly. It differs from that of the R package Renvlp 3.4.5, whose choice of dimension depends on the unit of the predictors.',
      }),
    };
  },
});
