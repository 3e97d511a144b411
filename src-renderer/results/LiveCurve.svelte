<script lang="ts">
  import type { PlotView } from '../../src-shared/views.ts';
  import Chart from './Chart.svelte';

  const { curve, onstop }: { curve: PlotView; onstop: () => void } = $props();
</script>

<div class="card live" role="region" aria-label="Training">
  <div class="row">
    <h3 class="grow">{curve.title}</h3>
    <button class="button" onclick={onstop}>Stop and keep this fit</button>
  </div>
  <Chart plot={curve} />
</div>

<style>
  .live {
    flex: none;
    max-width: 1240px;
    margin: 0 20px 12px;
    padding: 8px 10px 10px 14px;
  }
</style>
