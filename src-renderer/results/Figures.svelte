<script lang="ts">
  import type { KeyFigure } from '../../src-shared/views.ts';

  const { figures }: { figures: readonly KeyFigure[] } = $props();
</script>

<dl>
  {#each figures as { label, value, note }, index (index)}
    <div>
      <dt class="hint">{label}</dt>
      <dd class="value">{value}</dd>
      {#if note}<dd class="hint">{note}</dd>{/if}
    </div>
  {/each}
</dl>

<style>
  dl {
    display: flex;
    flex-wrap: wrap;
    gap: 10px 24px;
    padding: 12px 18px;
  }
  div {
    flex: 1 1 auto;
  }
  .value {
    font-size: 20px;
    font-weight: 600;
    line-height: 1.3;
  }
</style>
