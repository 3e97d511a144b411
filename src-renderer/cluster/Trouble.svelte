<script lang="ts">
  import type { Cluster, ClusterProgress } from '../../src-shared/cluster.ts';
  import { api, bodyOf, projects } from '../client/api.ts';
  import Notice from '../controls/Notice.svelte';
  import { messages } from '../state/messages.svelte.ts';
  import type { ProjectView } from '../state/project.svelte.ts';
  import SettingsDialog from './SettingsDialog.svelte';

  interface Props {
    project: ProjectView;
    id: number;
    progress: ClusterProgress & { name: string };
  }
  const { project, id, progress }: Props = $props();

  let editing = $state.raw<Cluster[]>();
  let retrying = $state(false);

  async function edit(): Promise<void> {
    editing = await messages.attempt(() => bodyOf(api.clusters.$get()));
  }

  async function retry(): Promise<void> {
    if (retrying) return;
    retrying = true;
    await messages.attempt(() => projects.analyses[':id'].retry.$post(project.target(id)));
    retrying = false;
  }
</script>

<div class="trouble">
  <Notice tone={progress.stopped ? 'error' : 'warning'}>
    {progress.trouble}
    {#if progress.stopped}
      What has finished is kept.
      <div class="row">
        <button class="button" onclick={edit}>Settings…</button>
        <button class="button" aria-disabled={retrying} onclick={retry}>Try again</button>
      </div>
    {/if}
  </Notice>
</div>

{#if editing}
  <SettingsDialog clusters={editing} name={progress.name} onclose={() => (editing = undefined)} />
{/if}

<style>
  .trouble {
    flex: none;
    padding: 10px 16px;
    border-top: 1px solid var(--line);
  }
  .row {
    margin: 8px 0 2px;
    color: var(--text);
  }
</style>
