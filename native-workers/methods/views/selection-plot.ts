import type { PlotView } from '../../../src-shared/views.ts';
import { finiteList } from './cells.ts';
import { plot } from './choice.ts';

export interface Curve {
  readonly name: string;
  readonly dimensions: ArrayLike<number>;
  readonly values: ArrayLike<number | null>;
}

/** Criteria against the dimension, with the choice marked. */
export function selectionPlot(settings: {
  yLabel: string;
  symbol: string;
  chosen: number;
  curves: readonly Curve[];
  note?: string;
}): PlotView {
  const { yLabel, symbol, chosen, curves, note = 'Lower is better.' } = settings;
  return plot(
    { id: 'selection-plot', title: 'Choice of dimension', note },
    {
      x: { label: `Dimension ${symbol}`, scale: 'integer' },
      y: { label: yLabel },
      series: curves.map(({ name, dimensions, values }) => ({
        name,
        mark: 'line-points',
        x: Array.from(dimensions),
        y: finiteList(values),
      })),
      guides: [{ axis: 'x', at: chosen, label: `${symbol} = ${chosen}` }],
    },
  );
}
