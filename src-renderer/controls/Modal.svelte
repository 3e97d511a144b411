<script lang="ts">
  import { X } from '@lucide/svelte';
  import type { Snippet } from 'svelte';

  interface Props {
    title: string;
    /** In pixels, where the window allows. */
    width: number;
    onclose: () => void;
    submit?: { label: string; disabled?: boolean; run: () => unknown };
    /** Stands in the footer, left of the buttons. */
    status?: string;
    children: Snippet;
  }

  const { title, width, onclose, submit, status, children }: Props = $props();
  const titleId = $props.id();

  function open(dialog: HTMLDialogElement): () => void {
    const opener = document.activeElement;
    dialog.showModal();
    dialog.querySelector<HTMLElement>('.body input, .body select, .body button')?.focus();
    return () => {
      dialog.close();
      // The browser gives the focus back only when a dialog closes before it leaves the page.
      if (opener instanceof HTMLElement) opener.focus();
    };
  }

  function onsubmit(event: SubmitEvent): void {
    event.preventDefault();
    // A dialog may have been opened from within another.
    event.stopPropagation();
    if (!submit?.disabled) submit?.run();
  }

  function oncancel(event: Event): void {
    event.preventDefault();
    onclose();
  }
</script>

<dialog class="floating" style:width="{width}px" aria-labelledby={titleId} {oncancel} {@attach open}>
  <form {onsubmit}>
    <header class="row">
      <h2 id={titleId} class="grow truncate">{title}</h2>
      <button type="button" class="icon-button" aria-label="Close" onclick={onclose}><X size={16} /></button>
    </header>
    <div class="body stack">{@render children()}</div>
    {#if submit}
      <footer class="row">
        <span class="grow muted" role="status">{status}</span>
        <button type="button" class="button" onclick={onclose}>Cancel</button>
        <button class="button primary" disabled={submit.disabled}>{submit.label}</button>
      </footer>
    {/if}
  </form>
</dialog>

<style>
  dialog {
    max-width: calc(100vw - 32px);
    max-height: none;
    padding: 0;
    overflow: visible;
    color: inherit;
  }
  dialog::backdrop {
    background: #0b0d1266;
  }
  form {
    display: flex;
    flex-direction: column;
    max-height: calc(100vh - 40px);
  }
  header {
    padding: 14px 12px 8px 18px;
    font-size: 15px;
  }
  .body {
    padding: 4px 18px 18px;
    overflow: auto;
  }
  footer {
    padding: 12px 18px;
    border-top: 1px solid var(--line);
  }
</style>
