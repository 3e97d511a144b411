import * as z from 'zod';
import type { Role } from '../../../src-shared/catalogue.ts';
import { perModeOption } from '../../definition/cells.ts';
import { bootstrapOption, foldOptions } from '../../definition/common-options.ts';
import { choiceOption, listOf, numberOption, reworded, textOption } from '../../definition/options.ts';
import { covariates } from '../../definition/roles.ts';
import { accelerateOption } from '../../stats/acceleration.ts';
import { repeatedRowsOption } from '../../stats/copies.ts';
import { criterionChoices } from '../../stats/criteria.ts';

export const roles = {
  x: {
    label: 'Arrays',
    help: 'An array of any order whose first axis is the observation, or numeric columns.',
    text: 'refuse',
    min: 1,
    array: true,
  },
  y: {
    label: 'Class',
    help: 'One column of labels; numbers count as labels too.',
    text: 'labels',
    min: 1,
    max: 1,
    outcome: true,
  },
  covariates: { ...covariates, help: 'Their effect on the arrays is taken out, and they help to classify.' },
} as const satisfies Record<string, Role>;

export function ruleOptions(rule: 'plug-in' | 'refit') {
  return {
    validate: textOption(z.union([z.literal(['none', 'loo']), z.int().min(2)]), {
      label: 'Validation',
      help: 'Estimates the error on new arrays by refitting everything without held-out rows: "loo" for leave-one-out, or a number of stratified folds.',
      items: 'numbers',
      takes: '"none", "loo" or a whole number of at least 2',
      default: 'none',
    }),
    rule: choiceOption({
      label: 'Rule',
      help: 'Plug-in puts the estimates into the Bayes rule. Refit runs ordinary LDA on the discriminant scores.',
      choices: { 'plug-in': 'Plug-in', refit: 'Refit' },
      default: rule,
      advanced: true,
    }),
    priors: textOption(z.union([z.literal('auto'), listOf(z.number().positive())]), {
      label: 'Priors',
      help: 'The probability of each class, in their order; they are scaled to sum to 1. Automatic takes the class shares.',
      items: 'numbers',
      takes: 'a positive number for each class, or "auto"',
      default: 'auto',
      advanced: true,
    }),
    ridge: numberOption({
      label: 'Ridge',
      symbol: 'ε',
      help: "Adds this share of the mean variance to the diagonal of each mode's separable covariance. A singular one gets 0.001.",
      min: 0,
      default: 0,
      advanced: true,
    }),
    bootstrap: reworded(bootstrapOption, {
      help: 'Resamples within classes, to show how stable the coefficients are. 0 turns the bootstrap off.',
      advanced: true,
    }),
    repeatedRows: repeatedRowsOption,
    accelerate: accelerateOption,
  };
}

export const covarianceOption = choiceOption({
  label: 'Covariance',
  help: 'Separable has one factor for each mode. Diagonal treats the cells as independent. Full needs more rows than cells.',
  choices: { separable: 'Separable', diagonal: 'Diagonal', full: 'Full' },
  default: 'separable',
});

export const dateOptions = {
  estimator: choiceOption({
    label: 'Estimator',
    help: 'The likelihood suits most data. The decomposition only takes eigenvectors: it copes with very long modes, but misses a signal in quiet directions.',
    choices: { 'DATE-L': 'Likelihood (DATE-L)', 'DATE-D': 'Decomposition (DATE-D)' },
    default: 'DATE-L',
  }),
  u: perModeOption(
    {
      label: 'Dimensions',
      symbol: 'u',
      help: 'How many directions along each mode separate the classes, such as 2 3. Automatic chooses them from the data.',
    },
    0,
  ),
  select: choiceOption({
    label: 'Choose them by',
    help: 'Cross-validation takes the smallest dimensions within one standard error of the best. The two BICs need the likelihood.',
    choices: criterionChoices('cv', '1d-bic', 'bic'),
    default: 'cv',
    shownWhen: { u: ['auto'] },
  }),
  maxU: perModeOption(
    {
      label: 'Largest dimensions',
      help: 'One number serves all modes; automatic is 10. Cross-validation also tries no reduction at all.',
      advanced: true,
      shownWhen: { u: ['auto'] },
    },
    1,
  ),
  ...foldOptions(5, { u: ['auto'], select: ['cv'] }),
  algorithm: choiceOption({
    label: 'Algorithm',
    help: "1D is the paper's. Maximum likelihood iterates, and can do better when the signal is weak. One step is for comparison: it may lock on to noise.",
    choices: { '1d': '1D', ml: 'Maximum likelihood', 'one-step': 'One step' },
    default: '1d',
    advanced: true,
    shownWhen: { estimator: ['DATE-L'] },
  }),
};
