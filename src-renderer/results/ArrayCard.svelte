<script lang="ts">
  import { slicedModes, sliceOf } from '../../src-shared/array-slices.ts';
  import type { ArrayView } from '../../src-shared/views.ts';
  import Chart from './Chart.svelte';
  import SaveMenu from './SaveMenu.svelte';

  const { view }: { view: ArrayView } = $props();

  /** For each mode, the label of the chosen slice, so that the choice survives a new run. */
  const wanted = $state<(string | undefined)[]>([]);
  const positions = $derived(
    view.modes.map(({ categories }, k) => {
      const found = categories.findIndex((label) => label === wanted[k]);
      return found >= 0 ? found : view.initial[k];
    }),
  );
  const plot = $derived(sliceOf(view, positions));
</script>

<figure class="card" class:wide={view.wide}>
  <div class="row">
    <h3 class="grow truncate" title={view.title}>{view.title}</h3>
    <SaveMenu {view} shown={plot} />
  </div>
  <div class="pickers">
    {#each slicedModes(view) as k (k)}
      {@const { label, categories } = view.modes[k]}
      <label class="row">
        <span class="hint">{label}</span>
        <select
          aria-label="{label} for {view.title}"
          value={categories[positions[k]]}
          onchange={({ currentTarget }) => (wanted[k] = currentTarget.value)}
        >
          {#each categories as category, index (index)}<option value={category}>{category}</option>{/each}
        </select>
      </label>
    {/each}
  </div>
  <Chart {plot} />
  {#if view.note}<figcaption class="hint">{view.note}</figcaption>{/if}
</figure>

<style>
  figure {
    margin: 0;
    padding: 8px 10px 12px 14px;
  }
  .wide {
    grid-column: 1 / -1;
  }
  .row {
    gap: 4px;
  }
  .pickers {
    display: flex;
    flex-wrap: wrap;
    gap: 4px 14px;
    margin-bottom: 2px;
  }
  select {
    width: auto;
    max-width: 180px;
    min-height: 24px;
    padding-block: 1px;
    font-size: 12px;
  }
</style>
