<script lang="ts">
  import type { ChartView, ChoiceView } from '../../src-shared/views.ts';
  import { sentences } from '../../src-shared/wording.ts';
  import ChartCard from './ChartCard.svelte';
  import ChartPicker from './ChartPicker.svelte';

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

<ChartCard {view} {plot} {caption}>
  {#snippet beside()}
    {#if view.kind === 'choice' && !view.slider}
      <ChartPicker
        label="{view.label} for {view.title}"
        names={choices.map((choice) => choice.name)}
        value={name}
        onchange={(chosen) => (wanted = chosen)}
      />
    {/if}
  {/snippet}
  {#snippet below()}
    {#if view.kind === 'choice' && view.slider}
      <label class="row">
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
  {/snippet}
</ChartCard>

<style>
  label {
    gap: 10px;
    margin-bottom: 2px;
  }

  .step {
    min-width: 56px;
    font-variant-numeric: tabular-nums;
  }
</style>
