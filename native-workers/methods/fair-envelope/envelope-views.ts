// The four parts of the predictors, and how their dimensions were chosen.
import type { View } from '../../../src-shared/views.ts';
import { listed } from '../../../src-shared/wording.ts';
import type { Variables } from '../../definition/variables.ts';
import { rowDots } from '../../linalg/elementwise.ts';
import { joinColumns, type Matrix } from '../../linalg/matrix.ts';
import { descendingOrder } from '../../linalg/vector.ts';
import { criteriaPlot, type SelectionPath } from '../../models/envelope/index.ts';
import { countingLabels, numbered } from '../../views/cells.ts';
import { plot } from '../../views/choice.ts';
import { heatmap } from '../../views/heatmap.ts';
import { columnsOf, table } from '../../views/tables.ts';
import { bars } from '../../views/variable-plots.ts';
import { PARTS } from './decomposition.ts';
import type { FairEnvelopeValues } from './fit-envelope.ts';
import type { FairEnvelopeOptions } from './options.ts';

export const PART_NAMES = {
  shared: 'Shared',
  predictive: 'Predictive',
  sensitive: 'Sensitive',
  residual: 'Residual',
  decorrelated: 'Decorrelated',
};

export function partsTable({ dimensions, varianceShares }: FairEnvelopeValues): View {
  const share = (label: string, key: 'ofX' | 'rSquared' | 'bySensitive') =>
    ({ label, values: PARTS.map((part) => varianceShares[part][key]), format: 'percent' }) as const;
  return table(
    {
      id: 'parts',
      title: 'The four parts of the predictors',
      note: 'Only the shared part is penalised. The shares are of the predictors’ variance (x), of the response’s variance (y), and of the part’s own variance that the sensitive attributes (s) explain.',
    },
    [
      { label: 'Part', values: PARTS.map((part) => PART_NAMES[part]) },
      { label: 'Proxy', values: ['Yes', 'No', 'Yes', 'No'] },
      { label: 'Predicts', values: ['Yes', 'Yes', 'No', 'No'] },
    ],
    [
      { label: 'Dimension', values: PARTS.map((part) => dimensions[part]), format: 'integer' },
      share('Share of x', 'ofX'),
      share('R² for y', 'rSquared'),
      share('Due to s', 'bySensitive'),
    ],
  );
}

/** Names the predictors that lie at least half as far within the shared part as the furthest does. */
export function proxySentence(x: Variables, { bases, dimensions }: FairEnvelopeValues): string {
  if (dimensions.shared === 0) return 'No predictive direction is taken to be a proxy.';
  const shared = bases.shared as Matrix;
  const sizes = rowDots(shared, shared).map(Math.sqrt);
  const order = descendingOrder(sizes);
  const names = order.filter((j) => sizes[j] >= sizes[order[0]] / 2).map((j) => x.names[j]);
  return `${dimensions.shared > 1 ? `The ${dimensions.shared} proxy directions load` : 'The one proxy direction loads'} most on ${listed(names, 4)}.`;
}

export function partLoadings(x: Variables, { bases, dimensions }: FairEnvelopeValues): View[] {
  const shown = PARTS.filter((part) => part !== 'residual' && dimensions[part] > 0);
  if (shown.length === 0) return [];
  const loadings = joinColumns(...shown.map((part) => bases[part] as Matrix));
  const labels = shown.flatMap((part) => numbered(PART_NAMES[part], dimensions[part]));
  const note = 'A predictor with a large shared or sensitive loading acts as a proxy for the attributes.';
  return [
    heatmap({ id: 'loadings-map', title: 'Loadings of the parts', note }, loadings, {
      rows: { name: 'Predictor', labels: x.names },
      columns: { name: 'Direction', labels },
      valueLabel: 'Loading',
      scale: 'diverging',
    }),
    table(
      { id: 'loadings', title: 'Loading table', detail: true },
      [{ label: 'Predictor', values: x.names }],
      columnsOf(loadings, labels),
    ),
  ];
}

export function cosinePlot(cosines: Float64Array, tolerance: number): View {
  const note =
    'Near 1 a direction is shared, near 0 it is purely predictive. Between the lines at ε and 1 − ε it is split.';
  return plot(
    { id: 'cosines', title: 'Angles between the envelopes', note },
    {
      ...bars(
        'Direction of the predictive envelope',
        countingLabels(cosines.length),
        'Squared cosine',
        cosines,
      ),
      guides: [
        { axis: 'y', at: tolerance, label: 'ε' },
        { axis: 'y', at: 1 - tolerance },
      ],
    },
  );
}

export function choicePlot(
  symbol: 'm' | 'u',
  path: SelectionPath,
  chosen: number,
  { select }: FairEnvelopeOptions,
): View {
  const base = criteriaPlot(path, chosen, select);
  return {
    ...base,
    id: `selection-${symbol}`,
    title: `Choice of the ${symbol === 'm' ? 'sensitive' : 'predictive'} dimension`,
    x: { ...base.x, label: `Dimension ${symbol}` },
    guides: [{ axis: 'x', at: chosen, label: `${symbol} = ${chosen}` }],
  };
}
