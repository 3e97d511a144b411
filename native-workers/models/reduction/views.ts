// The views that every reduction has: scree, loadings, scores and the bootstrap.
import { formatNumber } from '../../../src-shared/format.ts';
import type { KeyFigure, PlotView, TableView, View } from '../../../src-shared/views.ts';
import { formatCount, quotedList } from '../../../src-shared/wording.ts';
import type { Variables } from '../../definition/variables.ts';
import { scaleRows } from '../../linalg/elementwise.ts';
import { column, type Matrix } from '../../linalg/matrix.ts';
import { descendingOrder, range } from '../../linalg/vector.ts';
import { finiteList, numbered } from '../../views/cells.ts';
import { plot } from '../../views/choice.ts';
import { columnsOf, rowTable, table } from '../../views/tables.ts';
import { loadingsPlot } from '../../views/variable-plots.ts';
import type { Projection } from './basis.ts';
import { deviationsOf } from './principal-components.ts';
import type { Stability } from './stability.ts';

const MAX_EIGENVALUES = 20;
/** A longer table of variables is folded away. */
const MAX_LISTED = 40;

export function screePlot(eigenvalues: Float64Array, d: number, most = MAX_EIGENVALUES): PlotView {
  const label = 'Eigenvalue';
  const shown = eigenvalues.slice(0, Math.max(most, d + 1));
  const lead =
    eigenvalues.length > d
      ? 'Directions that matter stand out before the curve levels off.'
      : 'The strength of each direction.';
  const cut =
    shown.length < eigenvalues.length
      ? ` The first ${shown.length} of ${formatCount(eigenvalues.length)} are drawn.`
      : '';
  return plot(
    {
      id: 'scree',
      title: 'Scree plot',
      note: `${lead}${cut}`,
    },
    {
      x: { label: 'Direction', scale: 'integer' },
      y: { label, includeZero: true },
      series: [{ name: label, mark: 'line-points', x: range(1, shown.length + 1), y: finiteList(shown) }],
      guides: d > 0 ? [{ axis: 'x', at: d, label: `d = ${d}` }] : [],
    },
  );
}

/** The basis, with each row multiplied by its predictor's standard deviation. */
function standardizedLoadings(x: Variables, { basis, center }: Projection): Matrix {
  return scaleRows(basis, deviationsOf(x.matrix, center));
}

/** A plot and a table of the loadings; null when there are no directions. */
export function loadingViews(
  x: Variables,
  projection: Projection,
): { plot: PlotView; table: TableView } | null {
  const { basis } = projection;
  if (basis.cols === 0) return null;
  const names = numbered('Direction', basis.cols);
  const standardized = standardizedLoadings(x, projection);
  const plotHeading = {
    id: 'loadings-plot',
    title: 'Loadings',
    note: "Multiplied by each predictor's standard deviation, so that predictors in different units can be compared.",
  };
  const tableHeading = {
    id: 'loadings',
    title: 'Loading table',
    note: 'A score is the sum of the centred predictors times a direction. Only the span of the directions is identified.',
    detail: basis.rows > MAX_LISTED,
  };
  const scaledNames = names.map((name) => `${name} × SD`);
  return {
    plot: loadingsPlot(plotHeading, 'Predictor', x.names, standardized, names),
    table: table(
      tableHeading,
      [{ label: 'Predictor', values: x.names }],
      [...columnsOf(basis, names), ...columnsOf(standardized, scaledNames)],
    ),
  };
}

/** Every fitted row. The application exports this table, by its id, as a new dataset. */
export function scoresTable(scores: Matrix, rowNumbers: readonly number[]): TableView {
  return rowTable(
    {
      id: 'scores',
      title: 'Scores',
      note: 'The centred predictors of each row, times the directions.',
    },
    rowNumbers,
    columnsOf(scores, numbered('Direction', scores.cols)),
  );
}

/** Names the predictors whose standardised loading is at least half the largest, on each of the first two directions. */
export function leadingPredictorsSentence(x: Variables, projection: Projection): string {
  const d = projection.basis.cols;
  if (d === 0) return '';
  const loadings = standardizedLoadings(x, projection);
  const leading = (k: number): string => {
    const sizes = column(loadings, k).map(Math.abs);
    const order = descendingOrder(sizes);
    return quotedList(
      order.filter((j) => sizes[j] >= sizes[order[0]] / 2).map((j) => x.names[j]),
      4,
    );
  };
  return d === 1
    ? `The direction rests most on ${leading(0)}.`
    : `The first direction rests most on ${leading(0)}, and the second on ${leading(1)}.`;
}

export function stabilityFigures(stability: Stability | undefined): KeyFigure[] {
  if (!stability) return [];
  const note = `95% are below ${formatNumber(stability.distance95, 3)}; 0 is the same span, 1 an orthogonal one`;
  return [{ label: 'Mean bootstrap distance', value: formatNumber(stability.meanDistance, 3), note }];
}

export function stabilityViews(names: readonly string[], stability: Stability | undefined): View[] {
  if (!stability) return [];
  const { projection, lower, upper } = stability;
  const note =
    "The diagonal of the projection on the subspace, in the predictors' own units, with 95% percentile intervals.";
  const crowded = names.length > MAX_LISTED;
  return [
    plot(
      { id: 'bootstrap-plot', title: 'Share of each predictor', note },
      {
        x: { label: 'Predictor', categories: [...names] },
        y: { label: 'Projection', includeZero: true },
        series: [
          {
            name: 'Estimate',
            mark: crowded ? 'line' : 'points',
            x: range(0, names.length),
            y: finiteList(projection),
            lower: finiteList(lower),
            upper: finiteList(upper),
          },
        ],
        wide: names.length > 12,
      },
    ),
    table(
      { id: 'bootstrap', title: 'Bootstrap intervals', note, detail: crowded },
      [{ label: 'Predictor', values: names }],
      [
        { label: 'Projection', values: projection },
        { label: '2.5%', values: lower },
        { label: '97.5%', values: upper },
      ],
    ),
  ];
}

export function stabilitySentence(stability: Stability | undefined): string {
  return stability
    ? `The subspace was refitted, at the same dimension, to ${formatCount(stability.resamples)} bootstrap resamples of the rows.`
    : '';
}
