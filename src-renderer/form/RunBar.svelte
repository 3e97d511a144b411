<script lang="ts">
  import { Play, Square } from '@lucide/svelte';
  import { type TimedProgress, timeLeft } from '../../src-shared/project.ts';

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

  const left = $derived(timeLeft(progress));
</script>

<footer class="row">
  {#if running}
    <div class="grow">
      <div class="row hint">
        <span class="grow truncate">{progress?.stage ?? 'Waiting to start'}</span>
        {#if left}<span class="left">about {left}</span>{/if}
      </div>
      <progress aria-label="Progress" value={progress?.fraction ?? 0}></progress>
    </div>
  {:else}
    <span class="grow hint">{obstacle}</span>
  {/if}
  <!-- One button for both, so that it keeps the focus through a run. -->
  <button
    class="button"
    class:primary={!running}
    type={running ? 'button' : 'submit'}
    {form}
    disabled={!running && obstacle !== undefined}
    onclick={running ? oncancel : undefined}
  >
    {#if running}<Square size={12} /> Cancel{:else}<Play size={13} /> Run{/if}
  </button>
</footer>

<style>
  footer {
    flex: none;
    gap: 12px;
    height: 58px;
    padding: 0 16px;
    border-top: 1px solid var(--line);
  }
  button {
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
