<script lang="ts">
  import { Plus } from '@lucide/svelte';
  import { untrack } from 'svelte';
  import type { DatasetSummary } from '../../src-shared/dataset.ts';
  import { messageOf } from '../../src-shared/errors.ts';
  import Notice from '../controls/Notice.svelte';
  import type { ProjectView } from '../state/project.svelte.ts';
  import DataGrid from './DataGrid.svelte';
  import { describeSize } from './size.ts';

  const MOST_PROBLEMS = 3;

  const {
    project,
    dataset,
    onNewAnalysis,
  }: { project: ProjectView; dataset: DatasetSummary; onNewAnalysis: () => void } = $props();
  const loading = untrack(() => project.columns(dataset.id));
</script>

<section class="grow" aria-label="Dataset">
  <header class="row">
    <h2 class="truncate">{dataset.name}</h2>
    <span class="grow muted">{describeSize(dataset)}</span>
    <button class="button primary" onclick={onNewAnalysis}><Plus size={15} /> New analysis</button>
  </header>
  {#await loading then columns}
    {#each columns.filter(({ problem }) => problem).slice(0, MOST_PROBLEMS) as { name, problem } (name)}
      <Notice tone="warning">"{name}" {problem}</Notice>
    {/each}
    <DataGrid project={project.handle} {dataset} {columns} />
  {:catch error}
    <Notice tone="error">{messageOf(error)}</Notice>
  {/await}
</section>

<style>
  section {
    display: flex;
    flex-direction: column;
    gap: 10px;
    padding: 12px 16px 16px;
  }
  header {
    gap: 12px;
  }
  h2 {
    font-size: 16px;
  }
</style>
