<script lang="ts">
  import { DropdownMenu } from 'bits-ui';
  import type { Snippet } from 'svelte';

  interface Props {
    label: string;
    /** The class of the button that opens the menu. */
    look: 'button' | 'icon-button';
    items: readonly { label: string; run: () => unknown }[];
    children: Snippet;
  }

  const { label, look, items, children }: Props = $props();

  let trigger = $state<HTMLElement | null>(null);
  let chosen: (() => unknown) | undefined;

  /** An action runs once the menu has let go of the focus, so that it can take the focus itself. */
  function onCloseAutoFocus(): void {
    const action = chosen;
    chosen = undefined;
    if (action) setTimeout(action);
  }
</script>

<DropdownMenu.Root>
  <DropdownMenu.Trigger class={look} aria-label={label} bind:ref={trigger}>
    {@render children()}
  </DropdownMenu.Trigger>
  <!-- Outside an open dialog, the menu would lie behind it. -->
  <DropdownMenu.Portal to={trigger?.closest('dialog') ?? 'body'}>
    <DropdownMenu.Content
      class="floating menu"
      align="start"
      sideOffset={4}
      preventScroll={false}
      {onCloseAutoFocus}
    >
      {#each items as item, index (index)}
        <DropdownMenu.Item class="menu-item" onSelect={() => (chosen = item.run)}>
          {item.label}
        </DropdownMenu.Item>
      {/each}
    </DropdownMenu.Content>
  </DropdownMenu.Portal>
</DropdownMenu.Root>

<style>
  :global(.menu) {
    max-height: 70vh;
    overflow-y: auto;
    min-width: 160px;
    padding: 4px;
    outline: none;
  }
  :global(.menu-item) {
    padding: 5px 10px;
    border-radius: 4px;
    outline: none;
    cursor: pointer;
  }
  :global(.menu-item[data-highlighted]) {
    background: var(--accent-soft);
  }
</style>
