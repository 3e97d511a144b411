import { formatNumber, formatPercent } from '../../../src-shared/format.ts';
import type { KeyFigure, PlotView, TableView, View } from '../../../src-shared/views.ts';
import { counted, listed, sentences } from '../../../src-shared/wording.ts';
import { couldBeChance } from '../../definition/chance.ts';
import { describeFolds } from '../../definition/common-options.ts';
import type { DashboardDraft, Fitted } from '../../definition/define-method.ts';
import type { Variables } from '../../definition/variables.ts';
import { column } from '../../linalg/matrix.ts';
import { indexOfMax, range, sum } from '../../linalg/vector.ts';
import {
  type ComponentModel,
  type ComponentOptions,
  type ComponentValues,
  describePermutations,
  permutationFigures,
  permutationPlot,
  permutationSentence,
  predictComponents,
} from '../../models/pls/index.ts';
import { countingLabels, numbered } from '../../views/cells.ts';
import { plot } from '../../views/choice.ts';
import { fitDiagnostics, rowPoints } from '../../views/row-plots.ts';
import { scorePairs } from '../../views/score-plots.ts';
import { selectionPlot, selectionTable } from '../../views/selection.ts';
import { coefficientTable, interceptTable } from '../../views/tables.ts';
import { coefficientPlot, loadingsPlot } from '../../views/variable-plots.ts';
import { settingFigure } from '../../views/wording.ts';
import {
  componentAxes,
  componentLabel,
  detailTables,
  importancePlot,
  outlierPlot,
  SHARES_ON_AXES,
} from './shared-views.ts';

const CHOICES = {
  min: 'The number of components minimised the cross-validated error, which is therefore slightly optimistic.',
  'one-se':
    'The fewest components were kept whose mean squared error lay within one standard error of the smallest.',
};

/** Resampling would give limits for the shrunken coefficients, which readers would take for limits of the true ones. */
const NO_LIMITS =
  'There are no confidence limits, since leaving out components biases the coefficients by an unknown amount. For limits, fit a predictor envelope or least squares; both need more rows than predictors.';

function summaryOf(
  values: ComponentValues & { vip?: Float64Array },
  selected: boolean,
  x: Variables,
  y: Variables,
): string {
  const u = values.basis.cols;
  const target = y.names.length > 3 ? 'the responses' : listed(y.names);
  if (u === 0) {
    if (!selected) return 'With 0 components the prediction is the mean, and every coefficient is 0.';
    return sentences(
      `Cross-validation chose 0 components: no number of them predicts ${target} clearly better than the mean does, so every coefficient is 0.`,
      !couldBeChance(values.overall) &&
        'Yet a test does find a relation. It may rest on a few of the predictors, so try sparse partial least squares.',
    );
  }
  const ofY = formatPercent(sum(values.yVarianceExplained));
  const { q2, vip } = values;
  const components = `${counted(u, 'component')}${selected ? ', chosen by cross-validation' : ''},`;
  if (q2 === null) {
    return `With ${components} the predictors explain ${ofY} of the variance of ${target} on the fitted rows.`;
  }
  return sentences(
    q2 > 0
      ? `With ${components} the predictors explain ${formatPercent(q2)} of the variance of ${target} on held-out rows, with a typical error of ${formatNumber(values.selection.cvError[u], 3)}.`
      : `With ${components} the predictors predict ${target} on held-out rows no better than the mean does.`,
    permutationSentence(values.permutation),
    q2 > 0 && `On the fitted rows they explain ${ofY}.`,
    q2 > 0 &&
      vip &&
      vip.length > 1 &&
      !couldBeChance(values.overall) &&
      `The predictor ${x.names[indexOfMax(vip)]} weighs most in the components.`,
  );
}

function figuresOf(values: ComponentValues, selected: boolean): KeyFigure[] {
  const u = values.basis.cols;
  const validated =
    values.q2 === null
      ? []
      : [
          { label: 'Q²', value: formatNumber(values.q2, 3), note: 'on held-out rows' },
          { label: 'CV error', value: formatNumber(values.selection.cvError[u]), note: 'root mean square' },
        ];
  return [
    settingFigure('Components', u, selected && 'cv'),
    { label: 'R²', value: formatNumber(sum(values.yVarianceExplained), 3), note: 'on the fitted rows' },
    ...validated,
    ...permutationFigures(values.permutation),
  ];
}

function variancePlot({ xVarianceExplained, yVarianceExplained }: ComponentValues): PlotView {
  const u = xVarianceExplained.length;
  const barsOf = (name: string, shares: Float64Array) => ({
    name,
    mark: 'bars' as const,
    x: range(0, u),
    y: [...shares],
  });
  return plot(
    { id: 'variance-plot', title: 'Variance explained', note: 'The share that each component adds.' },
    {
      x: { label: 'Component', categories: countingLabels(u) },
      y: { label: 'Share of variance', percent: true, includeZero: true },
      series: [barsOf('Responses', yVarianceExplained), barsOf('Predictors', xVarianceExplained)],
    },
  );
}

function componentScoresPlot(values: ComponentValues, y: Variables): View {
  const note = 'Each point is a row. Look for clusters and for rows far from the rest.';
  if (values.scores.cols > 1) {
    const heading = { id: 'scores-plot', title: 'Scores', note: `${note} ${SHARES_ON_AXES}` };
    return plot(heading, scorePairs(componentAxes(values), y.rowNumbers));
  }
  return plot(
    { id: 'scores-plot', title: 'Scores', note },
    {
      x: { label: componentLabel(values, 0) },
      y: { label: y.names[0] },
      series: [rowPoints('Rows', column(values.scores, 0), column(y.matrix, 0), y.rowNumbers)],
    },
  );
}

function componentTable({
  selection,
  basis,
  xVarianceExplained,
  yVarianceExplained,
}: ComponentValues): TableView {
  const dimensions = range(0, Math.max(selection.u.length, basis.cols + 1));
  const cumulative = (shares: Float64Array) =>
    dimensions.map((u) => (u <= shares.length ? sum(shares.subarray(0, u)) : null));
  const note = 'Variance is cumulative; Q² is one less the held-out over the total sum of squares.';
  return selectionTable({ chosen: basis.cols, note }, { Components: dimensions }, [
    { label: 'CV error', values: selection.cvError },
    { label: 'Q²', values: selection.q2 },
    { label: 'Variance of responses', values: cumulative(yVarianceExplained), format: 'percent' },
    { label: 'Variance of predictors', values: cumulative(xVarianceExplained), format: 'percent' },
  ]);
}

/** `modelName` opens the methods paragraph. */
export function componentDashboard(
  modelName: string,
  {
    inputs: { x, y },
    options,
    model,
    values,
  }: Fitted<
    { x: Variables; y: Variables },
    ComponentOptions,
    ComponentModel,
    ComponentValues & { vip?: Float64Array }
  >,
): DashboardDraft {
  const u = values.basis.cols;
  const rows = x.matrix.rows;
  const selected = options.u === 'auto';
  const names = { predictors: x.names, responses: y.names };
  const { selection } = values;
  const curves = [{ name: 'Cross-validated error', dimensions: selection.u, values: selection.cvError }];
  const loadings = {
    id: 'loadings-plot',
    title: 'Loadings',
    note: 'How each predictor moves with each component.',
  };
  const ofComponents =
    u === 0
      ? []
      : [
          coefficientPlot('In the original units.', names, [{ name: 'Coefficient', beta: values.beta }]),
          values.vip && importancePlot(values.vip, x.names),
          loadingsPlot(loadings, 'Predictor', x.names, values.loadings, numbered('Component', u)),
          variancePlot(values),
          componentScoresPlot(values, y),
          outlierPlot(values, x.rowNumbers),
        ];
  const [fitted, ...residuals] = fitDiagnostics(y, predictComponents(model, { x }).predictions);
  return {
    summary: summaryOf(values, selected, x, y),
    figures: figuresOf(values, selected),
    views: [
      selectionPlot({
        yLabel: 'Cross-validated error',
        symbol: 'u',
        noun: 'Components',
        chosen: u,
        curves,
        note: 'Root mean squared error on held-out rows. Lower is better.',
      }),
      fitted,
      permutationPlot(values.permutation, 'Q² on held-out rows'),
      ...ofComponents,
      ...residuals,
      componentTable(values),
      coefficientTable(
        { id: 'coefficients', title: 'Coefficient table', note: `In the original units. ${NO_LIMITS}` },
        names,
        [
          { label: 'Estimate', values: values.beta },
          { label: 'Standardised', values: values.betaStandardized },
        ],
      ),
      interceptTable(y.names, values.intercept),
      ...(u > 0 ? detailTables(values, x) : []),
    ],
    methodsParagraph: sentences(
      `${modelName} with ${counted(u, 'component')} was fitted to ${counted(rows, 'row')} and ${counted(x.names.length, 'predictor')}, which were centred${options.scale ? ' and scaled to unit variance' : ' but not scaled'}.`,
      `The prediction error was estimated by ${describeFolds(rows, options)}, with all preprocessing repeated in each fold.`,
      describePermutations(
        values.permutation,
        selected ? 'the choice of the number of components' : 'the cross-validation',
      ),
      selected ? CHOICES[options.select] : 'The number of components was fixed in advance.',
    ),
  };
}
