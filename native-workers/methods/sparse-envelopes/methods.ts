import { SHARED_CITATIONS } from '../../definition/citations.ts';
import { defineMethod, type Fitted, type Method } from '../../definition/define-method.ts';
import { GROUPS } from '../../definition/groups.ts';
import { predictors, responses } from '../../definition/roles.ts';
import { asColumn } from '../../linalg/matrix.ts';
import {
  codedResponse,
  glmDiagnostics,
  type GlmModel,
  MODEL_NAMES,
  PLAIN_GLM,
  predictGlm,
} from '../../models/envelope/index.ts';
import { permutationResult, permutationsOption, predictComponents } from '../../models/pls/index.ts';
import { CLASS_ORDER_CORRECTION, classOrderOption } from '../../stats/classes.ts';
import { discreteResponse, glmResponse } from '../../stats/glm-response.ts';
import { fittedValues } from '../../stats/linear-model.ts';
import { regressionDiagnostics } from '../../views/group-plots.ts';
import { fitDiagnostics } from '../../views/row-plots.ts';
import { SPARSE_CITATIONS } from './citations.ts';
import { EMPTY_SET_CORRECTION, ENVELOPE_CORRECTIONS, SCREEN_CORRECTION } from './corrections.ts';
import { fitSparseGlm, sparseGlmOptions } from './fit-glm.ts';
import {
  fitSparseLinear,
  predictSparse,
  type SparseLinearModel,
  type SparseLinearValues,
} from './fit-linear.ts';
import { type SparseOptions, sparseOptions } from './options.ts';
import type { SparseInputs } from './plan.ts';
import { fitSpls, screenOption, splsOptions } from './pls/fit.ts';
import { sgplsResults, splsResults } from './pls/results.ts';
import { sparseGlmResults, sparsePredictorResults, sparseResponseResults } from './results.ts';
import { shownPart } from './views/coefficients.ts';
import { sparseDashboard } from './views/envelope.ts';
import { splsDashboard } from './views/pls.ts';

const group = GROUPS.sparse;
const OF_DEFAULTS = [SPARSE_CITATIONS.extendedBic, SHARED_CITATIONS.pratt];
const LOGISTIC = { family: 'binomial', link: 'logit' } as const;

function linearDashboard(
  side: 'x' | 'y',
  name: string,
  {
    inputs,
    options,
    model,
    values,
  }: Fitted<SparseInputs, SparseOptions, SparseLinearModel, SparseLinearValues>,
) {
  const all = { predictors: inputs.x.names, responses: inputs.y.names };
  const { names, cut } = shownPart('y', all, side === 'y' ? values.active : inputs.y.names);
  const y = { ...inputs.y, names: names.responses, matrix: cut(inputs.y.matrix) };
  const diagnostics = regressionDiagnostics(inputs.x, y, cut(fittedValues(model, inputs.x.matrix)));
  return sparseDashboard({ side, model: name, diagnostics }, inputs, options, values);
}

const sparseEnvelope = defineMethod({
  id: 'sparse-envelope',
  title: 'Sparse envelope',
  memory: { fit: { n: 21, np: 9, nr: 9, r: 83, pp: 6, rr: 10, pr: 4 }, views: { nr: 2.5 } },
  keywords: ['group lasso', 'response selection', 'variable selection', 'penalised'],
  needs: { moreRowsThan: ['x'], wide: ['y'] },
  group,
  question: 'Which responses do the predictors affect at all, and by how much?',
  citation: [SPARSE_CITATIONS.response, SPARSE_CITATIONS.spice, ...OF_DEFAULTS],
  basisOf: 'y',
  roles: {
    x: predictors,
    y: { ...responses, help: 'Numeric columns in comparable units. They may outnumber the rows.' },
  },
  options: sparseOptions('responses'),
  results: sparseResponseResults,
  corrections: ENVELOPE_CORRECTIONS,
  fit: (inputs, options, run) => fitSparseLinear('y', inputs, options, run),
  predict: predictSparse,
  views: (fitted) =>
    linearDashboard('y', 'A sparse response envelope (Su, Zhu, Chen and Yang, 2016)', fitted),
});

const envelopeSpls = defineMethod({
  id: 'envelope-spls',
  title: 'Envelope sparse PLS',
  memory: { fit: { n: 15, np: 9, nr: 11, p: 31, pp: 11, rr: 8.5, pr: 3 }, views: {} },
  keywords: ['E-SPLS', 'group lasso', 'variable selection', 'feature selection', 'penalised'],
  needs: { wide: ['x'] },
  group,
  question: 'Which predictors matter, and which few combinations of them predict the responses?',
  citation: [SPARSE_CITATIONS.predictor, SPARSE_CITATIONS.spice, ...OF_DEFAULTS],
  roles: { x: predictors, y: responses },
  options: sparseOptions('predictors'),
  results: sparsePredictorResults,
  corrections: ENVELOPE_CORRECTIONS,
  fit: (inputs, options, run) => fitSparseLinear('x', inputs, options, run),
  predict: predictSparse,
  views: (fitted) =>
    linearDashboard('x', 'An envelope-based sparse PLS regression (Zhu and Su, 2020)', fitted),
});

const envelopeSgpls = defineMethod({
  id: 'envelope-sgpls',
  title: 'Envelope sparse GLM',
  memory: { fit: { n: 77, np: 8.5, p: 31, pp: 6 }, views: { n: 37 } },
  keywords: [
    'E-SGPLS',
    'group lasso',
    'logistic regression',
    'Poisson regression',
    'variable selection',
    'feature selection',
    'classification',
  ],
  needs: { mostClasses: 2, wide: ['x'] },
  group,
  question: 'Which predictors matter for a binary or count response, and through which few combinations?',
  citation: [SPARSE_CITATIONS.predictor, ...OF_DEFAULTS],
  roles: { x: predictors, y: discreteResponse },
  options: sparseGlmOptions,
  results: sparseGlmResults,
  corrections: [CLASS_ORDER_CORRECTION, ...ENVELOPE_CORRECTIONS],
  fit: fitSparseGlm,
  predict: predictGlm,
  views({ inputs: { x, y }, options, model, values }) {
    const coded = codedResponse(y, glmResponse(y, options));
    const kind = MODEL_NAMES[model.link];
    const sentence = `The model is a ${kind} regression for the ${values.event ? 'probability' : 'mean'} of ${coded.names[0]}.`;
    const presentation = {
      side: 'x',
      model: `A ${kind} regression by envelope-based sparse generalized PLS (Zhu and Su, 2020)`,
      diagnostics: glmDiagnostics(model, x, coded),
      glm: { baseline: PLAIN_GLM, sentence },
    } as const;
    return sparseDashboard(presentation, { x, y: coded }, options, values);
  },
});

const spls = defineMethod({
  id: 'spls',
  title: 'Sparse PLS',
  memory: {
    fit: { n: 6, np: 4.5, nr: 3.5, p: 77, r: 59, pp: 3.5, rr: 2.5, pr: 5 },
    views: { n: 25, nr: 1.5, pr: 2 },
  },
  keywords: [
    'lasso',
    'variable selection',
    'feature selection',
    'wavelength selection',
    'penalised',
    'NIR',
    'spectra',
    'omics',
  ],
  needs: { wide: ['x', 'y'] },
  group,
  question: 'How well do a few components of a few predictors predict the responses?',
  citation: [SPARSE_CITATIONS.spls],
  roles: { x: predictors, y: responses },
  options: { ...splsOptions, permutations: permutationsOption },
  results: { ...splsResults, permutation: permutationResult },
  corrections: [EMPTY_SET_CORRECTION],
  async fit(inputs, options, run) {
    const { means, level, values, resolved } = await fitSpls(inputs, null, options, run);
    return { model: { xMeans: means, yMeans: level, beta: values.beta }, values, resolved };
  },
  predict: predictComponents,
  views({ inputs, options, model, values }) {
    const diagnostics = fitDiagnostics(inputs.y, predictComponents(model, inputs).predictions);
    return splsDashboard({ binary: false, diagnostics }, inputs, options, values);
  },
});

const sgpls = defineMethod({
  id: 'sgpls',
  title: 'Sparse logistic PLS',
  memory: { fit: { n: 15, np: 5.5, p: 95, pp: 6 }, views: { n: 17 } },
  keywords: [
    'lasso',
    'logistic regression',
    'variable selection',
    'feature selection',
    'classification',
    'omics',
  ],
  needs: { classes: true, mostClasses: 2, wide: ['x'] },
  group,
  question: 'How well do a few components of a few predictors tell two classes apart?',
  citation: [SPARSE_CITATIONS.sgpls],
  roles: {
    x: predictors,
    y: {
      ...discreteResponse,
      help: 'Two classes. The event is the larger number, or the class that is not the reference level.',
    },
  },
  options: { ...splsOptions, screen: screenOption, classOrder: classOrderOption },
  results: sgplsResults,
  corrections: [CLASS_ORDER_CORRECTION, EMPTY_SET_CORRECTION, SCREEN_CORRECTION],
  async fit({ x, y }, options, run) {
    const response = glmResponse(y, { ...options, ...LOGISTIC });
    if (options.bootstrap > 0) {
      run.warn(
        'Sparse logistic PLS shrinks its coefficients towards 0 however many rows there are, so the bootstrap intervals do not cover the true log odds ratios. For those, use the 95% limits or envelope-sgpls.',
      );
    }
    const {
      means,
      level,
      values: { permutation, ...values },
      resolved,
    } = await fitSpls({ x, y: { ...y, matrix: asColumn(response.y) } }, response, options, run);

    const model: GlmModel = {
      link: 'logit',
      means,
      level: level[0],
      beta: values.beta.data,
      labels: response.labels,
      uncertainty: null,
    };
    return { model, values: { ...values, event: response.classes?.[1] }, resolved };
  },
  predict: predictGlm,
  views({ inputs: { x, y }, options, model, values }) {
    const coded = codedResponse(y, glmResponse(y, { ...options, ...LOGISTIC }));
    return splsDashboard(
      { binary: true, diagnostics: glmDiagnostics(model, x, coded) },
      { x, y: coded },
      options,
      values,
    );
  },
});

export const methods: Method[] = [sparseEnvelope, envelopeSpls, envelopeSgpls, spls, sgpls];
