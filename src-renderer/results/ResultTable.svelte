<script lang="ts">
  import { formatCell } from '../../src-shared/format.ts';
  import type { TableView } from '../../src-shared/views.ts';
  import { visibleRows } from '../controls/window.ts';

  const ROW_HEIGHT = 27;
  /** Half a row peeks out, to show that there are more. */
  const MOST_HEIGHT = 14.5 * ROW_HEIGHT;
  /** Up to this many rows are all in the page, where they can be found and copied. */
  const DRAWN_WHOLE = 300;

  const { table }: { table: TableView } = $props();

  let scrollTop = $state(0);
  const { columns, rows } = $derived(table);
  const { first, end } = $derived(
    rows.length <= DRAWN_WHOLE
      ? { first: 0, end: rows.length }
      : visibleRows(rows.length, ROW_HEIGHT, scrollTop, MOST_HEIGHT),
  );
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex -->
<div
  class="scroller"
  role="region"
  aria-label={table.title}
  tabindex="0"
  style:max-height="{MOST_HEIGHT}px"
  onscroll={({ currentTarget }) => (scrollTop = currentTarget.scrollTop)}
>
  <div style:padding-top="{first * ROW_HEIGHT}px" style:padding-bottom="{(rows.length - end) * ROW_HEIGHT}px">
    <table aria-rowcount={rows.length + 1}>
      <thead>
        <tr style:height="{ROW_HEIGHT}px">
          {#each columns as { label, format }, j (j)}<th scope="col" class:text={format === 'text'}>
              {label}
            </th>{/each}
          <td class="filler"></td>
        </tr>
      </thead>
      <tbody>
        {#each rows.slice(first, end) as row, offset (first + offset)}
          <tr style:height="{ROW_HEIGHT}px" class:marked={first + offset === table.markedRow}>
            {#each row as cell, j (j)}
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

<style>
  .scroller {
    overflow: auto;
    overflow-anchor: none;
  }
  table {
    width: 100%;
  }
  th,
  td {
    min-width: 64px;
    padding: 0 14px;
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
