<script lang="ts">
  import { Play, Server, Square } from '@lucide/svelte';
  import { type AnalysisSummary, timeLeft } from '../../src-shared/project.ts';
  import SendDialog from '../cluster/SendDialog.svelte';
  import Trouble from '../cluster/Trouble.svelte';
  import type { ProjectView } from '../state/project.svelte.ts';

  interface Props {
    /** The id of the form that Run submits. */
    form: string;
    project: ProjectView;
    analysis: AnalysisSummary;
    /** Why the analysis cannot run yet. */
    obstacle?: string;
  }

  const { form, project, analysis, obstacle }: Props = $props();

  const running = $derived(analysis.status === 'running');
  const progress = $derived(project.progress[analysis.id]);
  const cluster = $derived(running ? progress?.cluster : undefined);
  const left = $derived(timeLeft(progress));
  let sending = $state(false);
</script>

{#if cluster?.trouble}<Trouble {project} id={analysis.id} progress={cluster} />{/if}
<footer class="row">
  {#if running}
    <div class="grow">
      <div class="row hint">
        <span class="grow truncate">
          {cluster?.stopped ? 'Stopped' : (progress?.stage ?? 'Waiting to start')}{cluster
            ? ` on ${cluster.name}`
            : ''}
        </span>
        {#if left}<span class="left">about {left}</span>{/if}
      </div>
      <progress aria-label="Progress" value={progress?.fraction ?? 0}></progress>
    </div>
  {:else}
    <span class="grow hint">{obstacle}</span>
  {/if}
  {#if !cluster}
    <button
      class="icon-button"
      aria-label="Run on a cluster…"
      title="Run on a cluster…"
      disabled={obstacle !== undefined}
      onclick={() => (sending = document.forms.namedItem(form)?.reportValidity() ?? true)}
    >
      <Server size={15} />
    </button>
  {/if}
  <!-- One button for both, so that it keeps the focus through a run. -->
  <button
    class="button"
    class:primary={!running}
    type={running ? 'button' : 'submit'}
    {form}
    disabled={!running && obstacle !== undefined}
    onclick={running ? () => project.cancel(analysis.id) : undefined}
  >
    {#if running}<Square size={12} /> Cancel{:else}<Play size={13} /> Run{/if}
  </button>
</footer>

{#if sending}<SendDialog {project} {analysis} onclose={() => (sending = false)} />{/if}

<style>
  footer {
    flex: none;
    gap: 12px;
    height: 58px;
    padding: 0 16px;
    border-top: 1px solid var(--line);
  }
  .icon-button {
    margin: 0 -4px;
  }
  .button {
    min-width: 96px;
  }
  .left {
    font-variant-numeric: tabular-nums;
  }
  progress {
    display: block;
    width: 100%;
    height: 5px;
    margin-top: 4px;
    overflow: hidden;
    border: 0;
    border-radius: 3px;
    background: var(--hover);
    appearance: none;
  }
  progress::-webkit-progress-bar {
    background: var(--hover);
  }
  progress::-webkit-progress-value {
    background: var(--accent);
  }
  progress::-moz-progress-bar {
    background: var(--accent);
  }
</style>
