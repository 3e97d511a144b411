<script lang="ts">
  import { untrack } from 'svelte';
  import { type ArrayMode, type DatasetSummary, modesOf, numberedMode } from '../../src-shared/dataset.ts';
  import Field from '../controls/Field.svelte';
  import { type DatasetAddress, LiveAnswer } from './answer.svelte.ts';
  import AnswerChart from './AnswerChart.svelte';

  const { address, dataset }: { address: DatasetAddress; dataset: DatasetSummary } = $props();

  const modes = $derived(modesOf(dataset));
  const observations = $derived(
    dataset.observations ?? { ...numberedMode(dataset.rows, 0), name: 'Observation' },
  );
  let row = $state(0);
  let shown = $state.raw<[number, number]>([0, 1]);
  const at = $state(untrack(() => dataset.shape.map(() => 0)));
  const live = new LiveAnswer(
    untrack(() => address),
    () => ({ about: 'slice', row, at: [...at], shown }),
  );

  /** Choosing the mode that the other side shows swaps the two. */
  function show(side: number, mode: number): void {
    const other = shown[1 - side] === mode ? shown[side] : shown[1 - side];
    shown = side === 0 ? [mode, other] : [other, mode];
  }
</script>

{#snippet slider({ name, labels }: ArrayMode, value: number, move: (to: number) => void)}
  {@const label = labels[value]}
  <Field label="{name}: {label}">
    <input
      type="range"
      aria-label={name}
      aria-valuetext={label}
      max={labels.length - 1}
      {value}
      oninput={({ currentTarget }) => move(currentTarget.valueAsNumber)}
    />
  </Field>
{/snippet}

<div class="row pickers">
  {#each ['Down', 'Across'] as label, side (side)}
    <Field {label} share={0.6}>
      <select value={shown[side]} onchange={({ currentTarget }) => show(side, currentTarget.selectedIndex)}>
        {#each modes as { name }, k (k)}<option value={k}>{name}</option>{/each}
      </select>
    </Field>
  {/each}
  {@render slider(observations, row, (to) => (row = to))}
  {#each modes as mode, k (k)}
    {#if !shown.includes(k)}{@render slider(mode, at[k], (to) => (at[k] = to))}{/if}
  {/each}
</div>
<AnswerChart {live} />

<style>
  .pickers {
    gap: 14px;
  }
  input {
    display: block;
    width: 100%;
    height: 28px;
    margin: 0;
  }
</style>
