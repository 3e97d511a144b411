<script lang="ts">
  import { Plus } from '@lucide/svelte';
  import { Tabs } from 'bits-ui';
  import { untrack } from 'svelte';
  import { type DatasetSummary, describeSize } from '../../src-shared/dataset.ts';
  import { messageOf } from '../../src-shared/errors.ts';
  import { describeStep } from '../../src-shared/preparation.ts';
  import { counted, listed } from '../../src-shared/wording.ts';
  import { adoptLostFocus } from '../controls/focus.ts';
  import Notice from '../controls/Notice.svelte';
  import SelectionBar from '../results/SelectionBar.svelte';
  import { Explorer, setExplorer } from '../state/explorer.svelte.ts';
  import type { ProjectView } from '../state/project.svelte.ts';
  import ArrayDialog from './ArrayDialog.svelte';
  import ArrayViewer from './ArrayViewer.svelte';
  import ColumnsChart from './ColumnsChart.svelte';
  import DataGrid from './DataGrid.svelte';
  import ModesDialog from './ModesDialog.svelte';
  import PrepareDialog from './PrepareDialog.svelte';
  import ScatterPane from './ScatterPane.svelte';
  import VariableTable from './VariableTable.svelte';

  const MAX_PROBLEMS = 3;

  interface Props {
    project: ProjectView;
    dataset: DatasetSummary;
    onNewAnalysis: () => void;
  }
  const { project, dataset, onNewAnalysis }: Props = $props();

  const { id, shape, prepared } = untrack(() => dataset);
  const address = untrack(() => ({ project: project.handle, dataset: id }));
  const loading = untrack(() => Promise.all([project.columns(id), project.columns(prepared?.source ?? id)]));
  const isArray = shape.length > 1;
  const tabs = isArray
    ? ['Slices', 'Rows', 'Variables']
    : ['Rows', 'Variables', 'Scatter plot', 'Correlations', 'Spectra'];
  const { variables, recipe = [], long, marks } = prepared?.preparation ?? {};
  const history = [
    variables && `${listed(Object.keys(variables), 5)} changed`,
    marks && `${listed(Object.keys(marks), 5)} saved from a selection`,
    ...recipe.map(describeStep),
    prepared?.excluded && `${counted(prepared.excluded, 'row')} left out`,
  ].filter(Boolean);

  /** What the recipe has to say, beyond what reading the file did. */
  const faults = $derived(
    prepared
      ? dataset.notices.filter((notice) => !project.dataset(prepared.source)?.notices.includes(notice))
      : [],
  );

  setExplorer(
    new Explorer(
      untrack(() => project),
      () => [dataset],
    ),
  );
  let tab = $state(tabs[0]);
  let dialog = $state.raw<{ kind: 'prepare' | 'array' | 'modes'; variable?: string }>();
  const onclose = (): void => (dialog = undefined);
</script>

<section class="grow" aria-label="Dataset">
  <header class="row">
    <h2 class="truncate" tabindex="-1" {@attach adoptLostFocus}>{dataset.name}</h2>
    <span class="grow muted truncate">{describeSize(dataset)}</span>
    {#if isArray}
      <button class="button" onclick={() => (dialog = { kind: 'modes' })}>Name the modes…</button>
    {:else if !long}
      <button class="button" onclick={() => (dialog = { kind: 'array' })}>Make an array…</button>
    {/if}
    <button class="button" onclick={() => (dialog = { kind: 'prepare' })}>Prepare…</button>
    <button class="button primary" onclick={onNewAnalysis}><Plus size={15} /> New analysis</button>
  </header>
  {#if prepared}
    <p class="hint">{[`Made from ${project.dataset(prepared.source)?.name}`, ...history].join(' · ')}</p>
  {/if}
  {#each faults as fault (fault)}<Notice tone="warning">{fault}</Notice>{/each}
  {#await loading then [columns, sourceColumns]}
    {#each columns.filter(({ problem }) => problem).slice(0, MAX_PROBLEMS) as { name, problem } (name)}
      <Notice tone="warning">"{name}" {problem}</Notice>
    {/each}
    <Tabs.Root bind:value={tab} class="dataset-tabs">
      <Tabs.List aria-label="Views of the dataset">
        {#each tabs as value (value)}<Tabs.Trigger {value}>{value}</Tabs.Trigger>{/each}
      </Tabs.List>
      {#each [tab] as value (value)}
        <Tabs.Content {value}>
          {#if value === 'Rows'}
            <DataGrid {project} {dataset} {columns} />
          {:else if value === 'Scatter plot'}
            <ScatterPane {columns} rows={dataset.rows} />
          {:else if value === 'Slices'}
            <ArrayViewer {address} {dataset} />
          {:else if value === 'Variables'}
            <VariableTable
              {address}
              {columns}
              onedit={long?.value ? undefined : (variable) => (dialog = { kind: 'prepare', variable })}
            />
          {:else}
            <ColumnsChart
              {address}
              {columns}
              rows={dataset.rows}
              about={value === 'Spectra' ? 'spectra' : 'correlations'}
            />
          {/if}
        </Tabs.Content>
      {/each}
    </Tabs.Root>
    <SelectionBar />
    {#if dialog?.kind === 'prepare'}
      <PrepareDialog {project} {dataset} {columns} {sourceColumns} variable={dialog.variable} {onclose} />
    {:else if dialog?.kind === 'array'}
      <ArrayDialog {project} {dataset} columns={sourceColumns} {onclose} />
    {:else if dialog}
      <ModesDialog {project} {dataset} {onclose} />
    {/if}
  {:catch error}
    <Notice tone="error">{messageOf(error)}</Notice>
  {/await}
</section>

<style>
  section,
  section :global(:is(.dataset-tabs, [role='tabpanel'])) {
    display: flex;
    flex: 1;
    flex-direction: column;
    gap: 10px;
    min-height: 0;
  }
  section {
    padding: 12px 16px 16px;
  }
  header span {
    min-width: 60px;
  }
  h2 {
    margin-right: 4px;
    font-size: 16px;
  }
  section :global([role='tabpanel']) {
    overflow-y: auto;
  }
  section :global([role='tablist']) {
    display: flex;
    gap: 18px;
    border-bottom: 1px solid var(--line);
  }
  section :global([role='tab']) {
    margin-bottom: -1px;
    padding: 2px 1px 6px;
    border-bottom: 2px solid transparent;
    color: var(--muted);
    font-weight: 500;
  }
  section :global([role='tab'][aria-selected='true']) {
    border-color: var(--accent);
    color: var(--text);
  }
</style>
