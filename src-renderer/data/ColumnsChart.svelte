<script lang="ts">
  import { untrack } from 'svelte';
  import type { ColumnInfo } from '../../src-shared/dataset.ts';
  import { matching } from '../form/column-choices.ts';
  import { type DatasetAddress, LiveAnswer } from './answer.svelte.ts';
  import AnswerChart from './AnswerChart.svelte';
  import ColumnSearch from './ColumnSearch.svelte';

  interface Props {
    address: DatasetAddress;
    columns: readonly ColumnInfo[];
    about: 'correlations' | 'spectra';
  }

  const { address, columns, about }: Props = $props();

  const all = $derived(columns.map((column, position) => ({ ...column, position })));
  let query = $state(untrack(() => (about === 'spectra' ? likelySpectrum() : '')));
  const chosen = $derived(
    matching(all, query)
      .filter(({ levels, problem }) => !levels && !problem)
      .map(({ position }) => position),
  );
  const live = new LiveAnswer(
    untrack(() => address),
    () => (chosen.length > 1 ? { about, columns: chosen } : undefined),
  );

  /** The range of the longest run of names that differ in their digits alone. */
  function likelySpectrum(): string {
    const stems = columns.map(({ name }) => name.replace(/[\d.,]+/g, ''));
    let [start, first, last] = [0, 0, 0];
    for (let j = 1; j < stems.length; j++) {
      if (stems[j] !== stems[j - 1]) start = j;
      if (j - start > last - first) [first, last] = [start, j];
    }
    return last - first > 3 ? `${columns[first].name}..${columns[last].name}` : '';
  }
</script>

<div class="row"><ColumnSearch bind:query /></div>
{#if chosen.length > 1}
  <AnswerChart {live} />
{:else}
  <p class="muted">This needs at least two columns of numbers.</p>
{/if}
