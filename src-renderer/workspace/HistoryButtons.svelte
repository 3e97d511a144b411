<script lang="ts">
  import { Redo2, Undo2 } from '@lucide/svelte';
  import type { ProjectView } from '../state/project.svelte.ts';

  const { project }: { project: ProjectView } = $props();

  const { undo, redo } = $derived(project.state.history);

  /** In a text field the keys undo typing, as they do everywhere. */
  function onkeydown(event: KeyboardEvent): void {
    const key = event.key.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || event.altKey || (key !== 'z' && key !== 'y')) return;
    if (document.querySelector('dialog[open], textarea:focus, input:not([type=checkbox]):focus')) return;
    event.preventDefault();
    project.travel(key === 'y' || event.shiftKey ? 'redo' : 'undo');
  }
</script>

<svelte:window {onkeydown} />

<button
  class="icon-button"
  aria-label="Undo {undo ?? ''}"
  title="Undo {undo ?? ''}"
  disabled={!undo}
  onclick={() => project.travel('undo')}
>
  <Undo2 size={15} />
</button>
<button
  class="icon-button"
  aria-label="Redo {redo ?? ''}"
  title="Redo {redo ?? ''}"
  disabled={!redo}
  onclick={() => project.travel('redo')}
>
  <Redo2 size={15} />
</button>
