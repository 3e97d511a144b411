<script lang="ts">
  import { Trash2 } from '@lucide/svelte';
  import type { RecentProject } from '../../src-shared/project.ts';
  import { getApplication } from '../state/application.svelte.ts';

  interface Props {
    title: string;
    projects: readonly RecentProject[];
    ondiscard?: (project: RecentProject) => void;
  }

  const { title, projects, ondiscard }: Props = $props();

  const application = getApplication();
  const titleId = $props.id();

  function formatDate(iso: string): string {
    return new Date(iso).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
  }
</script>

<section class="stack" aria-labelledby={titleId}>
  <h2 id={titleId} class="eyebrow">{title}</h2>
  <ul class="card">
    {#each projects as project (project.path)}
      <li class="row">
        <button class="row grow entry" onclick={() => application.openRecent(project.path)}>
          <strong class="truncate">{project.name}</strong>
          <span class="grow truncate muted">{project.untitled ? 'Kept by Subspace' : project.path}</span>
          <span class="hint">{formatDate(project.opened)}</span>
        </button>
        {#if ondiscard}
          <button
            class="icon-button"
            aria-label="Discard {project.name}"
            title="Discard"
            onclick={() => ondiscard(project)}
          >
            <Trash2 size={14} />
          </button>
        {/if}
      </li>
    {:else}
      <li class="entry muted">None yet. Open a data file, or try an example below.</li>
    {/each}
  </ul>
</section>

<style>
  ul {
    max-height: 280px;
    padding: 4px;
    overflow-y: auto;
  }
  li.row {
    gap: 2px;
  }
  .entry {
    gap: 14px;
    padding: 7px 12px;
    border-radius: var(--radius);
  }
  button.entry:hover {
    background: var(--hover);
  }
</style>
