<script lang="ts">
  import { CircleHelp } from '@lucide/svelte';
  import { Tooltip } from 'bits-ui';

  const { about, text }: { about: string; text: string } = $props();

  let trigger = $state<HTMLElement | null>(null);
</script>

<Tooltip.Root delayDuration={150} disableCloseOnTriggerClick>
  <Tooltip.Trigger type="button" class="help-trigger" bind:ref={trigger}>
    <CircleHelp size={13} /><span class="spoken">Help on {about}</span>
  </Tooltip.Trigger>
  <Tooltip.Portal to={trigger?.closest('dialog') ?? 'body'}>
    <Tooltip.Content class="floating help-text" role="tooltip" side="right" sideOffset={6}>
      {text}
    </Tooltip.Content>
  </Tooltip.Portal>
</Tooltip.Root>

<style>
  :global(.help-trigger) {
    position: relative;
    display: inline-flex;
    padding: 5px;
    border-radius: 50%;
    color: var(--muted);
    vertical-align: middle;
    cursor: help;
  }
  :global(.help-text) {
    max-width: 300px;
    padding: 8px 11px;
    font-size: 12.5px;
  }
</style>
