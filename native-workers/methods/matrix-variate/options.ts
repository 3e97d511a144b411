import * as z from 'zod';
import type { Role } from '../../../src-shared/catalogue.ts';
import { perModeOption } from '../../definition/cells.ts';
import { bootstrapOption, foldOptions } from '../../definition/common-options.ts';
import {
  choiceOption,
  numberOption,
  type OptionValues,
  switchOption,
  textOption,
} from '../../definition/options.ts';
import { predictors, responses } from '../../definition/roles.ts';
import { accelerateOption } from '../../stats/acceleration.ts';
import { criterionChoices } from '../../stats/criteria.ts';

const x = {
  ...predictors,
  array: true,
  help: 'Columns, or an array with a matrix for each observation. A text column becomes 0/1 indicators.',
} as const satisfies Role;

export const matrixRoles = {
  x,
  y: { ...responses, array: true, help: 'An array of observations × rows × columns, in one unit.' },
} as const satisfies Record<string, Role>;

export const tensorRoles = {
  x,
  y: {
    ...responses,
    array: true,
    help: 'An array of any order whose first axis is the observation, in one unit.',
  },
} as const satisfies Record<string, Role>;

export const structureOptions = {
  structure: choiceOption({
    label: 'Mean',
    help: 'Free gives each predictor a map of its own. Bilinear is β₁Xβ₂ᵀ. Concomitant is β₁X, for predictors measured at each column of y. Automatic is bilinear for a matrix x, else free.',
    choices: { auto: 'Automatic', free: 'Free', bilinear: 'Bilinear', concomitant: 'Concomitant' },
    default: 'auto',
  }),
  transpose: switchOption({
    label: 'Transpose x',
    help: 'Lets the columns of x act on the rows of y, and its rows on the columns. Compare the BIC when their roles are unclear.',
    default: false,
    advanced: true,
    shownWhen: { structure: ['auto', 'bilinear', 'concomitant'] },
  }),
};

export const inferenceOptions = {
  intervals: choiceOption({
    label: '95% limits and tests',
    help: 'Those that take the model as right are the published ones. They find more, but make false discoveries if the dimensions were picked from these data or the covariance is not separable. Automatic takes them only for an envelope with given dimensions and no penalty.',
    choices: { auto: 'Automatic', selection: 'Hold whatever was chosen', given: 'Take the model as right' },
    default: 'auto',
    shownWhen: { standardErrors: [true] },
  }),
  standardErrors: switchOption({
    label: 'Standard errors',
    help: 'Computes the standard errors, the limits, the p-value maps and the test of no relation.',
    default: true,
    advanced: true,
  }),
  fdr: choiceOption({
    label: 'False discovery control',
    help: 'Benjamini–Yekutieli holds under any dependence between cells. Benjamini–Hochberg finds more, and assumes positive dependence.',
    choices: { by: 'Benjamini–Yekutieli', bh: 'Benjamini–Hochberg' },
    default: 'by',
    advanced: true,
  }),
  level: numberOption({
    label: 'False discovery rate',
    help: 'A cell is a discovery when its adjusted p is at most this.',
    min: 0,
    max: 1,
    exclusive: true,
    default: 0.05,
    advanced: true,
  }),
  bootstrap: bootstrapOption,
  accelerate: accelerateOption,
};

export const fitTestsOption = switchOption({
  label: 'Tests of fit',
  help: 'Tests the separable covariance and the structure of the mean against larger models, where those can be fitted.',
  default: true,
  advanced: true,
});

export const envelopeOptions = {
  u: perModeOption(
    {
      label: 'Dimensions',
      symbol: 'u',
      help: 'How many patterns along each mode of y respond to x, such as 2 3. Automatic chooses them from the data.',
    },
    0,
  ),
  select: choiceOption({
    label: 'Choose them by',
    help: 'BIC finds the true dimensions in large samples; AIC and cross-validation take larger ones. 1D BIC, for the free mean, is quick but tends to take too few.',
    choices: criterionChoices('bic', 'aic', 'cv', '1d-bic'),
    default: 'bic',
    shownWhen: { u: ['auto'] },
  }),
  maxU: perModeOption(
    {
      label: 'Largest dimensions',
      help: 'One number serves all modes. Automatic is 10, and is raised when the best fit touches it.',
      advanced: true,
      shownWhen: { u: ['auto'] },
    },
    1,
  ),
  search: choiceOption({
    label: 'Search',
    help: 'The quick search, for the free mean with BIC or AIC, compares dimensions on an approximate likelihood and refits the winner exactly. Automatic takes it for large arrays.',
    choices: { auto: 'Automatic', exact: 'Exact', quick: 'Quick' },
    default: 'auto',
    advanced: true,
    shownWhen: { u: ['auto'] },
  }),
  ...foldOptions(5, { u: ['auto'], select: ['cv'] }),
  algorithm: choiceOption({
    label: 'Algorithm',
    help: 'Maximum likelihood iterates over the modes. The others, for the free mean, find each basis once from the fit with no envelope.',
    choices: { ml: 'Maximum likelihood', 'one-step': 'One step', '1d': '1D', pls: 'Partial least squares' },
    default: 'ml',
    advanced: true,
  }),
};

export const sparseOptions = {
  lambda: textOption(z.union([z.literal('auto'), z.array(z.number().min(0)).length(2)]), {
    label: 'Penalties',
    symbol: 'λ',
    help: 'For the rows and for the columns of y; larger ones keep fewer. Automatic chooses them by BIC.',
    items: 'numbers',
    takes: 'two numbers of at least 0, or "auto"',
    default: 'auto',
  }),
  gamma: numberOption({
    label: 'Power of the weights',
    symbol: 'γ',
    help: 'A row is penalised in proportion to its norm in the dense fit, to the power −γ.',
    min: 0,
    max: 8,
    default: 2,
    advanced: true,
  }),
  envelope: switchOption({
    label: 'Envelope',
    help: 'Turned off, this is sparse matrix regression, which penalises the rows of β₁ and β₂ and needs the bilinear mean.',
    default: true,
  }),
};

export type StructureOptions = OptionValues<typeof structureOptions>;
export type InferenceOptions = OptionValues<typeof inferenceOptions>;
export type EnvelopeOptions = OptionValues<typeof envelopeOptions>;
export type SparseOptions = OptionValues<typeof sparseOptions>;
