// Reads data files as a worker does, from bytes in memory.
import { readFileSync } from 'node:fs';
import * as sheetjs from '@e965/xlsx';
import { openFile } from '../../native-workers/data/formats/detect.ts';
import { readPart } from '../../native-workers/data/read-file.ts';
import { cellText } from '../../src-shared/dataset.ts';

export const fixture = (name) => readFileSync(new URL(`../fixtures/files/${name}`, import.meta.url));

/** `content` is text or bytes. */
export async function read(content, settings = {}, name = 'runs.csv') {
  return readPart(await openFile(Buffer.from(content), name), name, settings);
}

export const readFixture = (name, settings) => read(fixture(name), settings, name);

/** Name → cells as text, with null for missing. */
export function contents({ columns }) {
  const cellsOf = (column) => Array.from(column.values, (value, row) => cellText(column, value, row));
  return Object.fromEntries(columns.map((column) => [column.name, cellsOf(column)]));
}

export const problems = ({ columns }) => columns.flatMap(({ problem }) => problem ?? []);
export const columnOf = ({ columns }, name) => columns.find((column) => column.name === name);

/** From sheet name → rows. A cell may be SheetJS's own object, to give it a format. */
export function workbook(sheets, bookType = 'xlsx', edit = () => {}) {
  const book = sheetjs.utils.book_new();
  for (const [name, rows] of Object.entries(sheets)) {
    sheetjs.utils.book_append_sheet(book, sheetjs.utils.aoa_to_sheet(rows), name);
  }
  edit(book);
  return sheetjs.write(book, { type: 'buffer', bookType });
}
