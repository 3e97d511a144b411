// The colour and the shape of a series. Shapes and strokes tell series apart where colour cannot.
import type { PlotView, Series } from '../views.ts';
import type { ChartTheme } from './theme.ts';

const SHAPES = [
  'circle',
  'triangle',
  'rect',
  'diamond',
  'path://M0 0L10 0L5 10Z',
  'path://M3.5 0h3v3.5H10v3H6.5V10h-3V6.5H0v-3h3.5Z',
  'path://M2 0l3 3l3-3l2 2l-3 3l3 3l-2 2l-3-3l-3 3l-2-2l3-3l-3-3Z',
  'path://M0 0L10 5L0 10Z',
  'path://M10 0L0 5L10 10Z',
  'path://M0 0h10L0 10h10Z',
  'path://M5 0l1.3 3.6H10L7 6l1.2 4L5 7.6L1.8 10L3 6L0 3.6h3.7Z',
];

export function colorOf({ series }: PlotView, index: number, { palette, ordered }: ChartTheme): string {
  const { color = index, shade } = series[index];
  return shade === undefined
    ? palette[color % palette.length]
    : ordered[Math.round(shade * (ordered.length - 1))];
}

export function symbolOf({ series }: PlotView, index: number): string {
  const { shape = series.slice(0, index).filter(({ mark }) => mark === 'points').length } = series[index];
  return SHAPES[shape % SHAPES.length];
}

export function strokeOf(
  { stroke = 'solid' }: Series,
  { fontSize }: ChartTheme,
): { width: number; type: 'solid' | 'dashed' | 'dotted'; opacity: number } {
  if (stroke === 'broad') return { width: 0.55 * fontSize, type: 'solid', opacity: 0.45 };
  return { width: (stroke === 'dotted' ? 0.2 : 0.14) * fontSize, type: stroke, opacity: 1 };
}

/** The legend's picture of a series. */
export function iconOf(plot: PlotView, index: number): string {
  const { mark, stroke } = plot.series[index];
  if (mark === 'points') return symbolOf(plot, index);
  if (stroke === 'dashed') return 'path://M0 0h4v2H0ZM6 0h4v2H6Z';
  if (stroke === 'dotted') return 'path://M0 0h2v2H0ZM4 0h2v2H4ZM8 0h2v2H8Z';
  return mark === 'bars' || stroke === 'broad' ? 'roundRect' : 'path://M0 0h10v2.2H0Z';
}
