<script lang="ts">
  import { Play, Square } from '@lucide/svelte';
  import type { TimedProgress } from '../../src-shared/project.ts';
  import { formatDuration } from '../../src-shared/wording.ts';

  interface Props {
    /** The id of the form that Run submits. */
    form: string;
    running: boolean;
    progress?: TimedProgress;
    /** Why the analysis cannot run yet. */
    obstacle?: string;
    oncancel: () => void;
  }

  const { form, running, progress, obstacle, oncancel }: Props = $props();

  const secondsLeft = $derived(progress?.secondsLeft ?? null);
</script>

<footer class="row">
  {#if running}
    <div class="grow">
      <div class="row hint">
        <span class="grow truncate">{progress?.stage ?? 'Waiting to start'}</span>
        {#if secondsLeft !== null}<span class="left">
            about {formatDuration(Math.max(secondsLeft, 1))} left
          </span>{/if}
      </div>
      <progress aria-label="Progress" value={progress?.fraction ?? 0}></progress>
    </div>
    <button class="button" onclick={oncancel}><Square size={12} /> Cancel</button>
  {:else}
    <span class="grow hint">{obstacle}</span>
    <button class="button primary run" {form} disabled={obstacle !== undefined}>
      <Play size={13} /> Run
    </button>
  {/if}
</footer>

<style>
  footer {
    flex: none;
    gap: 12px;
    height: 58px;
    padding: 0 16px;
    border-top: 1px solid var(--line);
  }
  .run {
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
