<!-- Any view but a table, once its long lists have come. -->
<script lang="ts">
  import type { View } from '../../src-shared/views.ts';
  import Notice from '../controls/Notice.svelte';
  import { Awaiting } from '../state/awaited.svelte.ts';
  import { getExplorer } from '../state/explorer.svelte.ts';
  import ArrayCard from './ArrayCard.svelte';
  import PlotCard from './PlotCard.svelte';

  const { view }: { view: View } = $props();

  const explorer = getExplorer();
  const whole = new Awaiting(() => explorer.whole(view));
</script>

{#if whole.value?.kind === 'array'}
  <ArrayCard view={whole.value} />
{:else if whole.value && whole.value.kind !== 'table'}
  <PlotCard view={whole.value} />
{:else}
  <div class="card stack">
    <h3>{view.title}</h3>
    {#if whole.failure}<Notice tone="error">{whole.failure}</Notice>{:else}<p class="muted">Reading…</p>{/if}
  </div>
{/if}

<style>
  .card {
    min-height: 330px;
    padding: 12px 14px;
  }
</style>
