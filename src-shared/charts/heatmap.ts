import type { EChartsOption, TooltipComponentFormatterCallbackParams } from 'echarts';
import { formatNumber } from '../format.ts';
import { escapeHtml } from '../table-text.ts';
import type { HeatmapView } from '../views.ts';
import { axisOption, type Bounds } from './axes.ts';
import type { ChartFrame } from './theme.ts';
import { tooltipFrame } from './tooltip.ts';

const figure = (value: number, digits: number): string =>
  Number.isInteger(value) ? String(value).replace('-', '−') : formatNumber(value, digits);

/** A diverging scale is symmetric, so that zero always has the neutral colour. */
export function colorBounds({ bounds, scale, values }: HeatmapView): Bounds {
  if (bounds) return bounds;
  const present = values.flat().filter((value) => value !== null);
  const low = present.reduce((least, value) => Math.min(least, value), present[0] ?? 0);
  const high = present.reduce((most, value) => Math.max(most, value), low);
  const reach = Math.max(-low, high) || 1;
  return scale === 'diverging' ? [-reach, reach] : [low, high > low ? high : low + 1];
}

/** Its first row is at the top, as in a printed matrix. */
export function heatmapOption(map: HeatmapView, { theme, width, height }: ChartFrame): EChartsOption {
  const em = theme.fontSize;
  const [min, max] = colorBounds(map);
  const rows = map.y.categories.length;
  const columns = map.x.categories.length;
  const room = { width: width - 12 * em, height: height - 5 * em };
  const side = Math.min(room.width / columns, room.height / rows);
  const area = map.equalScales ? { width: side * columns, height: side * rows } : room;
  const spare = { across: (room.width - area.width) / 2, down: (room.height - area.height) / 2 };
  const cells = map.values.flatMap((row, i) =>
    row.flatMap((value, j) => (value === null ? [] : [[j, i, value]])),
  );
  // Long names of rows widen the margin, at the cost of the cells. A character is about 0.6 em wide.
  const longestName = map.y.categories.reduce((most, { length }) => Math.max(most, length), 0);
  const cellWidth = (area.width - Math.max(0.6 * Math.min(longestName, 18) - 3, 0) * em) / columns;
  const digits = [3, 2].find(
    (count) =>
      area.height / rows > 1.4 * em &&
      cells.every(([, , value]) => 0.6 * em * figure(value, count).length < cellWidth),
  );
  const roomForFigures = digits !== undefined;
  const outline = { color: 'transparent', borderColor: theme.text, borderWidth: 2 };

  function inkOn(value: number): string {
    const strength = map.scale === 'diverging' ? Math.abs(value) / max : (value - min) / (max - min);
    return strength > 0.62 ? theme.surface : theme.text;
  }

  function describeCell(hovered: TooltipComponentFormatterCallbackParams): string {
    const [j, i, value] = cells[[hovered].flat()[0].dataIndex];
    const lines = [
      `${map.y.label}: ${map.y.categories[i]}`,
      `${map.x.label}: ${map.x.categories[j]}`,
      `${map.valueLabel}: ${figure(value, 5)}`,
    ];
    return lines.map(escapeHtml).join('<br>');
  }

  return {
    animation: false,
    textStyle: { fontFamily: theme.fontFamily },
    grid: {
      left: 5 * em + spare.across,
      right: 7 * em + spare.across,
      top: 1.2 * em + spare.down,
      bottom: 3.8 * em + spare.down,
      outerBounds: { left: 2, right: 6 * em, top: 0, bottom: 2 },
    },
    tooltip: { ...tooltipFrame(theme), formatter: describeCell },
    xAxis: axisOption(map.x, theme, area.width),
    yAxis: { ...axisOption(map.y, theme, area.height, undefined, 'y'), inverse: true },
    visualMap: {
      min,
      max,
      seriesIndex: 0,
      right: 0,
      top: em,
      itemWidth: em,
      itemHeight: Math.min(height - 9 * em, 14 * em),
      hoverLink: false,
      text: [figure(max, 3), figure(min, 3)],
      textStyle: { color: theme.muted, fontSize: em },
      inRange: { color: [...theme[map.scale]] },
    },
    series: [
      {
        type: 'heatmap',
        data: roomForFigures ? cells.map((value) => ({ value, label: { color: inkOn(value[2]) } })) : cells,
        progressive: 0,
        label: {
          show: roomForFigures,
          fontSize: em,
          formatter: ({ dataIndex }) => figure(cells[dataIndex][2], digits ?? 3),
        },
      },
      {
        type: 'scatter',
        silent: true,
        symbol: 'rect',
        symbolSize: [Math.max(0.9 * (area.width / columns), 6), Math.max(0.85 * (area.height / rows), 6)],
        itemStyle: { ...outline, opacity: 1 },
        data: [map.marked, map.hinted].flatMap((cell, index) =>
          cell
            ? [{ value: [cell.column, cell.row], itemStyle: { borderType: index ? 'dashed' : 'solid' } }]
            : [],
        ),
      },
    ],
  } as EChartsOption;
}
