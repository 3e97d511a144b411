import { formatCell } from '../../../src-shared/format.ts';
import type { View } from '../../../src-shared/views.ts';
import { asColumn, diagonal } from '../../linalg/matrix.ts';
import { descendingOrder } from '../../linalg/vector.ts';
import { deviance, FAMILIES } from '../common/glm-family.ts';
import { glmResponse } from '../common/glm-response.ts';
import { predictors } from '../common/roles.ts';
import { defineMethod } from '../definition/define-method.ts';
import type { Variables } from '../definition/variables.ts';
import { plot } from '../views/choice.ts';
import { bootstrapPlot, quantilePlot, residualPlot, rowPoints } from '../views/row-plots.ts';
import { CITATIONS } from './citations.ts';
import { fitGlmEnvelope, glmOptions } from './glm/fit.ts';
import { type GlmModel, linearPredictor, predictGlm } from './glm/model.ts';
import { findingSentence } from './views/one-sided.ts';
import {
  basisTable,
  coefficientTables,
  comparisonPlot,
  criteriaPlot,
  criteriaTable,
  type Reduction,
  reductionPlots,
} from './views/parts.ts';
import { scoresPlot } from './views/scores.ts';
import {
  chosenBy,
  envelopeFigures,
  envelopeMethodsParagraph,
  gainSentence,
  sentences,
  significanceSentence,
} from './views/wording.ts';

const PLAIN_GLM = { name: 'Plain GLM', short: 'GLM' };
const MODEL_NAMES = {
  logit: 'logistic',
  probit: 'probit',
  cloglog: 'complementary log-log',
  log: 'Poisson',
} as const;
const CURVE_POINTS = 200;

/** `y` holds counts, or 0 and 1. */
function diagnostics(model: GlmModel, x: Variables, y: Variables): View[] {
  const family = FAMILIES[model.link];
  const observed = y.matrix.data;
  const linear = linearPredictor(model, x.matrix);
  const means = linear.map(family.mean);
  const residuals = asColumn(
    means.map((mean, i) => {
      const squared = deviance(family, observed.subarray(i, i + 1), linear.subarray(i, i + 1));
      return Math.sign(observed[i] - mean) * Math.sqrt(Math.max(squared, 0));
    }),
  );
  const stride = Math.ceil(linear.length / CURVE_POINTS);
  const along = descendingOrder(linear)
    .reverse()
    .filter((_, rank) => rank % stride === 0 || rank === linear.length - 1);
  const fitted = plot(
    {
      id: 'fitted',
      title: 'Fitted against observed',
      note: 'The curve should run through the local average of the points.',
    },
    {
      x: { label: 'Linear predictor' },
      y: { label: y.names[0] },
      series: [
        rowPoints('Observed', linear, observed, y.rowNumbers),
        { name: 'Fitted mean', mark: 'line', x: along.map((i) => linear[i]), y: along.map((i) => means[i]) },
      ],
    },
  );
  // Residuals of a 0/1 response are not normal under any model, so their quantile plot would only mislead.
  const quantiles = model.link === 'log' ? [quantilePlot(y, residuals)] : [];
  return [fitted, residualPlot(y, asColumn(means), residuals, 'Deviance residual'), ...quantiles];
}

export const glmEnvelope = defineMethod({
  id: 'glm-envelope',
  title: 'GLM envelope',
  group: 'Envelopes',
  question:
    'Can a logistic or Poisson regression be made steadier by setting aside variation in the predictors that is irrelevant to the outcome?',
  citation: [CITATIONS.glm],
  roles: {
    x: predictors,
    y: {
      label: 'Response',
      help: 'Counts, or two classes. The event is the larger number, or the later label in sorted order.',
      text: 'labels',
      min: 1,
      max: 1,
      outcome: true,
    },
  },
  options: glmOptions,
  fit: fitGlmEnvelope,
  predict: predictGlm,

  views({ inputs: { x, y }, options, model, values }) {
    const { basis, selection, event } = values;
    const [size, u] = [basis.rows, basis.cols];
    const by = chosenBy(options);
    const names = { predictors: x.names, responses: y.names };
    const coded = {
      ...y,
      matrix: asColumn(glmResponse(y, options).y),
      names: [event ? `${y.names[0]} = ${event}` : y.names[0]],
    };
    const reduction: Reduction = {
      noun: 'Predictor',
      names: x.names,
      basis,
      material: diagonal(values.omega),
      immaterial: values.omega0Eigenvalues,
    };
    const kind = MODEL_NAMES[model.link];
    return {
      summary: sentences(
        findingSentence('x', by, u, size, 'the plain GLM'),
        `The model is a ${kind} regression for ${event ? `the probability that ${y.names[0]} is ${event}` : `the mean of ${y.names[0]}`}.`,
        u < size && gainSentence(values.seRatio, 'the plain GLM'),
        significanceSentence(values.pValue),
      ),
      figures: [
        ...envelopeFigures(`${u} of ${size}`, by, values),
        { label: 'Deviance', value: formatCell(values.deviance, 'fixed') },
      ],
      views: [
        comparisonPlot(names, values, PLAIN_GLM),
        selection && criteriaPlot(selection, u, by, 'Cross-validated deviance'),
        ...reductionPlots(reduction),
        ...coefficientTables(names, values, PLAIN_GLM),
        scoresPlot('x', x, coded, basis),
        ...diagnostics(model, x, coded),
        values.se && values.bootSe && u > 0 && bootstrapPlot(names, values.se, values.bootSe),
        selection && criteriaTable(selection, u, size),
        basisTable(reduction),
      ],
      methodsParagraph: envelopeMethodsParagraph({
        model: `A ${kind} regression with a predictor envelope (Cook and Zhang, 2015)`,
        rows: x.matrix.rows,
        by,
        settings: { ...options, bootstrap: values.bootSe ? options.bootstrap : 0 },
        resampled: '(x, y) pairs',
        departure:
          'The likelihood is that of the response and the predictors, taken as normal, jointly. It differs from that of the R package Renvlp 3.4.5, whose choice of dimension depends on the unit of the predictors.',
      }),
    };
  },
});
