<script lang="ts">
  import { ChartScatter, CircleAlert, LoaderCircle, Plus, Scale, Table } from '@lucide/svelte';
  import { describeSize } from '../../src-shared/dataset.ts';
  import type { AnalysisSummary } from '../../src-shared/project.ts';
  import { sameSpec } from '../../src-shared/spec.ts';
  import { listed } from '../../src-shared/wording.ts';
  import { exportActions, renameDataset } from '../data/dataset-actions.ts';
  import { getApplication } from '../state/application.svelte.ts';
  import { messages } from '../state/messages.svelte.ts';
  import type { ProjectView } from '../state/project.svelte.ts';
  import JobList from './JobList.svelte';
  import SidebarItem from './SidebarItem.svelte';

  const { project, onNewAnalysis }: { project: ProjectView; onNewAnalysis: () => void } = $props();

  const application = getApplication();
  const { datasets, analyses } = $derived(project.state);

  function statusOf({ id, name, status, spec, fitted }: AnalysisSummary): string {
    if (status === 'running' && project.progress[id]?.cluster) return 'Sent to a cluster';
    if (status !== 'idle') {
      return { running: 'Running…', failed: 'Failed', interrupted: 'Interrupted' }[status];
    }
    if (!fitted) return 'Not run yet';
    if (!sameSpec(spec, fitted.spec)) return 'Out of date';
    const title = application.method(spec.method)?.title ?? spec.method;
    if (!name.toLowerCase().includes(title.toLowerCase())) return title;
    // The name says the method, so the subtitle says what it was fitted to.
    const { y, x } = spec.inputs;
    const input = y ?? x;
    if (y?.columns) return listed(y.columns, 3);
    return project.dataset(input?.dataset)?.name ?? '';
  }

  function furtherTraining({ id, fitted }: AnalysisSummary): { label: string; run: () => unknown }[] {
    if (!fitted || !application.method(fitted.spec.method)?.resumes) return [];
    return [
      {
        label: 'Train further…',
        run: () => project.addAnalysis(fitted.spec.method, { ...fitted.spec, resume: id }),
      },
    ];
  }

  async function confirmed(action: string, name: string, run: () => void): Promise<void> {
    const text = 'Undo brings it back for as long as the project stays open.';
    if (await messages.confirm({ title: `${action} ${name}?`, text, action })) run();
  }
</script>

<nav aria-label="Project contents">
  <div class="row heading">
    <h2 class="eyebrow grow">Data</h2>
    <button
      class="icon-button"
      aria-label="Add a dataset"
      title="Add a dataset"
      onclick={() => application.importData()}
    >
      <Plus size={15} />
    </button>
  </div>
  <ul>
    {#each datasets as dataset (dataset.id)}
      <SidebarItem
        name={dataset.name}
        detail={describeSize(dataset)}
        icon={Table}
        current={project.current.dataset?.id === dataset.id}
        onselect={() => project.showDataset(dataset.id)}
        onrename={(name) => renameDataset(project, dataset, name)}
        actions={[
          ...exportActions(project, dataset),
          {
            label: 'Remove…',
            run: () => confirmed('Remove', dataset.name, () => project.removeDataset(dataset.id)),
          },
        ]}
      />
    {:else}
      <li class="hint none">Press + to import a file.</li>
    {/each}
  </ul>

  <div class="row heading">
    <h2 class="eyebrow grow">Analyses</h2>
    <button
      class="icon-button"
      aria-label="Compare methods"
      title="Compare methods"
      disabled={datasets.length === 0}
      onclick={() => project.addComparison(application.about.methods)}
    >
      <Scale size={15} />
    </button>
    <button
      class="icon-button"
      aria-label="Add an analysis"
      title="Add an analysis"
      disabled={datasets.length === 0}
      onclick={onNewAnalysis}
    >
      <Plus size={15} />
    </button>
  </div>
  <ul>
    {#each analyses as analysis (analysis.id)}
      <SidebarItem
        name={analysis.name}
        detail={statusOf(analysis)}
        icon={{ idle: ChartScatter, running: LoaderCircle, failed: CircleAlert, interrupted: CircleAlert }[
          analysis.status
        ]}
        spinning={analysis.status === 'running'}
        current={project.current.analysis?.id === analysis.id}
        onselect={() => (project.selection = { analysis: analysis.id })}
        onrename={(name) => project.edit(analysis.id, { name })}
        actions={[
          { label: 'Duplicate', run: () => project.duplicate(analysis.id) },
          ...furtherTraining(analysis),
          {
            label: 'Delete…',
            run: () => confirmed('Delete', analysis.name, () => project.removeAnalysis(analysis.id)),
          },
        ]}
      />
    {:else}
      <li class="hint none">
        {datasets.length === 0 ? 'Import data first.' : 'Press + to choose a method.'}
      </li>
    {/each}
  </ul>
  <JobList {project} />
</nav>

<style>
  nav {
    flex: none;
    width: clamp(150px, 16vw, 240px);
    padding: 0 8px 12px;
    overflow-y: auto;
    border-right: 1px solid var(--line);
    background: var(--sunken);
  }
  .heading {
    gap: 0;
    padding: 12px 2px 2px 8px;
  }
  .none {
    padding: 2px 8px;
  }
</style>
