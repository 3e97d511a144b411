import type { XAXisComponentOption } from 'echarts';
import { formatNumber } from '../format.ts';
import type { Axis, PlotView } from '../views.ts';
import { safeText } from './safe-text.ts';
import type { ChartTheme } from './theme.ts';

export type Bounds = readonly [low: number, high: number];

/** Without trailing zeros, or the noise that stepping by 0.1 leaves. */
function tickLabel(value: number): string {
  const size = Math.abs(value);
  const text =
    size !== 0 && (size < 1e-4 || size >= 1e7)
      ? Number(value.toPrecision(8)).toExponential().replace('e+', 'e')
      : String(Number(value.toPrecision(10)));
  return text.replaceAll('-', '−');
}

/** A coordinate as a tooltip or a table shows it. */
export function describeCoordinate({ categories, names, percent, scale }: Axis, value: number): string {
  if (categories ?? names) return (categories ?? names)?.[value] ?? '';
  if (percent) return `${formatNumber(100 * value, 3)}%`;
  return scale === 'integer' || Number.isInteger(value) ? tickLabel(value) : formatNumber(value, 5);
}

export function dataBounds({ series }: PlotView, axis: 'x' | 'y'): Bounds {
  let [low, high] = [Infinity, -Infinity];
  for (const { [axis]: values } of series) {
    for (let i = 0; i < values.length; i++) {
      const value = values[i] ?? NaN;
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  return [low, high];
}

/** Bounds around the data at which a unit is equally long in a plot area of the given size. */
export function equalBounds(plot: PlotView, width: number, height: number): { x: Bounds; y: Bounds } {
  const x = dataBounds(plot, 'x');
  const y = dataBounds(plot, 'y');
  const unitsPerPixel = 1.08 * Math.max((x[1] - x[0]) / width, (y[1] - y[0]) / height);
  const around = ([low, high]: Bounds, pixels: number): Bounds => [
    (low + high - unitsPerPixel * pixels) / 2,
    (low + high + unitsPerPixel * pixels) / 2,
  ];
  return { x: around(x, width), y: around(y, height) };
}

/** In ems: a letter's usual width, and the most that a slanted name may take. */
const [LETTER, LONGEST_NAME] = [0.58, 12];
const SLANT = 40;

const longestOf = (names: readonly string[]): number =>
  names.reduce((most, { length }) => Math.max(most, length), 0);

/** Few names are all shown, wrapped or else slanted if need be; of many, every so-manieth. */
function categoryLabels(categories: readonly string[], length: number, { fontSize }: ChartTheme) {
  const longest = longestOf(categories);
  const room = length / categories.length;
  const fits = (letters: number, lines = 1): boolean => letters * LETTER * fontSize <= lines * room;
  const areCounted = longest <= 3 && categories.every((name) => !/\p{L}/u.test(name));
  if (room < 1.3 * fontSize || (areCounted && room < 2.2 * fontSize)) {
    return {
      interval: Math.ceil(((0.62 * Math.min(longest, 14) + 1.2) * fontSize) / room) - 1,
      width: 9 * fontSize,
      overflow: 'truncate' as const,
    };
  }
  if (fits(longest + 0.5)) return { interval: 0, hideOverlap: false };
  if (fits(longest, 2.7) && fits(longestOf(categories.flatMap((name) => name.split(' '))) + 1)) {
    return { interval: 0, width: room - fontSize / 2, overflow: 'break' as const };
  }
  return { interval: 0, rotate: SLANT, width: LONGEST_NAME * fontSize, overflow: 'truncate' as const };
}

/** In pixels: what the names along an axis of that length take beyond one line. */
export function heightOfNames(categories: readonly string[], length: number, theme: ChartTheme): number {
  if (categories.length === 0 || length / categories.length < 1.3 * theme.fontSize) return 0;
  const { rotate, overflow } = categoryLabels(categories, length, theme);
  const slanted = Math.min(LETTER * longestOf(categories), LONGEST_NAME) * Math.sin((SLANT * Math.PI) / 180);
  return theme.fontSize * (rotate ? slanted : overflow === 'break' ? 2 : 0);
}

/** Shares that come near 100% end there, not at the next round number. */
const endOfShares = ({ max }: { max: number }): number | null => (max > 0.85 && max <= 1 ? 1 : null);

/** `length` is the axis' rough length in pixels. */
export function axisOption(
  axis: Axis,
  theme: ChartTheme,
  length: number,
  bounds: Bounds | undefined = axis.ends,
  direction: 'x' | 'y' = 'x',
): Omit<XAXisComponentOption, 'mainType' | 'position'> {
  const label = { color: theme.muted, fontSize: theme.fontSize, hideOverlap: true };
  const common = {
    name: axis.label,
    nameLocation: 'middle' as const,
    nameGap: 2.4 * theme.fontSize,
    nameTruncate: { maxWidth: length },
    nameTextStyle: { color: theme.text, fontSize: theme.fontSize },
    axisLine: { show: true, onZero: false, lineStyle: { color: theme.axis } },
    axisTick: { show: false },
  };
  if (axis.categories) {
    const stacked = { width: LONGEST_NAME * theme.fontSize, overflow: 'truncate' };
    const last = axis.categories.length - 1;
    const [min, max] = bounds?.map((end) => Math.min(Math.max(Math.round(end), 0), last)) ?? [0, last];
    const axisLabel = {
      ...label,
      ...(direction === 'x' ? categoryLabels(axis.categories.slice(min, max + 1), length, theme) : stacked),
    };
    const data = axis.categories;
    return {
      ...common,
      type: 'category',
      data,
      axisLabel,
      ...(bounds && { min, max }),
    } as XAXisComponentOption;
  }
  const formatter = (value: number): string => {
    if (axis.names) return safeText(axis.names[value] ?? '');
    return axis.percent ? `${tickLabel(100 * value)}%` : tickLabel(value);
  };
  // An end that is not a round number gets no label.
  const isRound = (end: number): boolean =>
    bounds !== undefined && end % 10 ** Math.floor(Math.log10((bounds[1] - bounds[0]) / 2)) === 0;
  return {
    ...common,
    type: axis.scale === 'log' ? 'log' : 'value',
    scale: !axis.includeZero,
    minInterval: axis.scale === 'integer' || axis.names ? 1 : undefined,
    splitNumber: axis.percent ? 5 : Math.min(Math.max(Math.round(length / (6 * theme.fontSize)), 4), 8),
    min: bounds?.[0],
    max: bounds?.[1] ?? (axis.percent ? endOfShares : undefined),
    axisLabel: {
      ...label,
      formatter,
      ...(bounds && { showMinLabel: isRound(bounds[0]), showMaxLabel: isRound(bounds[1]) }),
    },
    splitLine: { lineStyle: { color: theme.grid } },
  } as XAXisComponentOption;
}
