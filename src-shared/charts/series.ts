import type { CustomSeriesOption, SeriesOption } from 'echarts';
import type { PlotView, Series } from '../views.ts';
import { type Bounds, dataBounds } from './axes.ts';
import { colorOf, strokeOf, symbolOf } from './marks.ts';
import { curveAt, isOfRows } from './points.ts';
import type { ChartFrame } from './theme.ts';

/** Past this many points, they are drawn in one batch. */
const MANY_POINTS = 1500;

/** Marks shrink and fade as they multiply, so that their density shows. Groups keep marks whose shapes can be told apart. */
function pointStyle(count: number, fontSize: number, shaped: boolean): { size: number; opacity: number } {
  if (count <= 30) return { size: 0.62 * fontSize, opacity: 0.95 };
  return count <= 500
    ? { size: 0.52 * fontSize, opacity: 0.7 }
    : { size: (shaped ? 0.4 : 0.3) * fontSize, opacity: shaped ? 0.6 : 0.45 };
}

function intervalsOf({ x, lower = [], upper = [] }: Series): number[][] {
  return x.flatMap((at, i) => {
    const low = lower[i] ?? null;
    const high = upper[i] ?? null;
    return low === null || high === null ? [] : [[at, low, high]];
  });
}

function whiskers(
  series: Series,
  color: string,
  shift: number,
  stroke: { lineWidth: number; opacity: number },
): CustomSeriesOption {
  return {
    type: 'custom',
    name: series.name,
    silent: true,
    clip: true,
    encode: { x: 0, y: [1, 2] },
    data: intervalsOf(series),
    renderItem(_params, api) {
      const [from, to] = [1, 2].map((end) => api.coord([api.value(0), api.value(end)]));
      const shape = { x1: from[0] + shift, y1: from[1], x2: to[0] + shift, y2: to[1] };
      return { type: 'line', shape, style: { stroke: color, ...stroke } };
    },
  };
}

/** Bands that are all filled would blend, so those of a later series are only outlined. */
function band(series: Series, color: string, isFilled: boolean): CustomSeriesOption {
  const intervals = intervalsOf(series);
  return {
    type: 'custom',
    name: series.name,
    silent: true,
    z: 1,
    clip: true,
    encode: { x: 0, y: [1, 2] },
    data: intervals,
    renderItem({ dataIndex }, api) {
      if (dataIndex > 0) return null;
      const edge = (end: number): number[][] =>
        intervals.map((interval) => api.coord([interval[0], interval[end]]));
      if (!isFilled) {
        const style = { stroke: color, fill: 'none', lineWidth: 1, lineDash: [3, 3] };
        return {
          type: 'group',
          children: [1, 2].map((end) => ({ type: 'polyline', shape: { points: edge(end) }, style })),
        };
      }
      return {
        type: 'polygon',
        shape: { points: [...edge(1), ...edge(2).reverse()] },
        style: { fill: color, opacity: 0.18 },
      };
    },
  };
}

/** One line for each row, broken at its gaps. The data are only the corners, which stretch the axes. */
function curves(plot: PlotView, series: Series, color: string): CustomSeriesOption {
  const [x, y]: Bounds[] = (['x', 'y'] as const).map((axis) =>
    dataBounds({ ...plot, series: [series] }, axis),
  );
  const count = series.y.length / series.x.length;
  const total = plot.series.reduce((sum, { rows = [] }) => sum + rows.length, 0);
  const style = {
    stroke: color,
    fill: 'none',
    lineWidth: 1,
    opacity: Math.max(Math.min(5 / Math.sqrt(total), 0.9), 0.3),
  };
  return {
    type: 'custom',
    name: series.name,
    color,
    silent: true,
    clip: true,
    encode: { x: 0, y: 1 },
    data: [
      [x[0], y[0]],
      [x[1], y[1]],
    ],
    renderItem({ dataIndex }, api) {
      if (dataIndex > 0) return null;
      const across = series.x.map((at) => api.coord([at, y[0]])[0]);
      const [bottom, top] = y.map((end) => api.coord([x[0], end])[1]);
      const scale = (top - bottom) / (y[1] - y[0]) || 0;
      const pieces: number[][][] = [];
      for (let i = 0; i < count; i++) {
        pieces.push([]);
        curveAt(series, i).forEach((value, j) => {
          if (value === null) pieces.push([]);
          else pieces[pieces.length - 1].push([across[j], bottom + (value - y[0]) * scale]);
        });
      }
      const children = pieces
        .filter(({ length }) => length > 1)
        .map((points) => ({ type: 'polyline' as const, shape: { points }, style }));
      return { type: 'group', children };
    },
  };
}

const peersOf = (plot: PlotView, series: Series): Series[] =>
  plot.series.filter(({ mark, x }) => mark === 'points' && x[0] === series.x[0]);

function sidewaysStep(plot: PlotView, series: Series, { width, theme }: ChartFrame): number {
  const places = (plot.x.categories ?? series.x).length * peersOf(plot, series).length;
  return Math.min(1.2 * theme.fontSize, (0.6 * width) / places);
}

/** On a categorical axis, series of points that share their categories stand side by side instead of on top of each other. */
function sidewaysShift(plot: PlotView, series: Series, frame: ChartFrame): number {
  if (!plot.x.categories || isOfRows(series)) return 0;
  const peers = peersOf(plot, series);
  return (peers.indexOf(series) - (peers.length - 1) / 2) * sidewaysStep(plot, series, frame);
}

/** The first is the series itself, with the id `data-<index>`; any others draw its intervals. */
export function seriesOptions(plot: PlotView, index: number, frame: ChartFrame): SeriesOption[] {
  const { theme } = frame;
  const series = plot.series[index];
  const color = colorOf(plot, index, theme);
  if (series.mark === 'curves') return [curves(plot, series, color)];
  const data = series.x.map((x, i) => [x, series.y[i] ?? '-']);
  const common = { id: `data-${index}`, name: series.name, color, data };
  const intervals = series.lower ? [series] : [];
  if (series.inner) intervals.push({ ...series, lower: series.inner.lower, upper: series.inner.upper });
  switch (series.mark) {
    case 'reference':
      return [
        {
          ...common,
          type: 'line',
          silent: true,
          symbol: 'none',
          lineStyle: { color: theme.muted, type: 'dashed', width: 1 },
        },
      ];
    case 'ellipse':
      return [
        { ...common, type: 'line', silent: true, symbol: 'none', lineStyle: { width: 1, opacity: 0.8 } },
      ];
    case 'bars':
      return [{ ...common, type: 'bar', barMaxWidth: 2.2 * theme.fontSize, barGap: '8%' }];
    case 'points': {
      const count = isOfRows(series)
        ? plot.series.reduce((sum, { rows = [] }) => sum + rows.length, 0)
        : data.length;
      const { size, opacity } = pointStyle(count, theme.fontSize, plot.series.filter(isOfRows).length > 1);
      const symbol = symbolOf(plot, index);
      const shift = sidewaysShift(plot, series, frame);
      const batched = { large: count > MANY_POINTS, largeThreshold: 1, progressive: 0 };
      const points: SeriesOption = {
        ...common,
        ...batched,
        type: 'scatter',
        symbol,
        // Other shapes cover less of their box, or more.
        symbolSize:
          (series.inner ? 0.8 : 1) * size * (symbol === 'circle' ? 1 : symbol === 'rect' ? 0.9 : 1.2),
        symbolOffset: [shift, 0],
        itemStyle: { opacity },
      };
      // The inner bar is wider than the point, which would otherwise hide a short one.
      const strokes = [
        { lineWidth: 0.11 * theme.fontSize, opacity: 1 },
        {
          lineWidth: Math.min(1.1 * theme.fontSize, 0.95 * sidewaysStep(plot, series, frame)),
          opacity: 0.45,
        },
      ];
      return [points, ...intervals.map((one, k) => whiskers(one, color, shift, strokes[k]))];
    }
    case 'line':
    case 'line-points': {
      const marks = {
        showSymbol: series.mark === 'line-points',
        symbol: 'circle',
        symbolSize: 0.5 * theme.fontSize,
      };
      const line: SeriesOption = {
        ...common,
        ...marks,
        type: 'line',
        lineStyle: strokeOf(series, theme),
      };
      const isFilled = series.inner !== undefined || series === plot.series.find(({ lower }) => lower);
      return [line, ...intervals.map((one) => band(one, color, isFilled))];
    }
  }
}

/** Guides hang on an invisible series, which also stretches the axes to reach them. */
export function guideOptions(plot: PlotView, { theme }: ChartFrame): SeriesOption[] {
  const [first] = plot.series;
  if (!plot.guides || !first) return [];
  const [left, right] = dataBounds(plot, 'x');
  const nearLeft = (at: number): boolean => at - left < 0.08 * (right - left);
  const anchors = plot.guides.map(({ axis, at }) =>
    axis === 'x' ? [at, first.y[0] ?? '-'] : [first.x[0], at],
  );
  const lines = plot.guides.map(({ axis, at, label, series = -1 }) => ({
    ...(plot.series[series] && { lineStyle: { color: colorOf(plot, series, theme), width: 1.3 } }),
    ...(axis === 'x' ? { xAxis: at } : { yAxis: at }),
    label: {
      show: label !== undefined,
      formatter: () => label ?? '',
      color: theme.text,
      fontSize: theme.fontSize,
      distance: 3,
      // Beside the top of its line, so that it clears the other axis' ticks.
      ...(axis === 'x' && nearLeft(at) && { align: 'left' as const }),
    },
  }));
  const lineStyle = { color: theme.muted, type: 'dashed', width: 1 } as const;
  return [
    {
      type: 'scatter',
      silent: true,
      symbol: 'none',
      data: anchors,
      markLine: { silent: true, symbol: 'none', precision: -1, lineStyle, data: lines },
    },
  ];
}
