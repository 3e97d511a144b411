// Names written beside points, each where it covers least.
import type { CustomSeriesOption, SeriesOption } from 'echarts';
import type { PlotView } from '../views.ts';
import type { ChartFrame } from './theme.ts';

type Pixel = readonly number[];

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** From a point to its name, in the order of preference. */
const SIDES = [
  [1, 0],
  [-1, 0],
  [0, -1],
  [0, 1],
  [1, -1],
  [-1, -1],
  [1, 1],
  [-1, 1],
];
/** In pixels: between the samples of a line, and between a point and its name. */
const STEP = 6;
const GAP = 5;
/** A name over a point is worse than one over a stretch of line. */
const POINT_COST = 4;
const FEW = 5;

const holds = (box: Box, [x, y]: Pixel, margin: number): boolean =>
  x >= box.x - margin &&
  x <= box.x + box.width + margin &&
  y >= box.y - margin &&
  y <= box.y + box.height + margin;

const overlap = (a: Box, b: Box): boolean =>
  a.x < b.x + b.width + GAP && b.x < a.x + a.width + GAP && a.y < b.y + b.height && b.y < a.y + a.height;

/** For each name its box within `area`, or undefined where no side is free. */
export function placeNames(
  names: readonly { at: Pixel; width: number; height: number }[],
  area: Box,
  points: readonly Pixel[],
  strokes: readonly Pixel[],
): (Box | undefined)[] {
  const taken: Box[] = [];
  return names.map(({ at, width, height }) => {
    if (!holds(area, at, 1)) return undefined;
    // Of a few names, none may stand as near to another point as to its own.
    const rivals =
      names.length <= FEW ? points.filter(([x, y]) => Math.hypot(x - at[0], y - at[1]) > 2 * GAP) : [];
    const boxes = SIDES.map(([across, down]): Box => {
      const gap = across && down ? GAP / 2 : GAP;
      return {
        x: at[0] + across * (gap + width / 2) - width / 2,
        y: at[1] + down * (gap + height / 2) - height / 2,
        width,
        height,
      };
    }).filter(
      (box) =>
        holds(area, [box.x, box.y], height / 2) &&
        holds(area, [box.x + width, box.y + height], height / 2) &&
        !taken.some((other) => overlap(box, other)) &&
        !rivals.some((point) => holds(box, point, GAP)),
    );
    const covered = (box: Box, pixels: readonly Pixel[], margin: number): number =>
      pixels.reduce((count, pixel) => count + Number(holds(box, pixel, margin)), 0);
    // A name that is as near to another point could be taken for that one's.
    const costs = boxes.map(
      (box) =>
        POINT_COST * (covered(box, points, 2) + covered(box, points, GAP + 1)) + covered(box, strokes, 0),
    );
    const best = boxes[costs.indexOf(Math.min(...costs))];
    if (best) taken.push(best);
    return best;
  });
}

function along(line: readonly Pixel[]): Pixel[] {
  return line.slice(1).flatMap(([x, y], k) => {
    const [dx, dy] = [x - line[k][0], y - line[k][1]];
    const length = Math.min(Math.ceil(Math.hypot(dx, dy) / STEP), 500) || 0;
    return Array.from({ length }, (_, step) => [x - (dx * step) / length, y - (dy * step) / length]);
  });
}

export function tagOptions(
  { tags = [], series, guides = [] }: PlotView,
  { theme }: ChartFrame,
): SeriesOption[] {
  if (tags.length === 0) return [];
  const fontSize = 0.88 * theme.fontSize;
  // Letters of East Asian scripts are a whole em wide.
  const widthOf = (text: string): number =>
    fontSize * [...text].reduce((ems, letter) => ems + (letter >= '\u2e80' ? 1 : 0.58), 0);
  const first = [tags[0].x, tags[0].y];
  const renderItem: CustomSeriesOption['renderItem'] = ({ coordSys }, api) => {
    const area = coordSys as unknown as Box;
    const pixels = series.map(({ x, y }) =>
      x.flatMap((at, i) => (y[i] === null ? [] : [api.coord([at, y[i]])])),
    );
    const guideLines = guides.map(({ axis, at }) => {
      const [x, y] = api.coord(axis === 'x' ? [at, first[1]] : [first[0], at]);
      return [0, 1].map((end) =>
        axis === 'x' ? [x, area.y + end * area.height] : [area.x + end * area.width, y],
      );
    });
    const boxes = placeNames(
      tags.map(({ x, y, text }) => ({ at: api.coord([x, y]), width: widthOf(text), height: fontSize })),
      area,
      pixels.filter((_, k) => series[k].mark === 'points').flat(),
      [...pixels.filter((_, k) => series[k].mark !== 'points'), ...guideLines].flatMap(along),
    );
    const font = { fontSize, fontFamily: theme.fontFamily, fill: theme.text };
    const children = boxes.flatMap((box, k) =>
      box
        ? {
            type: 'text' as const,
            x: box.x + box.width / 2,
            y: box.y + box.height / 2,
            style: {
              ...font,
              text: tags[k].text,
              align: 'center' as const,
              verticalAlign: 'middle' as const,
            },
          }
        : [],
    );
    return { type: 'group', children };
  };
  return [{ type: 'custom', silent: true, z: 4, encode: { x: 0, y: 1 }, data: [first], renderItem }];
}
