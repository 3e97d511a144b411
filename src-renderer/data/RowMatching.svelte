<script lang="ts" generics="Spec extends Pick<ProjectSpec, 'inputs'>">
  import type { DatasetSummary } from '../../src-shared/dataset.ts';
  import type { ProjectSpec } from '../../src-shared/spec.ts';
  import { quotedList } from '../../src-shared/wording.ts';
  import Field from '../controls/Field.svelte';
  import Notice from '../controls/Notice.svelte';
  import { LoadedColumns } from '../form/loaded-columns.svelte.ts';
  import type { ProjectView } from '../state/project.svelte.ts';
  import { keyChoices, likelyKeys, withKeys } from './keys.ts';

  interface Props {
    project: ProjectView;
    /** Those whose rows belong together. */
    datasets: readonly DatasetSummary[];
    spec: Spec;
    onchange: (spec: Spec) => void;
  }
  const { project, datasets, spec, onchange }: Props = $props();

  // svelte-ignore state_referenced_locally
  const columns = new LoadedColumns(project, () => datasets.map(({ id }) => id));
  const choices = $derived(datasets.map((dataset) => keyChoices(dataset, columns.of(dataset.id))));
  const keys = $derived(
    datasets.map(
      ({ id }) => Object.values(spec.inputs).find(({ dataset, key }) => dataset === id && key)?.key,
    ),
  );
  const areApart = $derived(new Set(datasets.map(({ id, prepared }) => prepared?.source ?? id)).size > 1);
  const likely = $derived(areApart ? likelyKeys(choices) : undefined);

  function setKeys(names: readonly (string | undefined)[]): void {
    onchange(withKeys(spec, new Map(datasets.map(({ id }, k) => [id, names[k]]))));
  }
</script>

{#if keys.some(Boolean)}
  <Notice tone="info">
    <p>The rows are matched by these columns. A row that has no match is left out.</p>
    <div class="row keys">
      {#each datasets as { id, name }, k (id)}
        <Field label="Key of {name}">
          <select
            value={keys[k] ?? ''}
            onchange={({ currentTarget }) => setKeys(keys.with(k, currentTarget.value))}
          >
            {#if !choices[k].some((choice) => choice.name === keys[k])}
              <option value={keys[k] ?? ''} disabled>{keys[k] ?? 'Choose a column…'}</option>
            {/if}
            {#each choices[k] as choice (choice.name)}<option value={choice.name}>
                {choice.name}
              </option>{/each}
          </select>
        </Field>
      {/each}
    </div>
    <button type="button" onclick={() => setKeys([])}>Pair the rows in order instead</button>
  </Notice>
{:else if likely}
  <Notice tone="warning">
    The rows are paired in the order of the files, although the files name their rows.
    <button type="button" onclick={() => setKeys(likely)}>
      Match the rows by {quotedList([...new Set(likely)])}
    </button>
  </Notice>
{:else if areApart}
  <Notice tone="info">
    The rows are paired in the order of the files.
    {#if choices.every(({ length }) => length > 0)}
      <button type="button" onclick={() => setKeys(choices.map(([{ name }]) => name))}>
        Match them by a column
      </button>
    {/if}
  </Notice>
{/if}

<style>
  button {
    font-weight: 600;
    text-align: left;
    text-decoration: underline;
  }
  .keys {
    margin: 6px 0;
  }
</style>
