<script lang="ts">
  import type { TableView, View } from '../../src-shared/views.ts';
  import Chart from './Chart.svelte';
  import CsvButton from './CsvButton.svelte';

  const { view }: { view: Exclude<View, TableView> } = $props();

  let wanted = $state<string>();
  const choice = $derived(
    view.kind === 'choice'
      ? (view.choices.find(({ name }) => name === wanted) ?? view.choices[0])
      : undefined,
  );
  const plot = $derived(view.kind === 'choice' ? (choice ?? view.choices[0]).plot : view);
</script>

<figure class="card" class:wide={plot.wide}>
  <div class="row">
    <h3 class="grow truncate" title={view.title}>{view.title}</h3>
    {#if view.kind === 'choice'}
      <select
        aria-label="{view.label} for {view.title}"
        value={choice?.name}
        onchange={({ currentTarget }) => (wanted = currentTarget.value)}
      >
        {#each view.choices as { name }, index (index)}<option value={name}>{name}</option>{/each}
      </select>
    {/if}
    <CsvButton {view} />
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
    margin-bottom: 2px;
  }
  select {
    width: auto;
    max-width: 42%;
    min-height: 24px;
    padding-block: 1px;
    font-size: 12px;
  }
</style>
