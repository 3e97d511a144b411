import * as z from 'zod';
import { foldOptions } from '../../definition/common-options.ts';
import {
  choiceOption,
  numberOption,
  numberOrAuto,
  type OptionValues,
  switchOption,
  textOption,
} from '../../definition/options.ts';
import { repeatedRowsOption } from '../../stats/copies.ts';
import { criterionChoices } from '../../stats/criteria.ts';

const count = { integer: true, advanced: true } as const;

export const tensorOptions = {
  rank: textOption(z.union([z.literal(['auto', 'full']), z.int().min(0)]), {
    label: 'Dimension (rank)',
    symbol: 'R',
    help: 'The number of components. "full" sets no limit, and is one ridge regression for each response. Automatic chooses it from the data.',
    items: 'numbers',
    takes: 'a whole number of at least 0, "full" or "auto"',
    default: 'auto',
  }),
  lambda: numberOrAuto({
    label: 'Ridge penalty',
    symbol: 'λ',
    help: 'Multiplies the sum of squared coefficients, and is not divided by the number of rows. Automatic chooses it from the data.',
    min: 0,
  }),
  select: choiceOption({
    label: 'Choose them by',
    help: 'Cross-validation minimises the held-out error. DIC runs the sampler for every pair, which is slower.',
    choices: criterionChoices('cv', 'dic'),
    default: 'cv',
  }),
  samples: numberOption({
    label: 'Posterior draws',
    help: 'Gibbs draws kept, for credible and predictive intervals; 1,000 or more is usual. 0 turns sampling off.',
    integer: true,
    min: 0,
    max: 1_000_000,
    default: 0,
  }),
  maxRank: numberOrAuto({
    ...count,
    label: 'Largest rank',
    help: 'The search also stops when two ranks in a row fail to improve. Automatic is 20.',
    min: 1,
    shownWhen: { rank: ['auto'] },
  }),
  ...foldOptions(5, { select: ['cv'] }),
  center: switchOption({
    label: 'Centre',
    help: "Subtracts each cell's mean from x and y, and fits an intercept.",
    default: true,
    advanced: true,
  }),
  scale: switchOption({
    alias: 'scaleResponses',
    label: 'Scale the responses',
    help: 'Divides each cell of y by its standard deviation for the fit. Coefficients and predictions stay on the original scale.',
    default: false,
    advanced: true,
  }),
  starts: numberOption({
    ...count,
    label: 'Random starts',
    help: 'While only one of several reaches the best minimum, as many again are run, up to four rounds.',
    min: 1,
    max: 10_000,
    default: 5,
  }),
  temper: numberOption({
    ...count,
    label: 'Tempering sweeps',
    help: 'Each start begins with this many sweeps at a larger penalty, which avoids some local minima.',
    min: 0,
    max: 100_000,
    default: 20,
  }),
  tolerance: numberOption({
    label: 'Tolerance',
    help: 'The fit has converged when a sweep lowers the objective by less than this share.',
    min: 0,
    max: 1,
    exclusive: true,
    default: 1e-8,
    advanced: true,
  }),
  maxIterations: numberOption({
    ...count,
    label: 'Most sweeps',
    help: 'For each start, after tempering.',
    min: 1,
    max: 10_000_000,
    default: 1000,
  }),
  preconditioner: choiceOption({
    label: 'Preconditioner',
    help: 'For factors of more than 1,000 entries, which conjugate gradients find. The covariance of x along the mode takes far fewer steps when neighbouring cells are correlated.',
    choices: { covariance: 'Covariance of the mode', blocks: 'Diagonal blocks' },
    default: 'covariance',
    advanced: true,
  }),
  precision: choiceOption({
    label: 'Precision',
    help: 'When x has more than about four million numbers, mixed precision reads it as 32-bit numbers in the folds and the starts, which stop at a tolerance of 1e-5. The best start is finished in 64 bits.',
    choices: { mixed: 'Mixed', double: '64 bits throughout' },
    default: 'mixed',
    advanced: true,
  }),
  burnIn: numberOption({
    ...count,
    label: 'Burn-in',
    help: 'Draws discarded at the start of the chain.',
    min: 0,
    max: 1_000_000,
    default: 200,
  }),
  thin: numberOption({
    ...count,
    label: 'Thinning',
    help: 'One draw in this many is kept.',
    min: 1,
    max: 10_000,
    default: 1,
  }),
  level: numberOption({
    label: 'Level of the intervals',
    help: 'Credible and predictive intervals are equal-tailed.',
    min: 0,
    max: 1,
    exclusive: true,
    default: 0.95,
    advanced: true,
  }),
  repeatedRows: repeatedRowsOption,
};

export type TensorOptions = OptionValues<typeof tensorOptions>;
