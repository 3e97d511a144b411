<script lang="ts">
  import { Plus, X } from '@lucide/svelte';
  import { untrack } from 'svelte';
  import type { ColumnInfo, DatasetSummary } from '../../src-shared/dataset.ts';
  import type { Preparation } from '../../src-shared/preparation.ts';
  import Field from '../controls/Field.svelte';
  import type { ProjectView } from '../state/project.svelte.ts';
  import ColumnSelect from './ColumnSelect.svelte';
  import { optionalListOf } from './lists.ts';
  import NewDatasetDialog from './NewDatasetDialog.svelte';

  interface Props {
    project: ProjectView;
    dataset: DatasetSummary;
    /** Of the source. */
    columns: readonly ColumnInfo[];
    onclose: () => void;
  }

  const { project, dataset, columns, onclose }: Props = $props();

  const { variables, recipe } = untrack(() => dataset.prepared?.preparation ?? {});
  let layout = $state<'long' | 'block'>('long');
  const long = $state({ observation: '', modes: ['', ''], value: '' });
  const block = $state({ columns: '', shape: '', fastest: 'last' as 'last' | 'first' });

  const preparation = $derived.by((): Preparation | undefined => {
    if (layout === 'long') {
      return [long.observation, long.value, ...long.modes].includes('')
        ? undefined
        : { variables, long: $state.snapshot(long) };
    }
    const shape = block.shape.match(/[1-9]\d*/g)?.map(Number) ?? [];
    if (shape.length < 2) return undefined;
    return { variables, block: { columns: optionalListOf(block.columns), shape, fastest: block.fastest } };
  });
</script>

<NewDatasetDialog
  title="Make an array of {dataset.name}"
  {project}
  {dataset}
  suffix="array"
  {preparation}
  companion={layout === 'long' ? { variables, long: { observation: long.observation } } : undefined}
  replaces={false}
  {onclose}
>
  <div class="row">
    <Field label="The table has">
      <select bind:value={layout}>
        <option value="long">one row for each value (long)</option>
        <option value="block">one row for each observation, its values side by side (wide)</option>
      </select>
    </Field>
  </div>
  {#if layout === 'long'}
    <div class="row">
      <Field label="Observation"><ColumnSelect {columns} bind:value={long.observation} /></Field>
      <Field label="Value"><ColumnSelect {columns} bind:value={long.value} /></Field>
    </div>
    <div class="row modes">
      {#each long.modes.keys() as k (k)}
        <Field label="Mode {k + 1}"><ColumnSelect {columns} bind:value={long.modes[k]} /></Field>
      {/each}
      <button type="button" class="button" onclick={() => long.modes.push('')}>
        <Plus size={14} /> Add a mode
      </button>
      <button type="button" class="button" disabled={long.modes.length < 2} onclick={() => long.modes.pop()}>
        <X size={14} /> Remove the last
      </button>
    </div>
    <p class="hint">
      Columns with one value for each observation, such as its group, go into a second dataset with the same
      rows.
    </p>
  {:else}
    <div class="row">
      <Field label="Columns" share={2}>
        <input placeholder="All numbers, or: first..last" bind:value={block.columns} />
      </Field>
      <Field label="Shape"><input placeholder="4 × 6" bind:value={block.shape} /></Field>
      <Field label="Order of the columns" share={2}>
        <select bind:value={block.fastest}>
          <option value="last">Row by row: (1,1), (1,2), …</option>
          <option value="first">Column by column: (1,1), (2,1), …</option>
        </select>
      </Field>
    </div>
  {/if}
  {#if recipe}
    <p class="hint">The array is made from the source, without the recipe. Prepare it afterwards.</p>
  {/if}
</NewDatasetDialog>

<style>
  .modes {
    align-items: end;
  }
</style>
