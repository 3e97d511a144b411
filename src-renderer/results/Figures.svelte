<script lang="ts">
  import type { KeyFigure } from '../../src-shared/views.ts';

  /** In pixels: a digit of a value, the gap beside it, and the least room for a figure's label and note. */
  const [DIGIT, GAP, LEAST] = [12, 18, 96];

  const { figures }: { figures: readonly KeyFigure[] } = $props();

  let width = $state(0);
  const needs = $derived(figures.map(({ value }) => Math.max(DIGIT * value.length, LEAST)));
  /** One row where all fit, and otherwise rows of equal length, so that no figure stands alone. */
  const columns = $derived.by(() => {
    if (!width || needs.reduce((sum, need) => sum + need + GAP, -GAP) <= width) {
      return needs.map((need) => `minmax(${need}px, 1fr)`).join(' ');
    }
    const most = Math.max(Math.floor((width + GAP) / (Math.max(...needs) + GAP)), 1);
    return `repeat(${Math.ceil(figures.length / Math.ceil(figures.length / most))}, minmax(0, 1fr))`;
  });
</script>

<div class="frame">
  <dl bind:clientWidth={width} style:grid-template-columns={columns} style:column-gap="{GAP}px">
    {#each figures as { label, value, note }, index (index)}
      <div>
        <dt class="hint">{label}</dt>
        <dd class="value">{value}</dd>
        {#if note}<dd class="hint">{note}</dd>{/if}
      </div>
    {/each}
  </dl>
</div>

<style>
  .frame {
    padding: 12px 18px;
  }
  dl {
    display: grid;
    row-gap: 10px;
  }
  .value {
    font-size: 20px;
    font-weight: 600;
    line-height: 1.3;
  }
</style>
