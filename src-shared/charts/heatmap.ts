import type { EChartsOption, TooltipComponentFormatterCallbackParams } from 'echarts';
import { formatNumber, withMinusSign } from '../format.ts';
import { escapeHtml } from '../table-text.ts';
import type { HeatmapView } from '../views.ts';
import { axisOption, type Bounds } from './axes.ts';
import type { ChartFrame } from './theme.ts';
import { tooltipFrame } from './tooltip.ts';

const figure = (value: number, digits: number): string =>
  Math.abs(value - Math.round(value)) <= 1e-12 * Math.abs(value)
    ? String(Math.round(value)).replace('-', '−')
    : formatNumber(value, digits);

/** A map of more cells is read as a picture, and gets no figures. */
const MAX_FIGURES = 150;
/** A column of figures this many times smaller than the scale gets decimals of its own. */
const APART = 30;

/** Prints cells with the same decimals: those that give the end of the scale `digits` digits. */
function cellFormat(
  { values }: HeatmapView,
  reach: number,
  digits: number,
): (value: number, j: number) => string {
  const sizes = (values[0] ?? []).map((_, j) => Math.max(...values.map((row) => Math.abs(row[j] ?? 0))));
  const areWhole = values
    .flat()
    .every((value) => Math.abs((value ?? 0) - Math.round(value ?? 0)) <= 1e-9 * Math.min(reach, 1));
  return (value, j) => {
    const size = sizes[j] > 1e-9 * reach && sizes[j] < reach / APART ? sizes[j] : reach;
    if (size < 1e-3 || size >= 1e7) return figure(value, digits);
    const decimals = areWhole ? 0 : Math.max(digits - 1 - Math.floor(Math.log10(size)), 0);
    return withMinusSign(value.toFixed(decimals));
  };
}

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
  const room = { width: width - 12 * em, height: height - 5.6 * em };
  const side = Math.min(room.width / columns, room.height / rows);
  // In a broad frame, a map that was not meant for one keeps its shape.
  const widest = map.wide ? Infinity : Math.max(1.7 * room.height, (4.5 * Math.min(columns, 8) + 6) * em);
  const area = map.equalScales
    ? { width: side * columns, height: side * rows }
    : { ...room, width: Math.min(room.width, widest) };
  const spare = { across: (room.width - area.width) / 2, down: (room.height - area.height) / 2 };
  const cells = map.values.flatMap((row, i) =>
    row.flatMap((value, j) => (value === null ? [] : [[j, i, value]])),
  );
  // Long names of rows widen the margin, at the cost of the cells. A character is about 0.6 em wide.
  const longestName = map.y.categories.reduce((most, { length }) => Math.max(most, length), 0);
  const cellWidth = (area.width - Math.max(0.6 * Math.min(longestName, 20) - 3, 0) * em) / columns;
  const formats =
    rows * columns <= MAX_FIGURES && area.height / rows > 1.4 * em
      ? [3, 2].map((digits) => cellFormat(map, Math.max(-min, max), digits))
      : [];
  // Where blanks stand for zero, or for what is not significant, no other cell may read as zero.
  const isLost = (text: string, value: number): boolean =>
    cells.length < rows * columns && value !== 0 && Number(text) === 0;
  const format = formats.find((one) =>
    cells.every(
      ([j, , value]) => 0.6 * em * one(value, j).length < cellWidth && !isLost(one(value, j), value),
    ),
  );
  const roomForFigures = format !== undefined;
  const passes = (end: number, sign: number): boolean =>
    cells.some(([, , value]) => sign * (value - end) > 1e-9 * (max - min));
  const ends = [
    `${passes(max, 1) ? '≥ ' : ''}${figure(max, 3)}`,
    `${passes(min, -1) ? '≤ ' : ''}${figure(min, 3)}`,
  ];
  // The scale's title is centred over it, as far as the edge allows.
  const scaleWidth = 0.56 * em * Math.max(...ends.map(({ length }) => length), 2);
  const titleInset = Math.max(0.6 * em + 12 + (scaleWidth - 0.56 * em * map.valueLabel.length) / 2, 0.4 * em);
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
      top: 1.8 * em + spare.down,
      bottom: 3.8 * em + spare.down,
      outerBounds: { left: 2, right: 6 * em, top: 0, bottom: 2 },
    },
    tooltip: { ...tooltipFrame(theme), formatter: describeCell },
    xAxis: axisOption(map.x, theme, Math.max(cellWidth * columns, area.width / 2)),
    yAxis: { ...axisOption(map.y, theme, area.height, undefined, 'y'), inverse: true },
    visualMap: {
      min,
      max,
      seriesIndex: 0,
      right: 0.6 * em + spare.across,
      top: 1.3 * em + spare.down,
      itemWidth: em,
      itemHeight: Math.min(height - 2 * spare.down - 9.5 * em, 14 * em),
      hoverLink: false,
      padding: [15, 12],
      text: ends,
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
          formatter: ({ dataIndex }) => format?.(cells[dataIndex][2], cells[dataIndex][0]) ?? '',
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
      {
        type: 'custom',
        silent: true,
        data: [[0, 0]],
        renderItem: () => ({
          type: 'text',
          x: width - titleInset - spare.across,
          y: 0.2 * em + spare.down,
          style: {
            text: map.valueLabel,
            align: 'right',
            fill: theme.text,
            fontSize: em,
            fontFamily: theme.fontFamily,
          },
        }),
      },
    ],
  } as EChartsOption;
}
