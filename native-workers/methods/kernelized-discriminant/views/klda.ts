import { formatNumber } from '../../../../src-shared/format.ts';
import type { Series, View } from '../../../../src-shared/views.ts';
import { formatCount } from '../../../../src-shared/wording.ts';
import type { Assessment, DashboardDraft, DraftViews } from '../../../definition/define-method.ts';
import { column, entry, type Matrix, matrixOf, row } from '../../../linalg/matrix.ts';
import { columnMeans } from '../../../linalg/moments.ts';
import { descendingOrder, gather, range } from '../../../linalg/vector.ts';
import { classMeans } from '../../../stats/classes.ts';
import { sharedBounds } from '../../../views/arrays.ts';
import { plot, type PlotBody, plotForEach } from '../../../views/choice.ts';
import { heatmap } from '../../../views/heatmap.ts';
import { table } from '../../../views/tables.ts';
import { bars, inPercent } from '../../../views/variable-plots.ts';
import { accuracyOf } from '../accuracy.ts';
import { cellName, observe, responsesOf } from '../cells.ts';
import { ldaPredictions, newResponses } from '../held-out.ts';
import type { KldaInputs } from '../klda-fit.ts';
import { jointProbabilities, listsAllCells, reportedCells } from '../klda-model.ts';
import { posteriorOf } from '../posterior.ts';
import { accuracyTable, confusionMaps, fisherPlot, marginalTable, newRowViews } from './shared.ts';
import { figuresOf, type KldaFit, methodsParagraph, summaryOf } from './wording.ts';

const MAX_VARIABLES = 24;
const MAX_MAPPED_VARIABLES = 10;
const MAX_MAPPED_CELLS = 100;
const MAX_CURVES = 7;
const LIKELIEST_CELLS = 8;

/** The variables with a positive value, from the largest down. */
const leading = (importance: Float64Array, count: number): number[] =>
  descendingOrder(importance)
    .filter((j) => importance[j] > 0)
    .slice(0, count);

function meanMaps({ inputs: { x, y }, model, values }: KldaFit): DraftViews {
  const variables = leading(values.importance, MAX_MAPPED_VARIABLES);
  if (variables.length === 0) return [];
  const cells = reportedCells(model);
  const shown = descendingOrder(values.prior)
    .slice(0, MAX_MAPPED_CELLS)
    .sort((a, b) => a - b);
  const observed = observe(responsesOf(y).cells);
  const sampleMeans = classMeans(x.matrix, observed.codes, observed.cells.length);
  const positions = new Map(observed.cells.map((cell, position) => [String(cell), position]));
  const xMeans = columnMeans(x.matrix);
  const centered = (meanAt: (cell: number, j: number) => number): Matrix =>
    matrixOf(variables.length, shown.length, (k, i) => meanAt(shown[i], variables[k]) - xMeans[variables[k]]);
  const fitted = centered((cell, j) => entry(values.means, cell, j));
  const plain = centered((cell, j) =>
    values.counts[cell] > 0 ? entry(sampleMeans, positions.get(String(cells[cell])) ?? 0, j) : NaN,
  );
  const layout = {
    columns: {
      name: y.names.join(':'),
      labels: shown.map(
        (cell) => `${values.counts[cell] > 0 ? '' : '* '}${cellName(model.levels, cells[cell])}`,
      ),
    },
    rows: { name: 'Variable', labels: variables.map((j) => x.names[j]) },
    valueLabel: 'Centred mean',
    wide: shown.length > 8,
    scale: 'diverging' as const,
    bounds: sharedBounds(fitted.data, plain.data),
  };
  const cut =
    shown.length < cells.length
      ? ` The ${shown.length} likeliest of ${formatCount(cells.length)} cells are drawn.`
      : '';
  const note = `Less the overall mean, for the most important variables. A star marks a combination that was never seen.${cut}`;
  return [
    heatmap({ id: 'means', title: 'Fitted means', note }, fitted, layout),
    heatmap(
      {
        id: 'sample-means',
        title: 'Sample means',
        note: 'On the same scale. Unseen combinations are blank.',
      },
      plain,
      layout,
    ),
  ];
}

function importanceBars(names: readonly string[], importance: Float64Array): PlotBody {
  const shown = descendingOrder(importance).slice(0, MAX_VARIABLES);
  return bars(
    'Variable',
    shown.map((j) => names[j]),
    'Importance',
    gather(importance, shown),
  );
}

function importanceViews({ inputs: { x }, model, values: { importance, path } }: KldaFit): DraftViews {
  const heading = {
    id: 'importance',
    title: 'Importance of the variables',
    note: "The norm of a variable's coefficients; 0 when it is not selected.",
  };
  if (!path || path.lambda[0] === 0) return [plot(heading, importanceBars(x.names, importance))];
  const choices = path.lambda.map((lambda, step) => {
    const own = lambda === model.settled.lambda ? importance : row(path.importance, step);
    const name = formatNumber(lambda, 3);
    const note = `At λ = ${name}, ${own.filter(Boolean).length} of ${x.names.length} are selected.`;
    return { name, plot: plot({ ...heading, note }, importanceBars(x.names, own)) };
  });
  const curves = descendingOrder(importance)
    .slice(0, MAX_CURVES)
    .map((j): Series => ({
      name: x.names[j],
      mark: 'line',
      x: [...path.lambda],
      y: [...column(path.importance, j)],
    }));
  return [
    {
      kind: 'choice',
      ...heading,
      label: 'λ',
      slider: true,
      choices,
      initial: path.lambda.indexOf(model.settled.lambda),
    },
    plot(
      {
        id: 'importance-paths',
        title: 'Importance along the path',
        note: 'Of the variables that matter most at the chosen λ.',
      },
      {
        x: { label: 'Penalty λ', scale: 'log' },
        y: { label: 'Importance' },
        series: curves,
        guides: [{ axis: 'x', at: model.settled.lambda, label: 'Chosen' }],
      },
    ),
  ];
}

function tuningPlot({ options, model: { settled }, values: { tuning, path } }: KldaFit): View | null {
  if (!tuning || !path || path.lambda[0] === 0) return null;
  const own = range(0, tuning.loss.length).filter(
    (i) => tuning.kernel[i] === settled.kernel && tuning.priorRank[i] === settled.priorRank,
  );
  const series = [...new Set(tuning.gamma)].map((gamma): Series => {
    const points = own.filter((i) => tuning.gamma[i] === gamma);
    return {
      name: `γ = ${gamma}`,
      mark: 'line',
      x: points.map((i) => tuning.lambda[i]),
      y: points.map((i) => tuning.loss[i]),
    };
  });
  const label = {
    deviance: 'Held-out deviance',
    accuracy: 'Held-out rows wrong',
    hamming: 'Held-out labels wrong',
  }[options.criterion];
  return plot(
    {
      id: 'selection-plot',
      title: 'Choice of the penalties',
      note: 'With the chosen kernel and prior. Lower is better.',
    },
    {
      x: { label: 'Penalty λ', scale: 'log' },
      y: { label },
      series,
      guides: [{ axis: 'x', at: settled.lambda, label: 'Chosen' }],
    },
  );
}

function listings({ inputs: { x, y, xValid }, values }: KldaFit): View[] {
  const order = descendingOrder(values.importance);
  const ranked = (list?: Float64Array): number[] | undefined => list && order.map((j) => list[j]);
  return [
    table(
      { id: 'variables', title: 'Variables', detail: order.length > 30 },
      [{ label: 'Variable', values: order.map((j) => x.names[j]) }],
      [
        { label: 'Importance', values: ranked(values.importance) },
        {
          label: 'Folds that select it',
          values: xValid.names.length > 0 ? null : ranked(values.selectionFrequency),
          format: 'percent',
        },
      ],
    ),
    table(
      { id: 'cells', title: 'Combinations of labels', detail: values.cells.length > 32 },
      y.names.map((label, m) => ({ label, values: values.cells.map((cell) => cell[m]) })),
      [
        { label: 'Rows', values: values.counts, format: 'integer' },
        { label: 'Prior', values: values.prior },
      ],
    ),
  ];
}

export function kldaDashboard(fit: KldaFit): DashboardDraft {
  const {
    inputs: { y },
    model,
    values: { heldOut, scores },
  } = fit;
  const note =
    'The same rows chose the tuning, so the kernelized rule (KLDA) looks better here than it will on new ones.';
  return {
    summary: summaryOf(fit),
    figures: figuresOf(fit),
    views: [
      ...meanMaps(fit),
      ...importanceViews(fit),
      tuningPlot(fit),
      fisherPlot(y, responsesOf(y), () => scores),
      heldOut &&
        confusionMaps(
          { id: 'confusion', title: 'Confusion matrix', note: 'Of held-out rows.' },
          y.names,
          model.levels,
          heldOut[0],
        ),
      heldOut &&
        accuracyTable({ id: 'accuracy', title: 'Accuracy on held-out rows', note }, y.names, heldOut),
      ...listings(fit),
    ],
    methodsParagraph: methodsParagraph(fit),
  };
}

function likeliestCells({ inputs: { y }, model }: KldaFit, { x }: KldaInputs): View | null {
  if (!listsAllCells(model)) return null;
  const cells = reportedCells(model);
  const joint = jointProbabilities(model, x.matrix);
  const rows = x.rowNumbers.map((number) => `Row ${number}`);
  return plotForEach({ id: 'new-cells', title: 'Likeliest combinations' }, 'New row', rows, (i) => {
    const best = descendingOrder(row(joint, i)).slice(0, LIKELIEST_CELLS);
    const names = best.map((cell) => cellName(model.levels, cells[cell]));
    return inPercent(bars(y.names.join(':'), names, 'Probability', gather(row(joint, i), best)));
  });
}

export function assessKlda(fit: KldaFit, fresh: KldaInputs): Assessment {
  const {
    inputs: { x, y },
    model,
  } = fit;
  const posterior = () => posteriorOf(model, model.prior, fresh.x.matrix);
  const listing = (marginals: Matrix[]): View =>
    marginalTable(y.names, model.levels, marginals, fresh.x.rowNumbers);
  if (fresh.y.matrix.cols === 0) {
    return { views: () => [likeliestCells(fit, fresh), listing(posterior().marginals)] };
  }
  const { best, marginals } = posterior();
  const truth = newResponses(fresh.y, model.levels);
  const predictions = { KLDA: best, ...ldaPredictions(x.matrix, responsesOf(y), fresh.x.matrix) };
  const test = Object.entries(predictions).map(([name, cells]) => accuracyOf(name, truth, cells));
  return {
    values: { test },
    views: () => [
      likeliestCells(fit, fresh),
      ...newRowViews(y.names, truth, test, marginals),
      listing(marginals),
    ],
  };
}
