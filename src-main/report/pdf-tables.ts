import type { Content, CustomTableLayout, TableCell } from 'pdfmake/interfaces.js';
import { formatTable } from '../../src-shared/format.ts';
import type { TableView } from '../../src-shared/views.ts';
import { COLORS } from './house-style.ts';
import { TABLE_FONT_SIZE, TEXT_WIDTH } from './pdf-style.ts';
import { printedTable } from './printed-views.ts';
import { columnBlocks } from './table-layout.ts';

/** Up to this length, a table is not split across pages. */
const KEPT_TOGETHER = 22;
const PADDING = 6;
/** Longer labels wrap. */
const WIDEST_COLUMN = 130;

function layoutFor(markedRow?: number): CustomTableLayout {
  return {
    hLineWidth: (i, { table }) => (i <= 1 || i === table.body.length ? 0.6 : 0.3),
    hLineColor: (i, { table }) => (i <= 1 || i === table.body.length ? COLORS.rule : COLORS.faint),
    vLineWidth: () => 0,
    paddingLeft: () => PADDING,
    paddingRight: () => PADDING,
    paddingTop: () => 2.2,
    paddingBottom: () => 2.2,
    fillColor: (i) => (i - 1 === markedRow ? COLORS.marked : null),
  };
}

export function pdfTable(whole: TableView): Content {
  const table = printedTable(whole);
  const rows = formatTable(table);
  const widths = table.columns.map((_, j) => {
    const longest = Math.max(...rows.map((row) => row[j].length));
    return Math.min(0.62 * TABLE_FONT_SIZE * (longest + 1), WIDEST_COLUMN);
  });

  const blocks = columnBlocks(
    widths.map((width) => width + 2 * PADDING),
    table.labelColumns,
    TEXT_WIDTH,
  ).map((block): Content => {
    const cell = (text: string, i: number, j: number): TableCell => ({
      text,
      bold: i === 0,
      alignment: table.columns[j].format === 'text' ? 'left' : 'right',
    });
    const body = rows.map((row, i) => block.map((j) => cell(row[j], i, j)));
    return {
      table: { headerRows: 1, dontBreakRows: true, widths: block.map((j) => widths[j]), body },
      layout: layoutFor(table.markedRow),
      fontSize: TABLE_FONT_SIZE,
      margin: [0, 3, 0, 4],
    };
  });
  return {
    stack: [
      { text: table.title, style: 'heading', headlineLevel: 1 },
      ...blocks,
      { text: table.note ?? '', style: 'note' },
    ],
    unbreakable: rows.length * blocks.length <= KEPT_TOGETHER,
    margin: [0, 0, 0, 14],
  };
}
