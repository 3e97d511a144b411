<script lang="ts">
  import { Download, Table, Target } from '@lucide/svelte';
  import { untrack } from 'svelte';
  import { inWindowWords } from '../../src-shared/describe.ts';
  import type { AnalysisSummary, Overview } from '../../src-shared/project.ts';
  import { datasetsOf, type ProjectSpec, sameSpec } from '../../src-shared/spec.ts';
  import { scoresTableOf } from '../../src-shared/views.ts';
  import { bodyOf, projects } from '../client/api.ts';
  import { download } from '../client/download.ts';
  import EmptyState from '../controls/EmptyState.svelte';
  import Notice from '../controls/Notice.svelte';
  import { getApplication } from '../state/application.svelte.ts';
  import { messages } from '../state/messages.svelte.ts';
  import type { ProjectView } from '../state/project.svelte.ts';
  import Dashboard from './Dashboard.svelte';
  import ExploredResult from './ExploredResult.svelte';
  import LiveCurve from './LiveCurve.svelte';
  import PredictDialog from './PredictDialog.svelte';
  import Repeat from './Repeat.svelte';

  interface Props {
    project: ProjectView;
    analysis: AnalysisSummary;
    /** The form's, which `onchange` replaces. */
    spec: ProjectSpec;
    onchange: (spec: ProjectSpec) => void;
  }
  const { project, analysis, spec, onchange }: Props = $props();

  const target = untrack(() => project.target(analysis.id));
  const routes = projects.analyses[':id'];
  const finished = $derived(analysis.fitted?.finished);
  const running = $derived(analysis.status === 'running');
  const outdated = $derived(analysis.fitted !== null && !sameSpec(spec, analysis.fitted.spec));
  const application = getApplication();
  const fitted = $derived(analysis.fitted?.spec);
  const method = $derived(fitted && application.method(fitted.method));
  const curve = $derived(project.curves[analysis.id]);
  let outcome = $state.raw<Overview>();
  let exporting = $state(false);
  let predicting = $state(false);

  /** An earlier result is never announced in place of the one that was asked for. */
  const announcement = $derived.by(() => {
    if (running) return 'Running';
    const isCurrent = analysis.status === 'idle' && !outdated && outcome?.finished === finished;
    return isCurrent ? outcome?.dashboard.summary : '';
  });

  $effect(() => {
    if (!finished) return;
    let superseded = false;
    void messages.attempt(async () => {
      const loaded = await bodyOf(routes.overview.$get(target));
      if (!superseded) outcome = loaded as Overview;
    });
    return () => (superseded = true);
  });

  $effect(() => project.onCommand('export-pdf', () => outcome && exportAs('pdf', 'pdf')));

  async function exportAs(route: 'pdf' | 'csv', extension: string): Promise<void> {
    if (exporting) return;
    const { name } = analysis;
    exporting = true;
    await project.inTurn(async () =>
      download(await (await routes[route].$get(target)).blob(), name, extension),
    );
    exporting = false;
  }
</script>

<section aria-label="Results">
  <header class="row">
    <h2 class="truncate">{analysis.name}</h2>
    {#if outdated}
      <span class="badge" title="The form has changed since this result. Run again to update it.">
        Out of date
      </span>
    {/if}
    <span class="grow"></span>
    {#if method?.predicts}
      <button class="button" onclick={() => (predicting = true)}><Target size={14} /> Predict…</button>
    {/if}
    {#if outcome && scoresTableOf(outcome.dashboard)}
      <button
        class="button"
        aria-label="Add the scores as a dataset"
        title="Add the scores to the project as a dataset"
        onclick={() => project.addScores(analysis.id)}
      >
        <Table size={14} /> Scores
      </button>
    {/if}
    <button
      class="button"
      aria-label="Export PDF"
      disabled={!outcome}
      aria-disabled={exporting}
      onclick={() => exportAs('pdf', 'pdf')}
    >
      <Download size={14} /> PDF
    </button>
    <button
      class="button"
      aria-label="Export CSV"
      title="A zip of every table, and of the numbers behind every plot"
      disabled={!outcome}
      aria-disabled={exporting}
      onclick={() => exportAs('csv', 'zip')}
    >
      <Download size={14} /> CSV
    </button>
  </header>
  <p class="spoken" role="status">{announcement}</p>
  {#if analysis.status === 'failed'}
    <div class="status">
      <Notice tone="error">
        {inWindowWords(analysis.error ?? '', spec.method, (id) => application.method(id))}
      </Notice>
    </div>
  {:else if analysis.status === 'interrupted'}
    <div class="status">
      <Notice tone="warning">The last run was interrupted before it finished. Press Run to repeat it.</Notice>
    </div>
  {/if}
  {#if curve}<LiveCurve {curve} onstop={() => project.stop(analysis.id)} />{/if}
  {#if outcome && fitted}
    <ExploredResult {project} {analysis} overview={outcome} {fitted} {spec} {onchange}>
      <div class="scroller">
        <Dashboard {outcome} options={fitted.options} sources={datasetsOf(fitted, project.state.datasets)}>
          <Repeat {project} name={analysis.name} spec={fitted} />
        </Dashboard>
      </div>
    </ExploredResult>
  {:else if running}
    <EmptyState title="Fitting…" text="You can carry on working; the result will appear here." />
  {:else if !finished}
    <EmptyState
      title="No result yet"
      text="Choose the variables in the form, then press Run. The defaults suit a first look."
    />
  {/if}
</section>

{#if predicting && fitted && method}
  <PredictDialog {project} {analysis} {method} inputs={fitted.inputs} onclose={() => (predicting = false)} />
{/if}

<style>
  section {
    position: relative;
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
  }
  header {
    flex: none;
    flex-wrap: wrap;
    padding: 12px 20px 10px;
  }
  h2 {
    font-size: 16px;
  }
  .badge {
    flex: none;
    padding: 1px 9px;
    border-radius: 10px;
    background: var(--warning-soft);
    color: var(--warning);
    font-size: 12px;
    font-weight: 500;
  }
  .status {
    padding: 0 20px 10px;
  }
  .scroller {
    flex: 1;
    padding: 0 20px 28px;
    overflow-y: auto;
    scrollbar-gutter: stable;
  }
</style>
