<script lang="ts">
  import { describeChart } from '../../src-shared/charts/alternative.ts';
  import type { EChartsType } from '../../src-shared/charts/library.ts';
  import { chartOption } from '../../src-shared/charts/option.ts';
  import { DARK_CHART, LIGHT_CHART } from '../../src-shared/charts/theme.ts';
  import type { ChartView } from '../../src-shared/views.ts';
  import { theme } from '../state/theme.svelte.ts';

  const { plot }: { plot: ChartView } = $props();

  let chart = $state.raw<EChartsType>();
  let width = $state(0);
  const height = $derived(plot.equalScales ? 380 : 260);

  /** ECharts is most of the renderer's weight, so it loads with the first chart. Canvas text needs its font first. */
  function mount(element: HTMLElement): () => void {
    const creating = Promise.all([import('./canvas-charts.ts'), document.fonts.ready]).then(
      ([{ init }]) => (chart = init(element)),
    );
    return () => void creating.then((created) => created.dispose());
  }

  $effect(() => {
    if (!chart || width === 0) return;
    chart.resize({ width, height });
    chart.setOption(chartOption(plot, { theme: theme.dark ? DARK_CHART : LIGHT_CHART, width, height }), {
      notMerge: true,
    });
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
