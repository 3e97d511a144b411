import { CanvasRenderer } from 'echarts/renderers';
import { init, use } from '../../src-shared/charts/library.ts';
import { chartOption } from '../../src-shared/charts/option.ts';
import { LIGHT_CHART } from '../../src-shared/charts/theme.ts';
import type { ChartView } from '../../src-shared/views.ts';

use(CanvasRenderer);

export { init };

/** In the light theme, for paper. */
export function plotToPng(
  plot: ChartView,
  size: { width: number; height: number },
  pixelRatio: number,
): Promise<Blob> {
  const chart = init(document.createElement('div'), null, size);
  chart.setOption(chartOption(plot, { theme: LIGHT_CHART, ...size }));
  const canvas = chart.renderToCanvas({ pixelRatio, backgroundColor: LIGHT_CHART.surface });
  chart.dispose();
  return new Promise((resolve, reject) =>
    canvas.toBlob((blob) =>
      blob ? resolve(blob) : reject(new Error('The picture could not be made. Save it as SVG instead.')),
    ),
  );
}
