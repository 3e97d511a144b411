<script module lang="ts">
  /** Charts take turns, so that the window answers between two of them. */
  let turn: Promise<unknown> = Promise.resolve();
</script>

<script lang="ts">
  import { describeChart } from '../../src-shared/charts/alternative.ts';
  import type { EChartsType } from '../../src-shared/charts/library.ts';
  import { chartOption, usualHeight } from '../../src-shared/charts/option.ts';
  import { rowSeriesOf } from '../../src-shared/charts/points.ts';
  import type { ChartView } from '../../src-shared/views.ts';
  import { theme } from '../state/theme.svelte.ts';
  import { areaOf, type PlotArea } from './plot-area.ts';

  interface Props {
    plot: ChartView;
    height?: number;
    ondraw?: (area: PlotArea) => void;
  }
  const { plot, height: wanted, ondraw }: Props = $props();

  let chart = $state.raw<EChartsType>();
  let width = $state(0);
  const height = $derived(wanted ?? usualHeight(plot, width, theme.chart));

  /** ECharts is most of the renderer's weight, so it loads apart from the rest. Canvas text needs its font first. */
  function mount(element: HTMLElement): () => void {
    const creating = Promise.all([import('./canvas-charts.ts'), document.fonts.ready]).then(
      ([{ init }]) => (chart = init(element)),
    );
    return () => void creating.then((created) => created.dispose());
  }

  $effect(() => {
    if (!chart || width === 0) return;
    const fontSize = theme.chart.fontSize * ((wanted ?? 0) > 450 ? 1.2 : 1);
    const [target, shown, frame] = [chart, plot, { theme: { ...theme.chart, fontSize }, width, height }];
    let superseded = false;
    function draw(): void {
      const option = chartOption(shown, frame);
      // Rows are found by the surface around the chart, which knows those that are not drawn too.
      const silent = rowSeriesOf(shown).length > 0 && {
        tooltip: { show: false },
        series: [option.series].flat().map((series) => ({ ...series, silent: true })),
      };
      if (target.getWidth() !== frame.width || target.getHeight() !== frame.height) {
        target.clear();
        target.resize({ width: frame.width, height: frame.height });
      }
      target.setOption({ ...option, ...silent }, { notMerge: true });
      ondraw?.(areaOf(target, shown));
    }
    turn = turn
      .then(() => superseded || new Promise((resolve) => setTimeout(resolve)))
      .then(() => superseded || draw())
      .catch(reportError);
    return () => (superseded = true);
  });
</script>

<div
  role="img"
  aria-label={describeChart(plot)}
  style:height="{height}px"
  bind:clientWidth={width}
  {@attach mount}
></div>

<style>
  div {
    overflow: hidden;
  }
</style>
