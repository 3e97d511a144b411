<script lang="ts">
  import { Ellipsis, type LucideIcon } from '@lucide/svelte';
  import { tick } from 'svelte';
  import Menu from '../controls/Menu.svelte';

  interface Props {
    name: string;
    detail: string;
    icon: LucideIcon;
    spinning?: boolean;
    current: boolean;
    onselect: () => void;
    onrename?: (name: string) => void;
    actions: readonly { label: string; run: () => unknown }[];
  }

  const {
    name,
    detail,
    icon: Icon,
    spinning = false,
    current,
    onselect,
    onrename,
    actions,
  }: Props = $props();

  let renaming = $state(false);
  let entry = $state<HTMLElement>();
  const items = $derived(
    onrename ? [{ label: 'Rename', run: () => (renaming = true) }, ...actions] : actions,
  );

  function finishRenaming(text: string): void {
    if (renaming && text.trim() !== '') onrename?.(text.trim());
    renaming = false;
  }

  async function onkeydown(event: KeyboardEvent & { currentTarget: HTMLInputElement }): Promise<void> {
    if (event.key !== 'Enter' && event.key !== 'Escape') return;
    event.preventDefault();
    finishRenaming(event.key === 'Enter' ? event.currentTarget.value : '');
    await tick();
    entry?.focus();
  }

  function takeFocus(input: HTMLInputElement): void {
    input.focus();
    input.select();
  }
</script>

<li class:current>
  {#if renaming}
    <input
      aria-label="New name"
      value={name}
      maxlength="200"
      {onkeydown}
      onblur={(event) => finishRenaming(event.currentTarget.value)}
      {@attach takeFocus}
    />
  {:else}
    <button
      class="grow row"
      aria-current={current}
      title={name}
      bind:this={entry}
      onclick={onselect}
      ondblclick={() => (renaming = onrename !== undefined)}
    >
      <span class="icon" class:spinning><Icon size={15} /></span>
      <span class="grow">
        <span class="truncate name">{name}</span>
        <span class="truncate hint">{detail}</span>
      </span>
    </button>
    <span class="actions">
      <Menu label="Actions for {name}" look="icon-button" {items}><Ellipsis size={15} /></Menu>
    </span>
  {/if}
</li>

<style>
  li {
    display: flex;
    align-items: center;
    min-height: 44px;
    padding-right: 2px;
    border-radius: var(--radius);
  }
  li:hover {
    background: var(--hover);
  }
  li.current {
    background: var(--accent-soft);
  }
  li > button {
    padding: 4px 0 4px 8px;
    border-radius: var(--radius);
    line-height: 1.35;
  }

  .name {
    font-weight: 500;
  }
  .icon {
    display: flex;
    color: var(--muted);
  }
  .current .icon {
    color: var(--accent);
  }
  .actions {
    display: flex;
  }
  li:not(:hover, :focus-within, .current) .actions {
    opacity: 0;
  }
  @media (prefers-reduced-motion: no-preference) {
    .spinning {
      animation: spin 1s linear infinite;
    }
  }
  @keyframes spin {
    to {
      rotate: 360deg;
    }
  }
</style>
