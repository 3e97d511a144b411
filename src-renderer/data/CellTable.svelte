<script lang="ts">
  import type { Preview } from '../../src-shared/dataset.ts';
  import { COLUMN_WIDTH, HEADER_HEIGHT, ROW_HEIGHT, ROW_NUMBER_WIDTH } from './geometry.ts';

  const LONGEST_NUMBER = 11;

  const { columns, firstRow = 0 }: { columns: Preview['columns']; firstRow?: number } = $props();

  /** A long number is rounded, never cut: an ellipsis would hide its exponent. */
  function fitted(cell: string, isText: boolean): string {
    if (isText || cell.length <= LONGEST_NUMBER) return cell;
    const rounded = String(Number(Number(cell).toPrecision(7)));
    return rounded.length <= LONGEST_NUMBER ? rounded : Number(cell).toExponential(4);
  }
</script>

<table style:width="{ROW_NUMBER_WIDTH + columns.length * COLUMN_WIDTH}px">
  <thead>
    <tr style:height="{HEADER_HEIGHT}px">
      <th class="number" style:width="{ROW_NUMBER_WIDTH}px">Row</th>
      {#each columns as { name, text, problem }, j (j)}
        <th class:text class:problem title={name}>
          {name}
          <small>{problem ? 'needs attention' : text ? 'text' : 'number'}</small>
        </th>
      {/each}
    </tr>
  </thead>
  <tbody>
    {#each columns[0]?.cells.keys() ?? [] as i (i)}
      <tr style:height="{ROW_HEIGHT}px">
        <th class="number" scope="row">{firstRow + i + 1}</th>
        {#each columns as { cells, text }, j (j)}
          {@const cell = cells[i]}
          <td class:text class:missing={cell === null} title={cell}>
            {cell === null ? 'missing' : fitted(cell, text)}
          </td>
        {/each}
      </tr>
    {/each}
  </tbody>
</table>

<style>
  table {
    table-layout: fixed;
  }
  th,
  td {
    padding: 0 9px;
    overflow: hidden;
    border-right: 1px solid var(--line);
    border-bottom: 1px solid var(--line);
    text-align: right;
    text-overflow: ellipsis;
  }
  th {
    background: var(--sunken);
    font-weight: 600;
    line-height: 1.25;
  }
  thead th {
    position: sticky;
    top: 0;
  }
  .text {
    text-align: left;
  }
  small,
  .number,
  .missing {
    color: var(--muted);
    font-size: 11px;
    font-weight: 400;
  }
  small {
    display: block;
  }
  .missing {
    font-style: italic;
  }
  .problem,
  .problem small {
    background: var(--warning-soft);
    color: var(--warning);
  }
</style>
