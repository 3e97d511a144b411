import type { EChartsOption } from 'echarts';
import type { ChartView, PlotView } from '../views.ts';
import { axisOption, equalBounds, heightOfNames } from './axes.ts';
import { colorBounds, heatmapOption } from './heatmap.ts';
import { iconOf } from './marks.ts';
import { onNumericAxis } from './numeric-axis.ts';
import { isListed } from './points.ts';
import { withSafeText } from './safe-text.ts';
import { guideOptions, seriesOptions } from './series.ts';
import { tagOptions } from './tags.ts';
import type { ChartFrame, ChartTheme } from './theme.ts';
import { thinnedMap, thinnedPlot } from './thin.ts';
import { plotTooltip } from './tooltip.ts';

function plotOption(plot: PlotView, frame: ChartFrame): EChartsOption {
  const { theme, width, height } = frame;
  const em = theme.fontSize;
  const title = plot.legend === undefined ? [] : [{ name: `${plot.legend}:`, icon: 'none' }];
  const listed = [
    ...title,
    ...plot.series.flatMap((series, index) =>
      isListed(series) ? { name: series.name, icon: iconOf(plot, index) } : [],
    ),
  ];
  const legendWidth = listed.reduce((total, { name }) => total + (0.56 * name.length + 2.6) * em, 0);
  const legendHeight = listed.length > 1 ? 1.9 * em * Math.ceil(legendWidth / (width - em)) : 0;
  const labelledGuide = plot.guides?.some(({ label }) => label !== undefined) ?? false;
  const margins = {
    left: 5 * em,
    right: 1.6 * em,
    top: legendHeight + (labelledGuide ? 1.8 : 1) * em,
    bottom: 3.8 * em,
  };
  const area = { width: width - margins.left - margins.right, height: height - margins.top - margins.bottom };
  const bounds = plot.zoom ?? (plot.equalScales ? equalBounds(plot, area.width, area.height) : undefined);

  return {
    animation: false,
    textStyle: { fontFamily: theme.fontFamily },
    // The margins grow by themselves where labels need more room, unless that would spoil equal scales.
    grid: {
      ...margins,
      outerBoundsMode: plot.equalScales ? 'none' : 'auto',
      outerBounds: { left: 2, right: 2, top: 0, bottom: 2 },
    },
    legend: {
      show: listed.length > 1,
      top: 0,
      right: em,
      padding: 2,
      itemWidth: em,
      itemHeight: 0.7 * em,
      itemGap: em,
      textStyle: { color: theme.text, fontSize: em },
      inactiveColor: theme.axis,
      // A hidden series could still be selected, and its labels would stay.
      selectedMode: !plot.series.some(({ rows }) => rows),
      data: listed,
    },
    tooltip: plotTooltip(plot, theme),
    xAxis: axisOption(plot.x, theme, area.width, bounds?.x),
    yAxis: axisOption(plot.y, theme, area.height, bounds?.y, 'y'),
    series: [
      ...plot.series.flatMap((_, index) => seriesOptions(plot, index, frame)),
      ...guideOptions(plot, frame),
      ...tagOptions(plot, frame),
      // The legend lists only names that a series has.
      ...title.map(({ name }) => ({ type: 'scatter', name, data: [] })),
    ],
  } as EChartsOption;
}

/** Up to this many named rows of a map each get room for their names. */
const MAX_NAMED_ROWS = 30;

/** On screen, in pixels. Names along either axis get room of their own, so that the plot area keeps its size. */
export function usualHeight(chart: ChartView, width: number, theme: ChartTheme): number {
  const [em, rows] = [theme.fontSize, chart.y.categories ?? []];
  const areNamed = rows.length <= MAX_NAMED_ROWS && rows.some((name) => Number.isNaN(Number(name)));
  const least = Math.max(
    chart.equalScales ? 380 : !chart.wide && width > 680 ? 320 : 260,
    areNamed ? (1.35 * rows.length + 6) * em : 0,
  );
  const margins = (chart.kind === 'heatmap' ? 12 : 6.6) * em;
  return Math.round(
    least + (width > margins ? heightOfNames(chart.x.categories ?? [], width - margins, theme) : 0),
  );
}

/** The one description of a chart, for the screen and for the PDF. */
export function chartOption(chart: ChartView, frame: ChartFrame): EChartsOption {
  switch (chart.kind) {
    case 'heatmap':
      return heatmapOption(withSafeText(thinnedMap(chart, colorBounds(chart))), frame);
    case 'plot':
      return plotOption(withSafeText(thinnedPlot(onNumericAxis(chart), frame.width, frame.height)), frame);
  }
}
