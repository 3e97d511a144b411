<script lang="ts">
  import { untrack } from 'svelte';
  import type { ColumnInfo } from '../../src-shared/dataset.ts';
  import { MAX_SPECTRA } from '../../src-shared/exploration.ts';
  import { matching } from '../form/column-choices.ts';
  import { getExplorer } from '../state/explorer.svelte.ts';
  import { type DatasetAddress, LiveAnswer } from './answer.svelte.ts';
  import AnswerChart from './AnswerChart.svelte';
  import ColumnSearch from './ColumnSearch.svelte';
  import { likelySpectrum } from './spectrum-range.ts';

  interface Props {
    address: DatasetAddress;
    columns: readonly ColumnInfo[];
    /** How many rows the dataset shows. */
    rows: number;
    about: 'correlations' | 'spectra';
  }

  const { address, columns, rows, about }: Props = $props();

  const all = $derived(columns.map((column, position) => ({ ...column, position })));
  const explorer = getExplorer();
  const usual = $derived(about === 'spectra' ? likelySpectrum(columns) : '');
  const query = $derived(explorer.settings(about).search ?? usual);
  /** Of too many rows, the selected ones are sure to be drawn. */
  const among = $derived(
    about === 'spectra' && rows > MAX_SPECTRA ? [...explorer.selected].slice(0, MAX_SPECTRA / 4) : undefined,
  );
  const chosen = $derived(
    matching(all, query)
      .filter(({ levels, problem }) => !levels && !problem)
      .map(({ position }) => position),
  );
  const live = new LiveAnswer(
    untrack(() => address),
    () => (chosen.length > 1 ? { about, columns: chosen, rows: among } : undefined),
  );
</script>

<div class="row">
  <ColumnSearch bind:query={() => query, (search) => explorer.change(about, { search, zoom: null })} />
</div>
{#if chosen.length > 1}
  <AnswerChart {live} />
{:else}
  <p class="muted">This needs at least two columns of numbers.</p>
{/if}
