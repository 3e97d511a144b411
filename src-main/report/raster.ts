// A large heat map as one image: a path for each of its cells would make the PDF slow to write and to open.
import { crc32, deflateSync } from 'node:zlib';
import type { CustomSeriesOption } from 'echarts';
import { color } from 'echarts/core';
import { colorBounds } from '../../src-shared/charts/heatmap.ts';
import type { ChartTheme } from '../../src-shared/charts/theme.ts';
import type { HeatmapView } from '../../src-shared/views.ts';

/** Cells are enlarged to about this many pixels a side in all, so that a viewer's smoothing does not blur them. */
const PIXELS = 768;
/** Entry 0 of the palette is for blank cells. */
const SHADES = 255;

function chunk(type: string, data: Uint8Array): Buffer {
  const body = Buffer.concat([Buffer.from(type), data]);
  const bytes = Buffer.alloc(body.length + 8);
  bytes.writeUInt32BE(data.length);
  body.copy(bytes, 4);
  bytes.writeUInt32BE(crc32(body), body.length + 4);
  return bytes;
}

function pngOf(map: HeatmapView, theme: ChartTheme): Buffer {
  const [low, high] = colorBounds(map);
  const shades = Array.from({ length: SHADES }, (_, k) =>
    color.lerp(k / (SHADES - 1), [...theme[map.scale]]),
  );
  const palette = Uint8Array.from(
    [theme.surface, ...shades].flatMap((shade) => color.parse(shade).slice(0, 3)),
  );
  const shadeOf = (value: number | null): number =>
    value === null
      ? 0
      : 1 + Math.round((SHADES - 1) * Math.min(Math.max((value - low) / (high - low), 0), 1));
  const [across, down] = [map.x, map.y].map(({ categories }) => Math.ceil(PIXELS / categories.length));
  const lines = map.values.flatMap((row) => {
    // A line starts with its filter, 0 for none.
    const line = Buffer.alloc(1 + across * row.length);
    row.forEach((value, j) => line.fill(shadeOf(value), 1 + j * across, 1 + (j + 1) * across));
    return new Array<Buffer>(down).fill(line);
  });
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, 3, 0, 0, 0]);
  header.writeUInt32BE(lines[0].length - 1, 0);
  header.writeUInt32BE(lines.length, 4);
  return Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    chunk('IHDR', header),
    chunk('PLTE', palette),
    chunk('IDAT', deflateSync(Buffer.concat(lines))),
    chunk('IEND', new Uint8Array()),
  ]);
}

/** Fills the plot area of a chart whose own cells have been left out. */
export function rasterSeries(map: HeatmapView, theme: ChartTheme): CustomSeriesOption {
  const image = `data:image/png;base64,${pngOf(map, theme).toString('base64')}`;
  return {
    type: 'custom',
    z: 0,
    data: [[0, 0]],
    renderItem: ({ coordSys }) => {
      const { x, y, width, height } = coordSys as unknown as Record<string, number>;
      return { type: 'image', style: { image, x, y, width, height } };
    },
  };
}
