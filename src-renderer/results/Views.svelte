<script lang="ts">
  import { viewRows } from '../../src-shared/view-rows.ts';
  import type { View } from '../../src-shared/views.ts';
  import TableCard from './TableCard.svelte';
  import ViewCard from './ViewCard.svelte';

  const { views }: { views: readonly View[] } = $props();
</script>

{#each viewRows(views) as row (row[0].id)}
  {#if row[0].kind === 'table'}
    <TableCard table={row[0]} />
  {:else}
    <div class="plots" class:pair={row.length > 1}>
      {#each row as view (view.id)}
        <ViewCard {view} />
      {/each}
    </div>
  {/if}
{/each}

<style>
  .plots {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 12px;
  }
  @container (min-width: 660px) {
    .pair {
      grid-template-columns: repeat(2, minmax(0, 1fr));
    }
  }
</style>
