import { formatNumber } from '../../../src-shared/format.ts';
import type { PlotView, View } from '../../../src-shared/views.ts';
import { formatCount } from '../../../src-shared/wording.ts';
import type { DashboardDraft, DraftViews } from '../../definition/define-method.ts';
import { type Matrix, matrixOf } from '../../linalg/matrix.ts';
import { range } from '../../linalg/vector.ts';
import { modeLoadingsTable } from '../../views/arrays.ts';
import { type Heading, plot } from '../../views/choice.ts';
import { heatmap } from '../../views/heatmap.ts';
import { tracePlot } from '../../views/paths.ts';
import { diagonalLine } from '../../views/row-plots.ts';
import { table } from '../../views/tables.ts';
import { coefficientMaps, componentViews, modesOf } from './coefficient-views.ts';
import { imagePairs } from './image-pairs.ts';
import { predictWith } from './problem.ts';
import { criterionOf } from './selection.ts';
import { figuresOf, methodsParagraph, summaryOf, type TensorFit } from './wording.ts';

const MAX_POINTS = 10_000;

/** Every cell of every row, or an even sample of them. */
export function agreementPlot(
  heading: Heading,
  observed: Matrix,
  predicted: Matrix,
  label: string,
): PlotView {
  const count = observed.data.length;
  const shown = Math.min(count, MAX_POINTS);
  // Steps of the golden ratio share no period with the shape of an observation.
  const cells = range(0, shown).map((k) =>
    shown < count ? Math.floor(((k * 0.6180339887498949) % 1) * count) : k,
  );
  const [x, y] = [observed, predicted].map(({ data }) => cells.map((cell) => data[cell]));
  const cut = shown < count ? ` ${formatCount(shown)} of the ${formatCount(count)} cells are drawn.` : '';
  return plot(
    { ...heading, note: `${heading.note ?? ''}${cut}` },
    {
      x: { label: 'Observed' },
      y: { label },
      series: [{ name: 'Cells', mark: 'points', x, y }, diagonalLine(x)],
    },
  );
}

function selectionMap({ model, values: { selection, fullRank = [] } }: TensorFit): View | null {
  if (!selection) return null;
  const all = [...selection, ...fullRank];
  const ranks = [...new Set(all.map(({ rank }) => rank))];
  const lambdas = [...new Set(all.map(({ lambda }) => lambda))].sort((a, b) => a - b);
  // At rank 0 the penalty does not matter.
  const grid = matrixOf(ranks.length, lambdas.length, (i, j) => {
    const found = all.find(({ rank, lambda }) => rank === ranks[i] && (rank === 0 || lambda === lambdas[j]));
    return found ? criterionOf(found) : NaN;
  });
  const valueLabel = selection[0].dic === undefined ? 'Held-out squared error' : 'DIC';
  const lowest = Math.min(...all.map(criterionOf));
  const highest = Math.max(...selection.map(criterionOf));
  const row = ranks.indexOf(model.rank);
  const note = `${valueLabel}; lower is better, and the choice is outlined.${fullRank.length > 0 ? ' "full" is for comparison only.' : ''}`;
  return heatmap({ id: 'selection-plot', title: 'Choice of rank and penalty', note }, grid, {
    rows: { name: 'Rank R', labels: ranks.map(String) },
    columns: { name: 'Penalty λ', labels: lambdas.map((lambda) => formatNumber(lambda, 3)) },
    valueLabel,
    scale: 'sequential',
    wide: lambdas.length > 4,
    bounds: highest > lowest ? [lowest, highest] : undefined,
    marked: row < 0 ? undefined : { row, column: lambdas.indexOf(model.lambda) },
  });
}

function traces({ values: { trace, posterior } }: TensorFit): DraftViews {
  const note = 'A chain that has converged looks like noise around one level.';
  return [
    trace.length > 1 &&
      tracePlot(
        { id: 'objective', title: 'Objective', note: 'Of the best start, after tempering.' },
        'Sweep',
        'Objective',
        trace,
      ),
    posterior &&
      tracePlot({ id: 'trace-sigma2', title: 'Trace of σ²', note }, 'Draw', 'σ²', posterior.traces.sigma2),
    posterior &&
      tracePlot(
        { id: 'trace-norm', title: 'Trace of ‖B‖²', note },
        'Draw',
        '‖B‖²',
        posterior.traces.squaredNorm,
      ),
  ];
}

function tables(fit: TensorFit): DraftViews {
  const { weights = [], xFactors = [], yFactors = [], startObjectives, posterior } = fit.values;
  const diagnostics = posterior?.diagnostics;
  return [
    weights.length > 0 &&
      table(
        {
          id: 'weights',
          title: 'Components',
          note: 'A weight is the size of its component. Components need not be orthogonal.',
        },
        [{ label: 'Component', values: range(1, weights.length + 1), format: 'integer' }],
        [{ label: 'Weight', values: weights }],
      ),
    diagnostics &&
      table(
        {
          id: 'convergence',
          title: 'Convergence of the sampler',
          note: 'Look for effective sizes above 100 and R-hat below 1.05.',
        },
        [{ label: 'Quantity', values: diagnostics.map(({ name }) => name) }],
        [
          { label: 'Effective size', values: diagnostics.map(({ ess }) => ess), format: 'integer' },
          { label: 'Split R-hat', values: diagnostics.map(({ rHat }) => rHat) },
        ],
      ),
    startObjectives.length > 0 &&
      table(
        {
          id: 'starts',
          title: 'Random starts',
          note: 'Starts that end apart have met different local minima.',
          detail: true,
        },
        [{ label: 'Start', values: range(1, startObjectives.length + 1), format: 'integer' }],
        [{ label: 'Objective', values: startObjectives }],
      ),
    modeLoadingsTable(
      { id: 'loadings', title: 'Loading table' },
      modesOf(fit),
      [...xFactors, ...yFactors],
      'Component',
    ),
  ];
}

export function tensorDashboard(fit: TensorFit): DashboardDraft {
  const {
    inputs: { x, y },
    model,
  } = fit;
  const heading = {
    id: 'fitted',
    title: 'Fitted against observed',
    note: 'Of the training rows, and so optimistic.',
  };
  const [xPatterns, yPatterns, ...loadings] = componentViews(fit);
  const fitted = predictWith(model.cp, model, x.matrix);
  return {
    summary: summaryOf(fit),
    figures: figuresOf(fit),
    views: [
      imagePairs(
        { ...heading, id: 'fitted-images', title: 'Observed and fitted arrays' },
        y,
        fitted,
        'Fitted',
      ),
      xPatterns,
      yPatterns,
      selectionMap(fit),
      ...coefficientMaps(fit),
      agreementPlot(heading, y.matrix, fitted, 'Fitted'),
      ...loadings,
      ...traces(fit),
      ...tables(fit),
    ],
    methodsParagraph: methodsParagraph(fit),
  };
}
