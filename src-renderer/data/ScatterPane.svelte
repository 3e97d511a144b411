<script lang="ts">
  import { untrack } from 'svelte';
  import { cellText, type ColumnInfo } from '../../src-shared/dataset.ts';
  import { namingColumn } from '../../src-shared/row-columns.ts';
  import type { PlotView } from '../../src-shared/views.ts';
  import { counted } from '../../src-shared/wording.ts';
  import Notice from '../controls/Notice.svelte';
  import ColumnPicker from '../results/ColumnPicker.svelte';
  import PlotCard from '../results/PlotCard.svelte';
  import { Awaiting } from '../state/awaited.svelte.ts';
  import { getExplorer } from '../state/explorer.svelte.ts';

  interface Props {
    columns: readonly ColumnInfo[];
    /** How many rows the dataset shows. */
    rows: number;
  }
  const { columns, rows }: Props = $props();

  const explorer = getExplorer();
  const names = $derived(
    columns.filter(({ levels, problem }) => !levels && !problem).map(({ name }) => name),
  );
  // Through text, so that a change of another setting does not read the columns again.
  const axes = $derived(JSON.stringify(explorer.settings('scatter').axes ?? []));
  const pair = $derived([0, 1].map((side) => (JSON.parse(axes) as string[])[side] ?? names[side]));

  async function scatterOf([across, up]: readonly string[]): Promise<PlotView | undefined> {
    const naming = columns[namingColumn(columns)]?.name;
    const found = await explorer.columns([across, up, naming].filter((name) => name !== undefined));
    const [x, y, label] = [across, up, naming].map((name) => found.get(name));
    if (!x || !y) return undefined;
    const kept = [...x.values.keys()].filter((i) => Number.isFinite(x.values[i] + y.values[i]));
    const lacking = rows - kept.length;
    return {
      kind: 'plot',
      id: 'scatter',
      title: 'Scatter plot',
      note: lacking > 0 ? `Not drawn, for lack of a value: ${counted(lacking, 'row')}.` : undefined,
      x: { label: x.label ?? x.name },
      y: { label: y.label ?? y.name },
      series: [
        {
          name: 'Rows',
          mark: 'points',
          x: kept.map((i) => x.values[i]),
          y: kept.map((i) => y.values[i]),
          rows: kept.map((i) => i + 1),
          labels: label && kept.map((i) => cellText(label, label.values[i]) ?? `Row ${i + 1}`),
        },
      ],
    };
  }

  const scatter = new Awaiting(() => {
    const wanted = pair;
    return untrack(() => scatterOf(wanted));
  });

  function pick(side: number, name: string | null): void {
    explorer.change('scatter', { axes: pair.with(side, name ?? pair[side]), zoom: null });
  }
</script>

{#if names.length < 2}
  <p class="muted">This needs at least two columns of numbers.</p>
{:else}
  <div class="row">
    {#each ['Across', 'Up'] as label, side (label)}
      <ColumnPicker {label} {names} value={pair[side]} onchange={(name) => pick(side, name)} />
    {/each}
  </div>
  {#if scatter.failure}
    <Notice tone="error">{scatter.failure}</Notice>
  {:else if scatter.value}
    <PlotCard view={scatter.value} height={440} />
  {/if}
{/if}
