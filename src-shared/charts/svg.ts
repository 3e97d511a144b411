import type { EChartsOption } from 'echarts';
import { SVGRenderer } from 'echarts/renderers';
import type { ChartView } from '../views.ts';
import { init, use } from './library.ts';
import { chartOption } from './option.ts';
import { type ChartFrame, LIGHT_CHART } from './theme.ts';

use(SVGRenderer);

interface SvgSettings {
  readonly fontFamily?: string;
  readonly optionOf?: (plot: ChartView, frame: ChartFrame) => EChartsOption;
}

/** In the light theme, for paper. */
export function plotToSvg(
  plot: ChartView,
  width: number,
  height: number,
  { fontFamily = 'sans-serif', optionOf = chartOption }: SvgSettings = {},
): string {
  const chart = init(null, null, { renderer: 'svg', ssr: true, width, height });
  try {
    chart.setOption(optionOf(plot, { theme: { ...LIGHT_CHART, fontFamily }, width, height }));
    // The style sheet holds only hover effects, some of them invalid.
    return chart.renderToSVGString({ useViewBox: true }).replace(/<style.*<\/style>/s, '');
  } finally {
    chart.dispose();
  }
}
