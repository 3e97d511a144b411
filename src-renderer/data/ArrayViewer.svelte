<script lang="ts">
  import { untrack } from 'svelte';
  import { type DatasetSummary, modesOf } from '../../src-shared/dataset.ts';
  import { type DatasetAddress, LiveAnswer } from './answer.svelte.ts';
  import AnswerChart from './AnswerChart.svelte';
  import Field from './Field.svelte';

  const { address, dataset }: { address: DatasetAddress; dataset: DatasetSummary } = $props();

  const modes = $derived(modesOf(dataset));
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

{#snippet slider(name: string, label: string, length: number, value: number, move: (to: number) => void)}
  <Field label="{name}: {label}">
    <input
      type="range"
      aria-label={name}
      aria-valuetext={label}
      max={length - 1}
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
  {@render slider(
    dataset.observations?.name ?? 'Observation',
    dataset.observations?.labels[row] ?? String(row + 1),
    dataset.rows,
    row,
    (to) => (row = to),
  )}
  {#each modes as { name, labels }, k (k)}
    {#if !shown.includes(k)}{@render slider(
        name,
        labels[at[k]],
        labels.length,
        at[k],
        (to) => (at[k] = to),
      )}{/if}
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
    accent-color: var(--accent);
  }
</style>
