import { counted, sentences } from '../../../../src-shared/wording.ts';
import { choiceOption, numberOption, switchOption } from '../../../definition/options.ts';
import { allWhen, numbers, records, when } from '../../../definition/results.ts';
import { oneResponse } from '../../../models/reduction/index.ts';
import { CITATIONS } from '../citations.ts';
import { defineMultilinear } from '../frame/define-multilinear.ts';
import { arrayFunctions, functionOptions } from '../frame/functions.ts';
import { ranksOption } from '../frame/ranks.ts';
import { basesResult, coefficientErrorsResult, likelihoodResults } from '../frame/results.ts';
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
  omegaMaps,
  peaksSentence,
  ranksSentence,
} from '../frame/views.ts';
import { inferenceOption } from '../standard-errors.ts';
import { describeStructures, structureOption } from '../structures.ts';
import { estimateIsing } from './estimate.ts';
import { interactionGraph } from './graph.ts';

const wholeNumber = { integer: true, advanced: true };

const factorResults = {
  bases: basesResult,
  betas: numbers('For each mode, its factor of the coefficients.', 'modes', 'positions', 'functions'),
  omegas: numbers('For each mode, its factor of the interactions.', 'modes', 'positions', 'positions'),
};

export const gmlmIsing = defineMultilinear({
  id: 'gmlm-ising',
  title: 'Ising reduction',
  memory: { fit: { n: 20, np: 5, pp: 6 }, views: { n: 20 }, flattens: true },
  keywords: ['GMLM', 'graphical model'],
  needs: { binary: 'x' },
  question: 'Which directions in each mode of a binary array hold what it says about the response?',
  citation: [CITATIONS.thesis],
  roles: { y: oneResponse, f: arrayFunctions },
  binary: true,
  options: {
    dims: ranksOption,
    ...functionOptions,
    structure: structureOption('Structure of the interactions', 'chain', 'one number between neighbours'),
    intercept: switchOption({
      label: 'Intercept',
      help: 'Gives each cell its own baseline log odds. Kapla (2024) has none, but real data usually need it.',
      default: false,
    }),
    moments: choiceOption({
      label: 'Expectations',
      help: 'Automatic sums over all states for up to 20 cells, and samples them beyond.',
      choices: { auto: 'Automatic', exact: 'Exact', mc: 'Monte Carlo' },
      default: 'auto',
      advanced: true,
    }),
    starts: numberOption({
      ...wholeNumber,
      label: 'Starts',
      help: 'Points from which the pseudo-likelihood is climbed: one from moments, the others random.',
      min: 1,
      max: 1000,
      default: 4,
    }),
    iterations: numberOption({
      ...wholeNumber,
      label: 'Monte Carlo steps',
      help: 'The estimate is the average of the second half.',
      min: 2,
      max: 1_000_000,
      default: 600,
      shownWhen: { moments: ['auto', 'mc'] },
    }),
    ridge: numberOption({
      label: 'Ridge',
      help: 'Adds this times half the squared parameters to the loss. It becomes 0.01 when parameters would otherwise grow without bound.',
      min: 0,
      default: 0,
      advanced: true,
    }),
    independentMode: numberOption({
      ...wholeNumber,
      label: 'Independent mode',
      help: 'A mode, counted from 1, whose slices get separate models, with their scores side by side. 0 fits one model.',
      min: 0,
      default: 0,
    }),
    inference: inferenceOption,
  },
  results: {
    ...allWhen('without `independentMode`', factorResults),
    parts: when(
      'with `independentMode`',
      records('The separate model of each slice.', factorResults, 'slices'),
    ),
    interaction: numbers('The interactions Ω of all pairs of cells.', 'predictors', 'predictors'),
    coefficients: numbers(
      'How the log odds of each cell change with each function of the response.',
      'predictors',
      'functions',
    ),
    coefficientsSE: coefficientErrorsResult,
    intercept: numbers('The baseline log odds of each cell; 0 without `intercept`.', 'predictors'),
    logLik: numbers('The log-likelihood; null after a Monte Carlo fit.'),
    pseudoLogLik: numbers('The log pseudo-likelihood.'),
    ridge: numbers('The ridge that was used.'),
    ...likelihoodResults,
  },
  estimate: estimateIsing,

  describe(values, options, context) {
    const { logLik, criterion, ridge } = values;
    const [whole, { bases, omegas }] = 'parts' in values ? [false, values.parts[0]] : [true, values];
    const label = logLik === null ? 'Log pseudo-likelihood' : 'Log-likelihood';
    const traced = logLik === null ? `${label} of the start` : label;
    const subject = whole ? 'the array' : `each slice along mode ${options.independentMode}, independently,`;
    const omegaNote =
      'The interaction of two cells is the product of their entries in each mode, so a scale or a sign can pass between the modes.';
    return {
      finding: whole
        ? peaksSentence(context, bases)
        : `Each slice along ${context.modes[options.independentMode - 1].name} has its own model.`,
      figures: [dimsFigure(bases, options.dims), likelihoodFigure(label, logLik ?? values.pseudoLogLik)],
      plots: [
        ...(whole ? loadingPlots(context, bases) : [basisView(context)]),
        ...coefficientPlots(
          context,
          values,
          'How the log odds of each cell, given the others, change with a function of the response.',
        ),
        ...(whole ? omegaMaps(context.modes, omegas, 'Interactions', omegaNote) : []),
        interactionGraph(context, values.interaction),
        convergencePlot(values.trace, ridge > 0 ? `${traced}, less the ridge` : traced),
      ],
      tables: [
        criterionTable(criterion, logLik === null ? `Greatest ${label.toLowerCase()}` : label),
        whole && loadingTable(context, bases),
        coefficientListing(context, values),
      ],
      procedure: sentences(
        `Given the response, ${subject} is an Ising model whose log odds are linear in ${values.functions.description}${options.intercept ? ' and an intercept' : ''}, with separable interactions, ${describeStructures(options.structure)} (Kapla 2024).`,
        `In place of the published RMSprop steps, the pseudo-likelihood was maximised from ${counted(options.starts, 'start')},`,
        logLik === null
          ? `and then the likelihood by ${counted(values.iterations, 'step')} with persistent Gibbs chains. The pseudo-likelihood stands in for the likelihood in the BIC, and predictions come from the scores.`
          : 'and then the exact likelihood by L-BFGS.',
        ridge > 0 && `The loss had a ridge of ${ridge}.`,
        ranksSentence(options.dims, criterion),
        values.coefficientsSE &&
          'Standard errors come from the observed information, and treat the dimensions as known.',
      ),
    };
  },
});
