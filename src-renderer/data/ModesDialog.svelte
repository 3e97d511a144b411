<script lang="ts">
  import { untrack } from 'svelte';
  import { type DatasetSummary, modesOf } from '../../src-shared/dataset.ts';
  import { counted } from '../../src-shared/wording.ts';
  import Field from '../controls/Field.svelte';
  import type { ProjectView } from '../state/project.svelte.ts';
  import { optionalListOf, textOf } from './lists.ts';
  import NewDatasetDialog from './NewDatasetDialog.svelte';

  interface Props {
    project: ProjectView;
    dataset: DatasetSummary;
    onclose: () => void;
  }
  const { project, dataset, onclose }: Props = $props();

  const typed = $state(
    untrack(() => modesOf(dataset).map(({ name, labels }) => ({ name, labels: textOf(labels) }))),
  );
  const modes = $derived(typed.map(({ name, labels }) => ({ name, labels: optionalListOf(labels) })));
</script>

<NewDatasetDialog
  title="Name the modes of {dataset.name}"
  {project}
  {dataset}
  suffix="named"
  preparation={{ ...dataset.prepared?.preparation, modes }}
  replaces
  {onclose}
>
  {#each typed as mode, k (k)}
    <div class="row">
      <Field label="Name of mode {k + 1}"><input required bind:value={mode.name} /></Field>
      <Field label="Its {counted(dataset.shape[k], 'label')}, with semicolons between" share={3}>
        <input bind:value={mode.labels} />
      </Field>
    </div>
  {/each}
</NewDatasetDialog>
