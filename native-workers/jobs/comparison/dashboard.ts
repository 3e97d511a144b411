import type { Contestant } from '../../../src-shared/comparison.ts';
import { formatNumber, formatP, formatPercent } from '../../../src-shared/format.ts';
import type { Dashboard, View } from '../../../src-shared/views.ts';
import { counted, listed } from '../../../src-shared/wording.ts';
import { range } from '../../linalg/vector.ts';
import { plot } from '../../views/choice.ts';
import { table } from '../../views/tables.ts';
import { namesOf } from './definition.ts';
import type { Loss } from './losses.ts';
import type { Standing } from './ranking.ts';
import type { Angles } from './subspaces.ts';

const MAX_ANGLES = 6;
const MAX_PRINTED_RESPONSES = 20;
/** Noise seldom gives more skill than this, so from here a test that fails is said to lack power. */
const NOTABLE_SKILL = 0.25;

export interface ComparisonValues {
  readonly loss: Loss;
  readonly tau?: number;
  /** The best method is shown to beat the baseline. */
  readonly hasSkill: boolean;
  readonly ranking: readonly Standing[];
  readonly baseline: Standing;
  readonly failures: readonly { name: string; method: string; reason: string }[];
  readonly angles: readonly Angles[];
}

const LOSSES = {
  squared: { label: 'Mean squared error', noun: 'mean squared error', format: 'number', print: formatNumber },
  misclassification: { label: 'Error rate', noun: 'error rate', format: 'percent', print: formatPercent },
  expectile: { label: 'Expectile loss', noun: 'expectile loss', format: 'number', print: formatNumber },
  auc: { label: '1 − AUC', noun: '1 − AUC', format: 'number', print: formatNumber },
} as const;

function verdict({ loss, hasSkill, ranking: [best, ...others], baseline }: ComparisonValues): string {
  const { noun, print } = LOSSES[loss];
  const against = `${print(best.error)} against ${print(baseline.error)}`;
  const plain = baseline.name.toLowerCase();
  if (!hasSkill && !(best.skill >= NOTABLE_SKILL)) {
    return `No method is shown to predict better than ${plain}. The lowest held-out ${noun} is that of ${best.name}, ${against}.`;
  }
  const opening = `${best.name} has the lowest held-out ${noun}, ${against} for ${plain}.`;
  if (!hasSkill) {
    return `${opening} That is ${formatPercent(best.skill)} less, but the folds vary so much that this cautious test cannot rule out chance (p = ${formatP(baseline.difference?.p ?? 1)}). That does not show that there is no gain; more rows would settle it.`;
  }
  const rivals = (beaten: boolean): string =>
    listed(others.filter((other) => other.beaten === beaten).map(({ name }) => name));
  const behind = rivals(true);
  const level = rivals(false);
  return [
    opening,
    behind && `Its lead over ${behind} is real, at the 5% level.`,
    level && `Its lead over ${level} could be chance.`,
  ]
    .filter(Boolean)
    .join(' ');
}

function rankingTable({ loss, ranking, baseline }: ComparisonValues): View {
  const { noun, format } = LOSSES[loss];
  const all = [...ranking, baseline];
  const note =
    'Skill is the share of the last row’s error that a method removes. p tests the gap to the best method, adjusted for the number of methods. Dimensions are those on all rows; the time is for one fold.';
  return table(
    { id: 'ranking', title: `Held-out ${noun}`, note, markedRow: 0 },
    [{ label: 'Method', values: all.map(({ name }) => name) }],
    [
      { label: 'Error', values: all.map(({ error }) => error), format },
      { label: 'SE', values: all.map(({ se }) => se), format },
      {
        label: 'AUC',
        values: ranking.some(({ auc }) => Number.isFinite(auc)) ? all.map(({ auc }) => auc ?? null) : null,
      },
      { label: 'Skill', values: all.map(({ skill }) => skill), format: 'percent' },
      { label: 'p', values: all.map(({ difference }) => difference?.p ?? null), format: 'p' },
      { label: 'Dimensions', values: all.map(({ dimensions }) => dimensions), format: 'text' },
      { label: 'Seconds', values: all.map(({ seconds }) => seconds), format: 'fixed' },
    ],
  );
}

function errorPlots({ loss, ranking, baseline }: ComparisonValues): View[] {
  const { label, format } = LOSSES[loss];
  const percent = format === 'percent';
  const axisOf = (shown: readonly Standing[]) => ({
    label: 'Method',
    categories: shown.map(({ name }) => name),
  });
  const errors = plot(
    { id: 'errors', title: 'Held-out error', note: 'The whiskers reach one standard error each way.' },
    {
      x: axisOf(ranking),
      y: { label, percent },
      series: [
        {
          name: label,
          mark: 'points',
          x: range(0, ranking.length),
          y: ranking.map(({ error }) => error),
          lower: ranking.map(({ error, se }) => Math.max(error - se, 0)),
          upper: ranking.map(({ error, se }) => error + se),
        },
      ],
    },
  );
  const rivals = ranking.length > 1 ? ranking.slice(1) : [baseline];
  const gaps = rivals.flatMap(({ difference }) => difference ?? []);
  const differences = plot(
    {
      id: 'differences',
      title: 'Difference from the best',
      note: 'Paired on the same folds, with adjusted 95% intervals. One that crosses zero could be chance.',
    },
    {
      x: axisOf(rivals),
      y: { label: 'Extra error', percent, includeZero: true },
      series: [
        {
          name: 'Difference',
          mark: 'points',
          x: range(0, gaps.length),
          y: gaps.map(({ mean }) => mean),
          lower: gaps.map(({ lower }) => lower),
          upper: gaps.map(({ upper }) => upper),
        },
      ],
      guides: [{ axis: 'y', at: 0 }],
    },
  );
  return [errors, differences];
}

function angleTable({ angles }: ComparisonValues): View {
  const count = Math.min(Math.max(...angles.map(({ degrees }) => degrees.length)), MAX_ANGLES);
  const note =
    'In degrees, smallest first, between the subspaces fitted to all rows. 0 is a shared direction and 90 an unrelated one. Fits with scaled variables are left out.';
  return table(
    { id: 'angles', title: 'Principal angles', note },
    [
      { label: 'Between', values: angles.map(({ between }) => between[0]) },
      { label: 'And', values: angles.map(({ between }) => between[1]) },
      { label: 'Among the', values: angles.map(({ role }) => (role === 'x' ? 'predictors' : 'responses')) },
    ],
    [
      ...range(0, count).map((k) => ({
        label: String(k + 1),
        values: angles.map(({ degrees }) => degrees[k] ?? null),
        format: 'fixed' as const,
      })),
      { label: 'Largest', values: angles.map(({ degrees }) => Math.max(...degrees)), format: 'fixed' },
    ],
  );
}

function foldTable({ loss, ranking, baseline }: ComparisonValues): View {
  const all = [...ranking, baseline];
  const folds = range(0, baseline.foldErrors.length);
  return table(
    { id: 'folds', title: 'Each fold', detail: true },
    [
      { label: 'Method', values: all.flatMap(({ name }) => folds.map(() => name)) },
      { label: 'Fold', values: all.flatMap(() => folds.map((k) => k + 1)), format: 'integer' },
    ],
    [
      {
        label: LOSSES[loss].label,
        values: all.flatMap(({ foldErrors }) => foldErrors),
        format: LOSSES[loss].format,
      },
      {
        label: 'Dimensions',
        values: all.flatMap(({ foldDimensions }) => folds.map((k) => foldDimensions?.[k] ?? null)),
        format: 'text',
      },
    ],
  );
}

const TEST_FIGURES = [
  ['rmse', 'Root mean squared error', 'number'],
  ['bias', 'Bias', 'number'],
  ['r2', 'R²', 'number'],
  ['errorRate', 'Error rate', 'percent'],
  ['balancedErrorRate', 'Balanced error rate', 'percent'],
  ['auc', 'AUC', 'number'],
] as const;

function testTable({ ranking }: ComparisonValues, responses: readonly string[]): View {
  const note =
    'Each method was fitted to all fitted rows. The order is that of the cross-validation: choosing by these figures would make them optimistic.';
  const figures = TEST_FIGURES.map(([key, label, format]) => {
    const cells = ranking.flatMap(({ test }) => {
      const own = [test?.[key]].flat();
      return responses.map((_, j) => (typeof own[j] === 'number' ? own[j] : null));
    });
    return { label, format, values: cells.some((cell) => cell !== null) ? cells : null };
  });
  return table(
    {
      id: 'test-accuracy',
      title: 'Accuracy on the test set',
      note,
      detail: responses.length > MAX_PRINTED_RESPONSES,
    },
    [
      { label: 'Method', values: ranking.flatMap(({ name }) => responses.map(() => name)) },
      { label: 'Response', values: ranking.flatMap(() => responses) },
    ],
    figures,
  );
}

/** `contestants` are as the spec gives them. */
export function withNamesInWords(
  values: ComparisonValues,
  contestants: readonly Contestant[],
): ComparisonValues {
  const [keyed, worded] = [false, true].map((inWords) => namesOf(contestants, inWords));
  const renamed = (name: string): string => worded[keyed.indexOf(name)] ?? name;
  return {
    ...values,
    ranking: values.ranking.map((standing) => ({ ...standing, name: renamed(standing.name) })),
    angles: values.angles.map(({ between: [one, other], ...rest }) => ({
      ...rest,
      between: [renamed(one), renamed(other)],
    })),
  };
}

/** `splits` completes "compared by …". */
export function comparisonDashboard(
  values: ComparisonValues,
  splits: string,
  responses: readonly string[],
): Dashboard {
  const { loss, ranking, baseline, angles } = values;
  const { label, print } = LOSSES[loss];
  const [best] = ranking;
  const measure = {
    squared: 'the squared error, averaged over rows and responses',
    misclassification: 'the share of wrong labels',
    expectile: `the loss of the expectile at τ = ${values.tau}: the squared error, weighted by τ above the prediction and by 1 − τ below it`,
    auc: '1 less the area under the ROC curve (AUC) of each fold',
  }[loss];
  return {
    summary: verdict(values),
    figures: [
      { label: 'Lowest error', value: best.name, note: `of ${counted(ranking.length, 'method')}` },
      { label, value: print(best.error), note: `SE ${print(best.se)}` },
      {
        label: 'Skill',
        value: baseline.error > 0 ? formatPercent(best.skill) : 'none',
        note: `against ${baseline.name.toLowerCase()}; p ${formatP(baseline.difference?.p ?? 1).replace(/^\d/, '= $&')}`,
      },
    ],
    views: [
      rankingTable(values),
      ...(best.test ? [testTable(values, responses)] : []),
      ...errorPlots(values),
      ...(angles.length > 0 ? [angleTable(values)] : []),
      foldTable(values),
    ],
    methodsParagraph: `The held-out error of ${listed(
      ranking.map(({ name }) => name),
      Infinity,
    )} was estimated by ${splits}. All methods met the same folds, and all scaling and tuning was repeated within each training set. The error is ${measure}. Standard errors and paired t tests against the best method use the correction of Nadeau and Bengio (2003) for overlapping training sets, with Bonferroni’s adjustment for ${counted(ranking.length, 'comparison')}.`,
  };
}
