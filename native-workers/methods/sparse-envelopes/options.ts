import * as z from 'zod';
import { bootstrapOption, foldOptions } from '../../definition/common-options.ts';
import {
  choiceOption,
  listOf,
  numberOrAuto,
  type OptionValues,
  reworded,
  switchOption,
  textOption,
} from '../../definition/options.ts';
import { envelopeDimension, fittingOptions } from '../../models/envelope/index.ts';
import { testOption } from '../../stats/wald-test.ts';

const ALONG_THE_PATH = { search: ['auto', 'path'] };

export const DEFAULT_MAX_DIMENSION = 10;

/** `reduced` is "responses" or "predictors". */
export function sparseOptions(reduced: string) {
  const names = listOf(z.coerce.string());
  return {
    u: envelopeDimension('Dimension', 'u', reduced),
    tune: choiceOption({
      alias: 'select',
      label: 'Tune by',
      help: 'Chooses the active set and the dimension. Automatic is the extended BIC of a refit; along the path with sample covariances it is BIC.',
      choices: { auto: 'Automatic', bic: 'BIC', ebic: 'Extended BIC of a refit', cv: 'Cross-validation' },
      default: 'auto',
    }),
    search: choiceOption({
      label: 'Search',
      help: 'The stepwise search refits sets of variables without a penalty. The group-lasso path is the published procedure. Automatic is stepwise, unless you tune by BIC or change an option of the path, such as the penalty.',
      choices: { auto: 'Automatic', stepwise: 'Stepwise', path: 'Group-lasso path' },
      default: 'auto',
    }),
    lambda: numberOrAuto({
      label: 'Penalty',
      symbol: 'λ',
      help: `A larger penalty keeps fewer ${reduced}. A number fixes that of the last stage.`,
      min: 0,
      shownWhen: ALONG_THE_PATH,
    }),
    maxU: numberOrAuto({
      label: 'Largest dimension',
      help: `Automatic is ${DEFAULT_MAX_DIMENSION}. The search also stops once the criterion has risen twice in a row.`,
      integer: true,
      min: 1,
      advanced: true,
      shownWhen: { u: ['auto'] },
    }),
    adaptive: switchOption({
      label: 'Adaptive weights',
      help: 'Adds a second stage that penalises the strong variables of the first less, and the weak ones more.',
      default: true,
      advanced: true,
      shownWhen: ALONG_THE_PATH,
    }),
    nu: numberOrAuto({
      label: 'Exponent of the weights',
      symbol: 'ν',
      help: 'Automatic takes the best of 0.5, 1, 2 and 4 by the criterion that chooses the penalty.',
      min: 0,
      max: 10,
      exclusive: true,
      advanced: true,
      shownWhen: { adaptive: [true], ...ALONG_THE_PATH },
    }),
    anchors: textOption(z.union([z.literal('auto'), names]), {
      label: 'Anchors',
      help: `The u ${reduced} that are never penalised, and so are always active. Automatic takes those that best span the dense fit.`,
      items: 'names',
      takes: 'a list of column names, or "auto"',
      default: 'auto',
      advanced: true,
      shownWhen: ALONG_THE_PATH,
    }),
    active: textOption(z.union([z.null(), names]), {
      label: 'Known active set',
      help: `Fits with exactly these ${reduced} active: no penalty and no search.`,
      items: 'names',
      takes: 'a list of column names',
      default: null,
      advanced: true,
    }),
    penalty: choiceOption({
      label: 'Selection rule',
      help: 'Thresholding is the paper’s baseline: it zeroes the shortest rows of the dense basis, their number chosen by cross-validation.',
      choices: { 'group-lasso': 'Group lasso', threshold: 'Threshold' },
      default: 'group-lasso',
      advanced: true,
      shownWhen: ALONG_THE_PATH,
    }),
    covariance: choiceOption({
      label: 'Covariances',
      help: 'SPICE regularises them, for when rows are few. Automatic takes the sample ones, except along the path with too few rows.',
      choices: { auto: 'Automatic', sample: 'Sample', spice: 'SPICE' },
      default: 'auto',
      advanced: true,
    }),
    spiceLambda: textOption(z.union([z.literal(['auto', 'cv']), z.number().gt(0).lt(1)]), {
      label: 'SPICE penalty',
      symbol: 'ρ',
      help: 'Automatic is √(log m / n) for m variables and n rows; "cv" picks it by held-out normal likelihood.',
      items: 'numbers',
      takes: 'a number above 0 and below 1, "auto" or "cv"',
      default: 'auto',
      advanced: true,
      shownWhen: { covariance: ['auto', 'spice'] },
    }),
    ...foldOptions(5),
    starts: reworded(fittingOptions.starts, { shownWhen: undefined }),
    bootstrap: bootstrapOption,
    test: testOption,
  };
}

export type SparseOptions = OptionValues<ReturnType<typeof sparseOptions>>;
