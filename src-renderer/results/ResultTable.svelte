<script lang="ts">
  import { ArrowDown, ArrowUp } from '@lucide/svelte';
  import { formatCell } from '../../src-shared/format.ts';
  import type { TableView } from '../../src-shared/views.ts';
  import { visibleRows } from '../controls/visible-rows.ts';
  import { getExplorer } from '../state/explorer.svelte.ts';
  import { nextSorting, rowOrder, type Sorting } from './row-order.ts';

  const ROW_HEIGHT = 27;
  /** Half a row peeks out, to show that there are more. */
  const MAX_HEIGHT = 14.5 * ROW_HEIGHT;
  /** So few rows are not worth scrolling. */
  const SHOWN_WHOLE = 20;
  /** Up to this many rows are all in the page, where they can be found and copied. */
  const DRAWN_WHOLE = 300;
  const MAX_COLUMNS = 120;

  const { table }: { table: TableView } = $props();

  const explorer = getExplorer();
  /** Other tables' rows are not rows of the data, or are new ones. */
  const isOfRows = $derived(table.columns[0]?.label === 'Row' && !/^(new-|predictions$)/.test(table.id));
  let scrollTop = $state(0);
  let sorting = $state.raw<Sorting>();
  const { rows } = $derived(table);
  const columns = $derived(table.columns.slice(0, MAX_COLUMNS));
  const order = $derived(rowOrder(rows, sorting));
  const { first, end } = $derived(
    rows.length <= DRAWN_WHOLE
      ? { first: 0, end: rows.length }
      : visibleRows(rows.length, ROW_HEIGHT, scrollTop, MAX_HEIGHT),
  );
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex -->
<div
  class="scroller"
  role="region"
  aria-label={table.title}
  tabindex="0"
  style:max-height={rows.length > SHOWN_WHOLE ? `${MAX_HEIGHT}px` : undefined}
  onscroll={({ currentTarget }) => (scrollTop = currentTarget.scrollTop)}
>
  <div style:padding-top="{first * ROW_HEIGHT}px" style:padding-bottom="{(rows.length - end) * ROW_HEIGHT}px">
    <table aria-rowcount={rows.length + 1}>
      <thead>
        <tr style:height="{ROW_HEIGHT}px">
          {#each columns as { label, format, mark }, j (j)}
            {@const direction = sorting?.column === j ? sorting.direction : undefined}
            <th scope="col" class:text={format === 'text'} aria-sort={direction}>
              <button
                type="button"
                title="Sort by this column"
                onclick={() => (sorting = nextSorting(sorting, j))}
              >
                {#if direction === 'ascending'}<ArrowUp size={12} />{/if}
                {#if direction === 'descending'}<ArrowDown size={12} />{/if}
                {label}{mark}
              </button>
            </th>
          {/each}
          <td class="filler"></td>
        </tr>
      </thead>
      <tbody>
        {#each order.slice(first, end) as i (i)}
          <tr
            style:height="{ROW_HEIGHT}px"
            class:marked={i === table.markedRow || (isOfRows && explorer.selected.has(Number(rows[i][0])))}
          >
            {#each rows[i].slice(0, MAX_COLUMNS) as cell, j (j)}
              <td class:text={columns[j].format === 'text'} title={cell === null ? undefined : String(cell)}>
                {formatCell(cell, columns[j].format)}
              </td>
            {/each}
            <td class="filler"></td>
          </tr>
        {/each}
      </tbody>
    </table>
  </div>
</div>
{#if columns.length < table.columns.length}
  <p class="hint">
    The first {MAX_COLUMNS} columns are shown; the CSV has all.
  </p>
{/if}

<style>
  p {
    padding: 8px 14px;
  }
  th button {
    display: inline-flex;
    align-items: center;
    gap: 3px;
    min-height: 24px;
  }
  .scroller {
    overflow: auto;
    overflow-anchor: none;
  }
  table {
    width: 100%;
  }
  th,
  td {
    min-width: 60px;
    padding: 0 8px 0 14px;
    border-top: 1px solid var(--line);
    text-align: right;
  }
  thead tr > * {
    position: sticky;
    top: 0;
    background: var(--sunken);
    color: var(--muted);
    font-size: 12px;
    font-weight: 600;
  }
  .text {
    text-align: left;
  }
  .filler {
    width: 100%;
    min-width: 0;
    padding: 0;
  }
  .marked {
    background: var(--accent-soft);
    font-weight: 600;
  }
</style>
