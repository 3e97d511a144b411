<script lang="ts">
  import type { ChartView, ChoiceView } from '../../src-shared/views.ts';
  import { sentences } from '../../src-shared/wording.ts';
  import Chart from './Chart.svelte';
  import SaveMenu from './SaveMenu.svelte';

  const { view }: { view: ChartView | ChoiceView } = $props();

  /** By name, so that the choice survives a new run. */
  let wanted = $state<string>();
  const choices = $derived(view.kind === 'choice' ? view.choices : [{ name: '', plot: view }]);
  const position = $derived.by(() => {
    const found = choices.findIndex(({ name }) => name === wanted);
    return found >= 0 ? found : Math.min((view.kind === 'choice' && view.initial) || 0, choices.length - 1);
  });
  const { name, plot } = $derived(choices[position]);
  const caption = $derived(sentences(view.kind === 'choice' && plot.note, view.note));
</script>

<figure class="card" class:wide={plot.wide}>
  <div class="row">
    <h3 class="grow truncate" title={view.title}>{view.title}</h3>
    {#if view.kind === 'choice' && !view.slider}
      <select
        aria-label="{view.label} for {view.title}"
        value={name}
        onchange={({ currentTarget }) => (wanted = currentTarget.value)}
      >
        {#each choices as choice, index (index)}<option value={choice.name}>{choice.name}</option>{/each}
      </select>
    {/if}
    <SaveMenu {view} shown={plot} />
  </div>
  {#if view.kind === 'choice' && view.slider}
    <label class="row slider">
      <span class="hint">{view.label}</span>
      <input
        type="range"
        class="grow"
        max={choices.length - 1}
        value={position}
        aria-valuetext={name}
        oninput={({ currentTarget }) => (wanted = choices[currentTarget.valueAsNumber].name)}
      />
      <span class="step">{name}</span>
    </label>
  {/if}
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
  .row {
    gap: 4px;
    margin-bottom: 2px;
  }
  .slider {
    gap: 10px;
  }
  .slider input {
    accent-color: var(--accent);
  }
  .step {
    min-width: 56px;
    font-variant-numeric: tabular-nums;
  }
  select {
    width: auto;
    max-width: 42%;
    min-height: 24px;
    padding-block: 1px;
    font-size: 12px;
  }
</style>
