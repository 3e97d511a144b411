// The plots and tables that both fair methods share.
import { formatNumber, formatPercent } from '../../../src-shared/format.ts';
import type { KeyFigure, TableView, View } from '../../../src-shared/views.ts';
import { formatCount, listed, sentences } from '../../../src-shared/wording.ts';
import type { Assessment } from '../../definition/define-method.ts';
import { shiftRows } from '../../linalg/elementwise.ts';
import { column, type Matrix, row, selectRows } from '../../linalg/matrix.ts';
import { center, columnMeans } from '../../linalg/moments.ts';
import { descendingOrder, range } from '../../linalg/vector.ts';
import { groupsOf } from '../../stats/groups.ts';
import { percentile } from '../../stats/percentiles.ts';
import { plot, type PlotBody, plotForEach } from '../../views/choice.ts';
import { coefficientPaths } from '../../views/paths.ts';
import { rowPoints } from '../../views/row-plots.ts';
import { table } from '../../views/tables.ts';
import { penaltyText, short } from './frontier-views.ts';
import { type FairOptions, MEASURE_LABELS } from './options.ts';
import { type Measure, parityOf } from './path.ts';
import { fairFit, type FairInputs, type FairModel, type FairValues } from './results.ts';

const MAX_CURVES = 8;
const measuresOf = (values: FairValues): Measure[] => Object.keys(values.unfairness) as Measure[];

/** `names` are those of the columns of the path, and `deviations` their standard deviations. */
export function pathPlot(
  names: readonly string[],
  deviations: Float64Array,
  { path, lambda }: FairValues,
): View | null {
  if (path.lambda.length === 0) return null;
  const first = row(path.coefficients, 0);
  const last = row(path.coefficients, path.lambda.length - 1);
  const moves = first.map((value, j) => Math.abs(value - last[j]) * deviations[j]);
  const moving = descendingOrder(moves)
    .filter((j) => moves[j] > 0)
    .slice(0, MAX_CURVES);
  if (moving.length === 0) return null;
  const note = `Per standard deviation of each variable. The ${moving.length} that move most are drawn.`;
  const paths = {
    axis: { label: 'log₁₀ λ' },
    positions: path.lambda.map(Math.log10),
    fitted: lambda > 0 && lambda < Infinity ? Math.log10(lambda) : null,
    coefficients: path.coefficients,
    names,
    deviations,
  };
  return plot({ id: 'path', title: 'Coefficients along the penalty', note }, coefficientPaths(paths, moving));
}

export function dependencePlot({ x, sensitive, y }: FairInputs, model: FairModel, values: FairValues): View {
  const free = fairFit({ ...values.unpenalised, intercept: Float64Array.of(0) }, x.matrix, sensitive.matrix);
  const before = shiftRows(shiftRows(free, columnMeans(free), -1), columnMeans(y.matrix));
  const fits: [string, Matrix][] = [
    ['No budget', before],
    ['This fit', fairFit(model, x.matrix, sensitive.matrix)],
  ];
  const groups = groupsOf(sensitive);
  const numeric = sensitive.names.filter(
    (name) => !groups.some((group) => name.startsWith(`${group.name}:`)),
  );
  const axis = { label: `Fitted ${y.names[0]}` };
  const boxes = ({ name, levels, rows }: (typeof groups)[number]): PlotBody => ({
    x: { label: name, categories: [...levels] },
    y: axis,
    series: fits.map(([label, fit]) => {
      const at = (probability: number): number[] =>
        rows.map((members) => percentile(selectRows(fit, members).data.sort(), probability));
      return {
        name: label,
        mark: 'points',
        x: range(0, levels.length),
        y: at(0.5),
        lower: at(0.25),
        upper: at(0.75),
      };
    }),
  });
  const scatter = (name: string): PlotBody => {
    const along = column(sensitive.matrix, sensitive.names.indexOf(name));
    return {
      x: { label: name },
      y: axis,
      series: fits.map(([label, fit]) => rowPoints(label, along, fit.data, y.rowNumbers)),
    };
  };
  const note = 'A fair fit is level across the attribute. Groups show their median and quartiles.';
  return plotForEach(
    { id: 'dependence', title: 'Fit by sensitive attribute', note },
    'Attribute',
    [...groups.map(({ name }) => name), ...numeric],
    (k) => (k < groups.length ? boxes(groups[k]) : scatter(numeric[k - groups.length])),
  );
}

export function fairTables(values: FairValues): (TableView | false)[] {
  const keys = measuresOf(values);
  const { frontier } = values;
  const listed = (record?: Partial<Record<Measure, number>>) =>
    record && keys.map((key) => Number((record[key] ?? NaN).toFixed(12)));
  const means = Object.entries(values.groupMeans).flatMap(([name, levels]) =>
    Object.entries(levels).map(([level, mean]) => ({ name, level, mean })),
  );
  return [
    table(
      {
        id: 'unfairness',
        title: 'Measures of unfairness',
        note: 'On the fitted rows. Conditional is reported only: it can exceed 1, and rises with the penalty.',
      },
      [{ label: 'Measure', values: keys.map((key) => MEASURE_LABELS[key]) }],
      [
        { label: 'Value', values: listed(values.unfairness) },
        { label: '2.5%', values: listed(values.unfairnessLower) },
        { label: '97.5%', values: listed(values.unfairnessUpper) },
      ],
    ),
    means.length > 0 &&
      table(
        { id: 'group-means', title: 'Mean fit by group' },
        [
          { label: 'Attribute', values: means.map(({ name }) => name) },
          { label: 'Level', values: means.map(({ level }) => level) },
        ],
        [{ label: 'Mean fit', values: means.map(({ mean }) => mean) }],
      ),
    table(
      { id: 'frontier', title: 'Frontier', detail: true },
      [{ label: 'Budget', values: frontier.budget, format: 'fixed' }],
      [
        { label: 'λ', values: frontier.lambda.map((lambda) => (Number.isFinite(lambda) ? lambda : '∞')) },
        { label: 'Error', values: frontier.mse },
        ...keys.map((key) => ({
          label: MEASURE_LABELS[key],
          values: frontier[key]?.map((value) => Number(value.toFixed(12))),
        })),
        { label: 'Held-out error', values: frontier.cvMse },
        { label: 'Held-out parity', values: frontier.cvParity },
      ],
    ),
  ];
}

export function parityOfNewRows(
  model: FairModel,
  { x, sensitive }: Pick<FairInputs, 'x'> & Partial<FairInputs>,
): Assessment {
  if (!sensitive) return { views: () => [] };
  const predictions = fairFit(model, x.matrix, sensitive.matrix);
  const [predictParity] = parityOf(center(sensitive.matrix).centered, center(predictions).centered);
  const heading = { id: 'new-parity', title: 'Unfairness on the new rows' };
  return {
    values: { predictParity },
    views: () => [
      table(
        heading,
        [{ label: 'Measure', values: ['Parity'] }],
        [{ label: 'Value', values: [predictParity] }],
      ),
    ],
  };
}

/** What each budget bounds, within a sentence. */
const BOUNDED = {
  shared: 'the share that comes from the proxy directions',
  opportunity: 'the sensitive attributes’ share of what they and the response explain of the fit',
  individual: 'the disparity between pairs of rows, relative to a fit without a budget',
};

export function fairFigures({ definition }: FairOptions, values: FairValues): KeyFigure[] {
  const bounded = {
    label: MEASURE_LABELS[definition],
    value: short(values.unfairness[definition] ?? 0),
    note: 'the measure that the budget bounds',
  };
  return [
    ...(definition === 'parity' ? [] : [bounded]),
    { label: 'Parity', value: short(values.unfairness.parity), note: 'R² of the fit on the attributes' },
    {
      label: 'Mean squared error',
      value: formatNumber(values.mse),
      note: `R² ${formatPercent(values.rSquared)}`,
    },
    { label: 'Penalty λ', value: penaltyText(values.lambda) },
  ];
}

export function tradeOffSentence(
  { sensitive, y }: FairInputs,
  options: FairOptions,
  { unfairness, mse, frontier }: FairValues,
): string {
  const { definition } = options;
  const last = frontier.budget.length - 1;
  const attributes = sensitive.terms?.map(({ name }) => name) ?? sensitive.names;
  const [budget, reached] = [options.unfairness, unfairness[definition] ?? 0].map(formatPercent);
  const bound =
    options.lambda === 'auto'
      ? `The budget of ${budget} bounds ${definition === 'parity' ? 'that share' : `a different measure, ${BOUNDED[definition]}, and this fit reaches ${reached} on it`}.`
      : `The penalty was fixed at λ = ${options.lambda}.`;
  return sentences(
    `On the fitted rows, ${listed(attributes, 4)} ${attributes.length > 1 ? 'explain' : 'explains'} ${formatPercent(unfairness.parity)} of the variance of the predicted ${y.names[0]}, against ${formatPercent(frontier.parity[last])} with no limit, and the mean squared error is ${short(mse)}, against ${short(frontier.mse[last])}.`,
    bound,
  );
}

export function tuningSentences({
  lambda,
  definition,
  unfairness,
  frontierFolds,
  bootstrap,
}: FairOptions): string {
  return sentences(
    lambda === 'auto'
      ? `The penalty was the smallest that held the measure “${MEASURE_LABELS[definition]}” to ${unfairness} on the fitted rows.`
      : `The penalty was fixed at ${lambda}.`,
    frontierFolds > 1 && `The held-out frontier pools the predictions of ${frontierFolds} folds.`,
    bootstrap > 0 &&
      `Errors and percentile intervals come from ${formatCount(bootstrap)} resamples of whole rows.`,
  );
}
