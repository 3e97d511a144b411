<script lang="ts">
  import { untrack } from 'svelte';
  import { type Cluster, copyNotice, describeEstimate } from '../../src-shared/cluster.ts';
  import { withOptionLabels } from '../../src-shared/describe.ts';
  import { messageOf } from '../../src-shared/errors.ts';
  import { type AnalysisSummary, timeLeft } from '../../src-shared/project.ts';
  import { api, bodyOf, projects } from '../client/api.ts';
  import Field from '../controls/Field.svelte';
  import Modal from '../controls/Modal.svelte';
  import Notice from '../controls/Notice.svelte';
  import { Reading } from '../data/reading.svelte.ts';
  import { getApplication } from '../state/application.svelte.ts';
  import type { ProjectView } from '../state/project.svelte.ts';
  import SettingsDialog from './SettingsDialog.svelte';

  interface Props {
    project: ProjectView;
    analysis: AnalysisSummary;
    onclose: () => void;
  }
  const { project, analysis, onclose }: Props = $props();

  const application = getApplication();
  const routes = projects.analyses[':id'];
  const target = untrack(() => project.target(analysis.id));
  const [timing, sending] = [new Reading(), new Reading()];
  let clusters = $state.raw<Cluster[]>();
  let chosen = $state<string>();
  /** The name of the cluster whose settings are open; empty for a new one. */
  let editing = $state<string>();
  let estimate = $state<string>();
  let failure = $state<string>();

  const running = $derived(analysis.status === 'running');
  const timeHere = $derived.by(() => {
    if (!running) return estimate;
    const progress = project.progress[analysis.id];
    const left = timeLeft(progress);
    const pace = left ? `, where the stage “${progress?.stage}” has about ${left}` : '';
    return `The analysis is running on this computer${pace}. That run ends when the cluster has taken the job.`;
  });

  async function attempt(action: () => Promise<unknown>): Promise<void> {
    try {
      await action();
    } catch (error) {
      failure = withOptionLabels(messageOf(error), application.method(analysis.spec.method)?.options);
    }
  }

  function show(saved: Cluster[], name = saved[0]?.name): void {
    [clusters, chosen] = [saved, name];
  }

  /** The form's last edits must have reached the host. */
  const afterEdits = (): Promise<unknown> => project.inTurn(async () => {});

  async function time(): Promise<void> {
    await afterEdits();
    estimate = describeEstimate(
      await timing.follow(bodyOf(routes.estimate.$post({ ...target, query: { key: timing.key } }))),
    );
  }

  async function send(cluster: string): Promise<void> {
    failure = undefined;
    await afterEdits();
    await sending.follow(routes.send.$post({ ...target, query: { key: sending.key }, json: { cluster } }));
    onclose();
  }

  void attempt(async () => show(await bodyOf(api.clusters.$get())));
  if (!untrack(() => running)) void attempt(time);
</script>

<Modal
  title="Run on a cluster"
  width={520}
  {onclose}
  status={sending.status}
  submit={{
    label: 'Copy the data and run',
    disabled: !chosen || sending.busy,
    run: () => attempt(() => send(chosen ?? '')),
  }}
>
  <p class="muted">
    A Slurm cluster runs the refits of a bootstrap, a permutation test, a cross-validation or a comparison
    side by side. The job goes on there while Subspace is closed.
    <button type="button" class="link-button" onclick={() => (application.manualPage = 'cluster.md')}>
      Read its page
    </button>
  </p>
  {#if timeHere || timing.busy}
    <p class="estimate" class:muted={!timeHere}>{timeHere ?? 'Timing the analysis on this computer…'}</p>
  {/if}
  {#if clusters && chosen}
    <div class="row choice">
      <Field label="Cluster">
        <select bind:value={chosen}>
          {#each clusters as { name } (name)}<option>{name}</option>{/each}
        </select>
      </Field>
      <button type="button" class="button" onclick={() => (editing = chosen)}>Settings…</button>
      <button type="button" class="button" onclick={() => (editing = '')}>Add…</button>
    </div>
    <Notice tone="info">{copyNotice(chosen)}</Notice>
  {:else if clusters}
    <div class="row">
      <span class="grow">No cluster has been set up on this computer.</span>
      <button type="button" class="button" onclick={() => (editing = '')}>Add a cluster…</button>
    </div>
  {/if}
  {#if failure}<Notice tone="error">{failure}</Notice>{/if}
</Modal>

{#if clusters && editing !== undefined}
  <SettingsDialog {clusters} name={editing} onsaved={show} onclose={() => (editing = undefined)} />
{/if}

<style>
  .estimate {
    min-height: 2lh;
    font-variant-numeric: tabular-nums;
  }
  .choice {
    align-items: end;
  }
  .choice .button {
    height: 28px;
  }
</style>
