<script lang="ts">
  import { X } from '@lucide/svelte';
  import { describeParts } from '../../src-shared/cluster.ts';
  import { type TimedProgress, timeLeft } from '../../src-shared/project.ts';
  import type { ProjectView } from '../state/project.svelte.ts';

  const { project }: { project: ProjectView } = $props();

  /** One that has reported nothing is waiting for a worker, and comes last. */
  const jobs = $derived(
    project.state.analyses
      .filter(({ status }) => status === 'running')
      .map(({ id, name }) => ({ id, name, progress: project.progress[id] }))
      .sort((a, b) => Number(!a.progress) - Number(!b.progress)),
  );

  function describe(progress: TimedProgress | undefined): string {
    if (!progress) return 'Queued';
    return [progress.stage, `${Math.floor(100 * progress.fraction)}%`, timeLeft(progress)]
      .filter(Boolean)
      .join(', ');
  }
</script>

{#if jobs.length > 0}
  <section aria-labelledby="jobs">
    <h2 id="jobs" class="eyebrow">Jobs</h2>
    <ul>
      {#each jobs as { id, name, progress } (id)}
        <li class="row">
          <span class="grow">
            <span class="truncate">{name}</span>
            {#if progress?.cluster}
              {@const { name, stage, parts, trouble, stopped } = progress.cluster}
              <span class="hint line">{stopped ? 'Stopped' : stage} on {name}</span>
              {#if parts}<span class="hint line">
                  Parts: {describeParts(parts).replace(/(?<=\d) /g, '\u00a0')}
                </span>{/if}
              {#if trouble}<span class="hint line trouble" title={trouble}>Needs attention</span>{/if}
            {:else}
              <span class="truncate hint">{describe(progress)}</span>
            {/if}
          </span>
          <button
            class="icon-button"
            aria-label="Cancel {name}"
            title="Cancel"
            onclick={() => project.cancel(id)}
          >
            <X size={14} />
          </button>
        </li>
      {/each}
    </ul>
  </section>
{/if}

<style>
  section {
    padding: 14px 2px 0 8px;
  }
  li {
    gap: 0;
    margin-top: 6px;
  }
  .line {
    display: block;
    overflow-wrap: anywhere;
  }
  .trouble {
    color: var(--warning);
  }
</style>
