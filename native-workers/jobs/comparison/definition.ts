import { findById, type MethodInfo } from '../../../src-shared/catalogue.ts';
import {
  COMPARISON_ID,
  type Contestant,
  contestantsSchema,
  SPLIT_ROLE,
} from '../../../src-shared/comparison.ts';
import { optionList } from '../../../src-shared/describe.ts';
import { InputError } from '../../../src-shared/errors.ts';
import { freeName } from '../../../src-shared/wording.ts';
import { foldOptions } from '../../definition/common-options.ts';
import { choiceOption, type OptionValues, parseOptions } from '../../definition/options.ts';
import { resultInfos } from '../../definition/results.ts';
import { predictors, responses } from '../../definition/roles.ts';
import { METHODS } from '../../methods/registry.ts';
import { COMPARISON_RESULTS } from './results.ts';

const { folds, repeats } = foldOptions(10);

const OPTIONS = {
  split: choiceOption({
    label: 'Folds',
    help: 'Group the folds when rows of one subject belong together, and order them when the past must predict the future. Automatic stratifies class labels.',
    choices: {
      auto: 'Automatic',
      random: 'At random',
      stratified: 'Stratified',
      grouped: 'Grouped',
      time: 'Ordered in time',
    },
    default: 'auto',
  }),
  folds: { ...folds, info: { ...folds.info, label: 'Number of folds', advanced: false } },
  repeats,
  measure: choiceOption({
    label: 'Rank by',
    help: 'Automatic takes the squared error, the share of wrong labels, or the loss of the expectile that is predicted. The area under the ROC curve judges the order of the probabilities, and suits a rare class.',
    choices: { auto: 'Automatic', error: 'Squared error or wrong labels', auc: 'Area under the ROC curve' },
    default: 'auto',
  }),
};

export type ComparisonOptions = OptionValues<typeof OPTIONS> & {
  readonly methods: readonly Required<Contestant>[];
};

export const COMPARISON: MethodInfo = {
  id: COMPARISON_ID,
  title: 'Comparison',
  group: 'Comparing methods',
  results: resultInfos(COMPARISON_RESULTS),
  corrections: [
    {
      since: '0.2.0',
      what: 'Methods that predict an expectile are ranked by its loss, and no longer by the squared error.',
      former: { measure: 'error' },
    },
  ],
  question: 'Which of several methods predicts these data best, and is the difference real?',
  citation: [
    'Nadeau, C. and Bengio, Y. (2003). Inference for the generalization error. Machine Learning 52, 239–281.',
  ],
  roles: [
    { key: 'x', ...predictors, array: true },
    { key: 'y', ...responses, help: 'Numbers, or class labels.', text: 'labels', array: true },
    SPLIT_ROLE,
  ],
  options: Object.entries(OPTIONS).map(([key, { info }]) => ({ key, ...info })),
  predicts: false,
};

/** Twins are told apart by their options: under their keys in a result, and `inWords` as the form has them. */
export function namesOf(contestants: readonly Contestant[], inWords: boolean): string[] {
  const taken = new Set<string>();
  return contestants.map(({ method, options, name }) => {
    const { info } = findById(METHODS, method);
    const settings = optionList(options, inWords ? info.options : undefined);
    const twinned = contestants.filter((other) => other.method === method).length > 1 && settings.length > 0;
    const free = freeName(name ?? `${info.title}${twinned ? ` (${settings})` : ''}`, (one) => taken.has(one));
    taken.add(free);
    return free;
  });
}

/** Refuses an unknown method or a bad option before any data is read, and gives each contestant a name of its own. */
export function parseComparison({ methods, ...rest }: Readonly<Record<string, unknown>>): ComparisonOptions {
  const listed = contestantsSchema.min(1).safeParse(methods).data;
  if (!listed) {
    throw new InputError(
      'A comparison needs "methods": a list of objects, each with a "method" and any "options".',
    );
  }
  for (const { method, options } of listed) findById(METHODS, method).configure(options);
  const names = namesOf(listed, false);
  const named = listed.map(({ method, options }, k) => ({ method, options, name: names[k] }));
  return { ...parseOptions(COMPARISON_ID, OPTIONS, rest), methods: named };
}
