<script lang="ts">
  import { CircleAlert, Info, TriangleAlert } from '@lucide/svelte';
  import type { Snippet } from 'svelte';

  const { tone, children }: { tone: 'info' | 'warning' | 'error'; children: Snippet } = $props();
  const Icon = $derived({ info: Info, warning: TriangleAlert, error: CircleAlert }[tone]);
</script>

<div class="notice {tone}" role={tone === 'error' ? 'alert' : 'note'}>
  <span class="icon"><Icon size={15} aria-label={tone} /></span>
  <div class="grow">{@render children()}</div>
</div>

<style>
  .notice {
    display: flex;
    gap: 9px;
    padding: 8px 12px;
    border-radius: var(--radius);
    overflow-wrap: anywhere;
  }
  .icon {
    display: flex;
    padding-top: 2px;
  }
  .info {
    background: var(--accent-soft);
  }
  .warning {
    background: var(--warning-soft);
    color: var(--warning);
  }
  .error {
    background: var(--danger-soft);
    color: var(--danger);
  }
</style>
