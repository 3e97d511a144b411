import type { Content } from 'pdfmake/interfaces.js';
import type { ArrayView, ChartView, ChoiceView } from '../../src-shared/views.ts';
import { FONT, TEXT_WIDTH } from './pdf-style.ts';
import { printedPlots } from './printed-views.ts';
import { printedSvg } from './printed-svg.ts';

const GAP = 16;
const HALF_WIDTH = (TEXT_WIDTH - GAP) / 2;
const PLOT_HEIGHT = 158;
/** Charts are laid out at screen size and shrunk, so that their proportions are those on screen. */
const SHRINK = 0.64;

function figure(plot: ChartView, width: number): Content {
  const height = plot.equalScales ? 1.4 * PLOT_HEIGHT : PLOT_HEIGHT;
  return {
    stack: [
      { text: plot.title, style: 'heading' },
      { svg: printedSvg(plot, width / SHRINK, height / SHRINK, FONT), width, font: FONT },
      { text: plot.note ?? '', style: 'note', margin: [0, 2, 0, 0] },
    ],
  };
}

/** Two to a row, but for wide ones; a lone half waits for the next half. */
export function pdfPlots(views: readonly (ChartView | ChoiceView | ArrayView)[]): Content[] {
  const rows: ChartView[][] = [];
  for (const plot of views.flatMap(printedPlots)) {
    const open = plot.wide ? undefined : rows.find((row) => row.length === 1 && !row[0].wide);
    if (open) open.push(plot);
    else rows.push([plot]);
  }
  return rows.map((row) => ({
    columns: row.map((plot) => {
      const width = plot.wide ? TEXT_WIDTH : HALF_WIDTH;
      return { width, stack: [figure(plot, width)] };
    }),
    columnGap: GAP,
    unbreakable: true,
    margin: [0, 0, 0, 14],
  }));
}
