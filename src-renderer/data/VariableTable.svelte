<script lang="ts">
  import { untrack } from 'svelte';
  import { type ColumnInfo, typeOf } from '../../src-shared/dataset.ts';
  import { formatNumber } from '../../src-shared/format.ts';
  import { counted, formatCount, listed } from '../../src-shared/wording.ts';
  import Notice from '../controls/Notice.svelte';
  import { matching } from '../form/column-choices.ts';
  import { type DatasetAddress, LiveAnswer } from './answer.svelte.ts';
  import ColumnSearch from './ColumnSearch.svelte';
  import { TYPE_NAMES } from './variable-edits.ts';

  const PAGE = 50;
  const FIGURES = {
    mean: 'Mean',
    deviation: 'SD',
    min: 'Minimum',
    median: 'Median',
    max: 'Maximum',
  } as const;

  interface Props {
    address: DatasetAddress;
    columns: readonly ColumnInfo[];
    onedit?: (name: string) => void;
  }
  const { address, columns, onedit }: Props = $props();

  let query = $state('');
  const found = $derived(
    matching(
      columns.map(({ name }, position) => ({ name, position })),
      query,
    ),
  );
  /** A new search starts at its first page. */
  let first = $derived.by(() => (void query, 0));
  const live = new LiveAnswer(
    untrack(() => address),
    () => ({
      about: 'variables',
      columns: found.slice(first, first + PAGE).map(({ position }) => position),
    }),
  );
  const rows = $derived.by(() => {
    const { question, answer } = live.latest ?? {};
    const positions = question?.about === 'variables' ? question.columns : [];
    return (answer?.variables ?? []).map((summary, k) => ({ ...columns[positions[k]], ...summary }));
  });
  const pageLabel = $derived(
    `${formatCount(first + 1)} to ${formatCount(Math.min(first + PAGE, found.length))} of ${formatCount(found.length)}`,
  );

  function describeType(column: ColumnInfo): string {
    const type = column.problem ? 'Needs attention' : TYPE_NAMES[typeOf(column)];
    return column.standardize ? `${type}, standardised in fits` : type;
  }

  function describeLevels({ levels, kind }: ColumnInfo): string {
    return levels ? `${counted(levels.length, kind ? 'value' : 'level')}: ${listed(levels, 6)}` : '';
  }
</script>

<div class="row">
  <ColumnSearch bind:query />
  <span class="grow"></span>
  {#if found.length > PAGE}
    <span class="muted"> {pageLabel}</span>
    <button class="button" disabled={first === 0} onclick={() => (first -= PAGE)}>Previous</button>
    <button class="button" disabled={first + PAGE >= found.length} onclick={() => (first += PAGE)}>
      Next
    </button>
  {/if}
</div>
{#if live.failure}<Notice tone="error">{live.failure}</Notice>{/if}
<!-- svelte-ignore a11y_no_noninteractive_tabindex -->
<div class="card scroller" role="region" aria-label="Summary of the variables" tabindex="0">
  <table>
    <thead>
      <tr>
        <th>Variable</th>
        <th>Type</th>
        <th>Distribution</th>
        <th class="figure">Missing</th>
        {#each Object.values(FIGURES) as label (label)}<th class="figure">{label}</th>{/each}
      </tr>
    </thead>
    <tbody>
      {#each rows as row (row.name)}
        {@const tallest = Math.max(...row.counts, 1)}
        <tr>
          <th scope="row" class="truncate" title={row.name}>
            {#if onedit}
              <button
                title="Change its type, reference level or missing codes"
                onclick={() => onedit(row.name)}
              >
                {row.label ?? row.name}
              </button>
            {:else}{row.label ?? row.name}{/if}
          </th>
          <td class:problem={row.problem} title={row.problem}>
            {describeType(row)}
          </td>
          <td>
            {#if !row.kind}
              <svg
                viewBox="0 0 {row.counts.length} 1"
                preserveAspectRatio="none"
                role="img"
                aria-label="Histogram of {row.name}"
              >
                {#each row.counts as count, bin (bin)}
                  {@const height = count > 0 ? Math.max(count / tallest, 0.06) : 0}
                  <rect x={bin + 0.06} y={1 - height} width="0.88" {height} />
                {/each}
              </svg>
            {/if}
          </td>
          <td class="figure">{formatCount(row.missing)}</td>
          {#if row.numbers}
            {#each Object.keys(FIGURES) as (keyof typeof FIGURES)[] as key (key)}
              {@const value = row.numbers[key]}
              <td class="figure">{value === null ? '–' : formatNumber(value)}</td>
            {/each}
          {:else}
            <td colspan="5" class="muted truncate levels">
              {describeLevels(row)}
            </td>
          {/if}
        </tr>
      {/each}
    </tbody>
  </table>
  {#if found.length === 0}<p class="muted">No column matches.</p>{/if}
</div>

<style>
  .scroller {
    overflow: auto;
  }
  table {
    width: 100%;
  }
  th,
  td,
  p {
    padding: 5px 12px;
    text-align: left;
  }
  tbody th,
  td {
    border-top: 1px solid var(--line);
  }
  thead th {
    position: sticky;
    top: 0;
    background: var(--sunken);
    font-weight: 600;
  }
  tbody th {
    max-width: 220px;
    font-weight: 500;
  }
  th button {
    color: var(--accent);
  }
  .figure {
    text-align: right;
  }
  .levels {
    max-width: 0;
    padding-left: 32px;
  }
  .problem {
    color: var(--warning);
  }
  svg {
    display: block;
    width: 112px;
    height: 22px;
    fill: var(--accent);
  }
</style>
