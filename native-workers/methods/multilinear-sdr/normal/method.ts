import { sentences } from '../../../../src-shared/wording.ts';
import { choiceOption, listOf, numberOption, textOption } from '../../../definition/options.ts';
import { numbers } from '../../../definition/results.ts';
import { oneResponse } from '../../../models/reduction/index.ts';
import { ACCELERATION_CORRECTION, accelerateOption } from '../../../stats/acceleration.ts';
import { CITATIONS } from '../citations.ts';
import { defineMultilinear } from '../frame/define-multilinear.ts';
import { arrayFunctions, functionOptions } from '../frame/functions.ts';
import { ranksOption } from '../frame/ranks.ts';
import { basesResult, coefficientErrorsResult, likelihoodResults } from '../frame/results.ts';
import {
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
import { estimateNormal } from './estimate.ts';
import * as z from 'zod';

export const gmlmNormal = defineMultilinear({
  id: 'gmlm-normal',
  title: 'Tensor normal reduction',
  memory: { fit: { n: 34, np: 4, p: 66, pp: 5.5 }, views: { n: 46 } },
  keywords: ['GMLM', 'graphical model'],
  question:
    'Which directions in each mode of a continuous array hold what it says about the response, even with few rows?',
  citation: [CITATIONS.thesis],
  roles: { y: oneResponse, f: arrayFunctions },
  dropsConstantSlices: true,
  options: {
    dims: ranksOption,
    ...functionOptions,
    structure: structureOption('Structure of the precision', 'ar', 'a ρ^|i − l|'),
    estimator: choiceOption({
      label: 'Estimator',
      help: 'The moment estimator reproduces the algorithm of Kapla (2024), which is inconsistent for strongly correlated modes.',
      choices: { mle: 'Maximum likelihood', moment: 'Moments, as in Kapla (2024)' },
      default: 'mle',
      advanced: true,
    }),
    shrinkage: numberOption({
      label: 'Shrinkage',
      symbol: 's',
      help: "Moves each mode's covariance this far towards a multiple of I. It becomes 0.1 when a covariance is singular.",
      min: 0,
      max: 0.999999,
      default: 0,
      advanced: true,
    }),
    orthonormal: textOption(listOf(z.union([z.boolean(), z.stringbool()])), {
      label: 'Orthonormal coefficients',
      help: 'Gives β orthonormal columns in the chosen modes. A single true holds all modes but the last, which carries the scale.',
      items: 'names',
      takes: 'true or false for each mode, or one for all',
      default: [false],
      advanced: true,
    }),
    inference: inferenceOption,
    accelerate: accelerateOption,
    foldStart: choiceOption({
      label: 'Start each fold from',
      help: 'Either way, a fold of the ROC curve converges to the fit of its own rows. The covariances of all rows get it there in fewer sweeps.',
      choices: { covariances: 'The covariances of all rows', identity: 'Identity matrices' },
      default: 'covariances',
      advanced: true,
      shownWhen: { roc: [true] },
    }),
  },
  corrections: [
    ACCELERATION_CORRECTION,
    {
      since: '0.2.0',
      what: 'The folds of the ROC curve start from the covariances of all rows, which may exchange two rows whose odds are nearly equal.',
      former: { foldStart: 'identity' },
    },
  ],
  results: {
    bases: basesResult,
    betas: numbers(
      'For each mode, the factor β = Ω α of the coefficients.',
      'modes',
      'positions',
      'functions',
    ),
    alphas: numbers('For each mode, the factor α of the mean.', 'modes', 'positions', 'functions'),
    omegas: numbers(
      'The precision Ω of each mode, scaled to a mean diagonal of 1.',
      'modes',
      'positions',
      'positions',
    ),
    omegaScale: numbers('The factor that restores their product.'),
    coefficients: numbers('The Kronecker product of the β’s, on its true scale.', 'predictors', 'functions'),
    coefficientsSE: coefficientErrorsResult,
    logLik: numbers('The log-likelihood.'),
    shrinkage: numbers('The shrinkage that was used.'),
    ...likelihoodResults,
  },
  estimate: estimateNormal,

  describe(values, options, context) {
    const { bases, criterion, shrinkage } = values;
    const omegaNote =
      'The inverse covariance along this mode, scaled to a mean diagonal of 1. Zero means independence given the other positions.';
    return {
      finding: peaksSentence(context, bases),
      figures: [dimsFigure(bases, options.dims), likelihoodFigure('Log-likelihood', values.logLik)],
      plots: [
        ...loadingPlots(context, bases),
        ...coefficientPlots(
          context,
          values,
          'The weight of each cell in the sufficient reduction, given all the other cells.',
        ),
        ...omegaMaps(context.modes, values.omegas, 'Precision', omegaNote),
        convergencePlot(values.trace, 'Log-likelihood'),
      ],
      tables: [criterionTable(criterion), loadingTable(context, bases), coefficientListing(context, values)],
      procedure: sentences(
        `Given the response, the array is normal, with a mean that is linear in ${values.functions.description} and a separable precision, ${describeStructures(options.structure)} (Kapla 2024).`,
        options.estimator === 'mle'
          ? 'It was fitted by block ascent of the likelihood, in place of the published algorithm, which solves moment equations.'
          : 'It was fitted by the published moment equations, with their scaling corrected; they do not maximise the likelihood.',
        options.orthonormal.includes(true) && 'The coefficients of the chosen modes were held orthonormal.',
        shrinkage > 0 &&
          `Each mode's covariance was shrunk by ${shrinkage} towards a multiple of the identity, so the fit is not the maximum.`,
        ranksSentence(options.dims, criterion),
        values.coefficientsSE &&
          'Standard errors come from the observed information, and treat the dimensions as known.',
      ),
    };
  },
});
