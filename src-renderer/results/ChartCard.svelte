<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { ChartView, View } from '../../src-shared/views.ts';
  import Chart from './Chart.svelte';
  import SaveMenu from './SaveMenu.svelte';

  interface Props {
    view: View;
    /** The chart of the view that is on show. */
    plot: ChartView;
    caption?: string;
    /** Controls that choose that chart: beside the title, or below it. */
    beside?: Snippet;
    below?: Snippet;
  }
  const { view, plot, caption, beside, below }: Props = $props();
</script>

<figure class="card" class:wide={plot.wide}>
  <div class="row heading">
    <h3 class="grow truncate" title={view.title}>{view.title}</h3>
    {@render beside?.()}
    <SaveMenu {view} shown={plot} />
  </div>
  {@render below?.()}
  <Chart {plot} />
  {#if caption}<figcaption class="hint">{caption}</figcaption>{/if}
</figure>

<style>
  figure {
    margin: 0;
    padding: 8px 10px 12px 14px;
  }

  .wide {
    grid-column: 1 / -1;
  }

  .heading {
    gap: 4px;
    margin-bottom: 2px;
  }
</style>
