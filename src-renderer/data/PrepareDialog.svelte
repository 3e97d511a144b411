<script lang="ts">
  import { untrack } from 'svelte';
  import type { ColumnInfo, DatasetSummary } from '../../src-shared/dataset.ts';
  import type { Preparation } from '../../src-shared/preparation.ts';
  import type { ProjectView } from '../state/project.svelte.ts';
  import NewDatasetDialog from './NewDatasetDialog.svelte';
  import RecipeEditor from './RecipeEditor.svelte';
  import VariableEditor from './VariableEditor.svelte';

  interface Props {
    project: ProjectView;
    dataset: DatasetSummary;
    columns: readonly ColumnInfo[];
    sourceColumns: readonly ColumnInfo[];
    /** The one to start at. */
    variable?: string;
    onclose: () => void;
  }

  const { project, dataset, columns, sourceColumns, variable, onclose }: Props = $props();

  const initial = untrack(() => dataset.prepared?.preparation ?? {});
  let edited = $state.raw<Preparation>(initial);
  let recipe = $state(structuredClone(initial.recipe ?? []));
  let name = $state(untrack(() => variable ?? sourceColumns[0].name));
  const preparation = $derived({
    ...edited,
    recipe: recipe.length > 0 ? $state.snapshot(recipe) : undefined,
  });
  const complete = $derived(
    Object.values(preparation).some(Boolean) &&
      recipe.every((step) => step.step !== 'filter' || step.column !== ''),
  );
</script>

<NewDatasetDialog
  title="Prepare {dataset.name}"
  {project}
  {dataset}
  suffix="prepared"
  preparation={complete ? preparation : undefined}
  replaces
  {onclose}
>
  <h3>Variables</h3>
  <VariableEditor columns={sourceColumns} bind:preparation={edited} bind:name />
  <div>
    <h3>Recipe</h3>
    <p class="hint">
      The steps run in order, and again on new data. Standardisation is learnt from the fitted rows, and
      afresh in each fold.
    </p>
  </div>
  <RecipeEditor {columns} bind:recipe />
</NewDatasetDialog>
