import type { EChartsOption } from 'echarts';
import { SVGRenderer } from 'echarts/renderers';
import type { Content } from 'pdfmake/interfaces.js';
import { sliceCount, slicedModes, sliceOf } from '../../src-shared/array-slices.ts';
import { type Bounds, dataBounds } from '../../src-shared/charts/axes.ts';
import { colorBounds } from '../../src-shared/charts/heatmap.ts';
import { init, use } from '../../src-shared/charts/library.ts';
import { chartOption } from '../../src-shared/charts/option.ts';
import { type ChartFrame, LIGHT_CHART } from '../../src-shared/charts/theme.ts';
import type { ArrayView, ChartView, ChoiceView } from '../../src-shared/views.ts';
import { formatCount } from '../../src-shared/wording.ts';
import { rasterSeries } from './pdf-raster.ts';
import { FONT, TEXT_WIDTH } from './pdf-style.ts';

use(SVGRenderer);

const GAP = 16;
const HALF_WIDTH = (TEXT_WIDTH - GAP) / 2;
const PLOT_HEIGHT = 158;
/** Charts are laid out at screen size and shrunk, so that their proportions are those on screen. */
const SHRINK = 0.64;
/** Of a plot with a picker, this many choices are printed. */
const MOST_CHOICES = 4;
/** Each point is a path of its own in a PDF. */
const MOST_POINTS = 2500;

/** A heat map with more cells than this is printed as an image. */
const MOST_CELLS = 1000;

function printOption(plot: ChartView, frame: ChartFrame): EChartsOption {
  if (plot.kind === 'plot' || plot.x.categories.length * plot.y.categories.length <= MOST_CELLS)
    return chartOption(plot, frame);
  const option = chartOption({ ...plot, bounds: [...colorBounds(plot)], values: [] }, frame);
  return { ...option, series: [...[option.series ?? []].flat(), rasterSeries(plot, frame.theme)] };
}

export function plotToSvg(plot: ChartView, width: number, height: number): string {
  const chart = init(null, null, { renderer: 'svg', ssr: true, width, height });
  try {
    chart.setOption(printOption(plot, { theme: { ...LIGHT_CHART, fontFamily: FONT }, width, height }));
    // The style sheet holds only hover effects, some of them invalid.
    return chart
      .renderToSVGString({ useViewBox: true })
      .replace(/<style.*<\/style>/s, '')
      .replace('<image ', '<image preserveAspectRatio="none" ');
  } finally {
    chart.dispose();
  }
}

/** Keeps one point of those that fall on the same spot of the page, so that outliers are never dropped. */
function withoutOverprinting(plot: ChartView): ChartView {
  if (plot.kind !== 'plot') return plot;
  const [x, y] = [dataBounds(plot, 'x'), dataBounds(plot, 'y')];
  const spot = (value: number, [low, high]: Bounds): number =>
    Math.round((120 * (value - low)) / (high - low || 1));
  const series = plot.series.map((one) => {
    if (one.mark !== 'points' || one.x.length <= MOST_POINTS || one.lower) return one;
    const kept = [...new Map(one.x.map((at, i) => [`${spot(at, x)} ${spot(one.y[i] ?? 0, y)}`, i])).values()];
    return { ...one, x: kept.map((i) => one.x[i]), y: kept.map((i) => one.y[i]), labels: undefined };
  });
  return { ...plot, series };
}

function figure(plot: ChartView, width: number): Content {
  const height = plot.equalScales ? 1.4 * PLOT_HEIGHT : PLOT_HEIGHT;
  return {
    stack: [
      { text: plot.title, style: 'heading' },
      { svg: plotToSvg(withoutOverprinting(plot), width / SHRINK, height / SHRINK), width, font: FONT },
      { text: plot.note ?? '', style: 'note', margin: [0, 2, 0, 0] },
    ],
  };
}

/** The slices of one short mode are all printed, like the choices of a short picker. */
function printedSlices(view: ArrayView): ChartView[] {
  const [sliced, count] = [slicedModes(view), sliceCount(view)];
  const all = sliced.length === 1 && count < MOST_CHOICES;
  const shown = all
    ? view.modes[sliced[0]].categories.map((_, at) => view.initial.with(sliced[0], at))
    : [view.initial];
  const rest = shown.length < count && `This is one of ${formatCount(count)} slices; the CSV export has all.`;
  return shown.map((positions, index) => ({
    ...sliceOf(view, positions),
    note: [index === 0 && view.note, rest].filter(Boolean).join(' '),
  }));
}

function printedPlots(view: ChartView | ChoiceView | ArrayView): ChartView[] {
  if (view.kind === 'array') return printedSlices(view);
  if (view.kind !== 'choice') return [view];
  const { choices, slider, initial = 0 } = view;
  const shown = slider || choices.length > MOST_CHOICES ? [choices[initial] ?? choices[0]] : choices;
  const rest =
    shown.length < choices.length && `This is one of ${formatCount(choices.length)}; the CSV export has all.`;
  return shown.map(({ plot }, index) => ({
    ...plot,
    note: [plot.note, index === 0 && view.note, rest].filter(Boolean).join(' '),
  }));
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
