// Finds the table among the records: its names, its rows, and what stands above and below it.
import type { ImportSettings } from '../../../src-shared/dataset.ts';
import { InputError } from '../../../src-shared/errors.ts';
import { requireTableSize } from '../../../src-shared/limits.ts';
import { counted } from '../../../src-shared/wording.ts';
import { noRows } from '../faults.ts';
import { guessFirstRow, guessSkip, isFooter } from './header.ts';
import { cellsOf, isBlank, type Records, sampleOf, type TextRecord } from './records.ts';

export interface Layout {
  /** One for each column; '' where the file gives none. */
  readonly headings: readonly string[];
  readonly rows: number;
  readonly settings: Required<Pick<ImportSettings, 'skip' | 'skipEnd' | 'header'>>;
  readonly notices: string[];
  /** Puts the cursor on each row of data in turn, until `visit` returns true. */
  eachRow(visit: (row: number) => boolean | undefined): void;
}

const LONGEST_FOOTER = 8;
const FIRST_ROW_NOTICES = {
  data: 'The first row holds numbers, so it was read as data, not as column names.',
  axis: 'The first row holds numbers in equal steps, so it was read as column names.',
};

const were = (count: number, unit: string, where: string): string =>
  `${counted(count, unit)} ${where} the table ${count === 1 ? 'was' : 'were'}`;

/** One cell more in every row than in the header is a trailing delimiter or, as R writes it, the row names. */
function headingsOf([first, ...body]: readonly TextRecord[], header: boolean): string[] {
  const names = first.cells.map((cell, j) => (header ? (j === 0 ? cell.replace(/^#\s+/, '') : cell) : ''));
  const longer = body.filter(({ cells }) => cells.length === names.length + 1);
  if (header && 2 * longer.length > body.length && longer.some(({ cells }) => cells.at(-1) !== '')) {
    return ['', ...names];
  }
  // A delimiter may also trail the header alone.
  const overhangs = (): boolean => body.length > 0 && body.every(({ cells }) => cells.length < names.length);
  while (header && names.at(-1) === '' && overhangs()) names.pop();
  return names;
}

interface Bookmark {
  readonly place: number;
  readonly line: number;
}

/** `last` are the last records of the table. */
function guessSkipEnd(records: Records, last: readonly Bookmark[], sample: readonly TextRecord[]): number {
  const tail = last.map(({ place, line }): TextRecord => {
    records.rewind(place, line);
    records.next();
    return { line, cells: cellsOf(records) };
  });
  const width = sample[0].cells.filter(Boolean).length;
  let count = 0;
  for (const record of tail.slice(1).reverse()) {
    const above = [...sample, ...tail].filter(({ line }) => line < record.line);
    const label = record.cells.find(Boolean) ?? '';
    // A label that other rows have too is a category, whatever it says.
    if (!isFooter(record, width) || above.some(({ cells }) => cells.includes(label))) break;
    count++;
  }
  return count;
}

function faultOf(records: Records, width: number, name: string, firstLine: number): InputError | undefined {
  const { line, unit } = records;
  if (records.badQuote) {
    return new InputError(
      `Line ${line} of ${name} has a quotation mark that is not closed properly. Correct it in the file.`,
    );
  }
  if (records.width === width || (records.width > width && !cellsOf(records).slice(width).some(Boolean))) {
    return undefined;
  }
  return new InputError(
    `Line ${line} of ${name} has ${counted(records.width, 'cell')}, but ${unit} ${firstLine} has ${width}. Correct the line, or check the delimiter.`,
  );
}

export function findLayout(records: Records, name: string, given: ImportSettings): Layout {
  const top = sampleOf(records);
  const skip = given.skip ?? guessSkip(top);
  const sample = skip === 0 ? top : sampleOf(records, skip);
  if (sample.length === 0) throw noRows(name);
  const firstRow = guessFirstRow(sample);
  const header = given.header ?? firstRow !== 'data';
  const headings = headingsOf(sample, header);
  const width = headings.length;
  const start = sample[0].line + Number(header);
  const isComment = (): boolean => records.width !== width && records.text(0).startsWith('#');

  const last: Bookmark[] = [];
  let fault: { line: number; error?: InputError } | undefined;
  const emptyLines: number[] = [];
  let filledRows = 0;
  for (records.rewind(); records.next();) {
    if (records.line === sample[0].line && records.badQuote) throw faultOf(records, width, name, start);
    if (records.line < start || isComment()) continue;
    if (isBlank(records)) {
      // Another file with the same rows may hold values here, so the user must know.
      if (width > 1 && records.width === width) emptyLines.push(records.line);
      continue;
    }
    if (!fault && (records.badQuote || records.width !== width)) {
      const error = faultOf(records, width, name, sample[0].line);
      fault = error && { line: records.line, error };
    }
    last.push({ place: records.place, line: records.line });
    if (last.length > 2 * (LONGEST_FOOTER + (given.skipEnd ?? 0))) last.splice(0, last.length >> 1);
    filledRows++;
  }
  const skipEnd = given.skipEnd ?? guessSkipEnd(records, last.slice(-LONGEST_FOOTER), sample);
  if (filledRows <= skipEnd) throw noRows(name);
  const end = last[last.length - 1 - skipEnd].line;
  if (fault && fault.line <= end) throw fault.error;

  function eachRow(visit: (row: number) => boolean | undefined): void {
    let row = 0;
    for (records.rewind(); records.next() && records.line <= end;) {
      // In a one-column file an empty line between values is a missing value; elsewhere it is nothing.
      if (records.line < start || (width > 1 && isBlank(records)) || isComment()) continue;
      if (visit(row++)) return;
    }
  }
  let rows = filledRows - skipEnd;
  if (width === 1) eachRow((row) => void (rows = row + 1));
  requireTableSize(name, rows, width);

  const titles = top.filter(({ line, cells }) => line <= skip && !/^sep=/i.test(cells[0])).length;
  const empty = emptyLines.filter((line) => line < end).length;
  const notices: string[] = [];
  if (empty > 0) notices.push(`${were(empty, 'empty row', 'within')} skipped.`);
  if (given.skip === undefined && titles > 0) {
    notices.push(`${were(titles, records.unit, 'above')} taken for a title and skipped.`);
  }
  if (given.skipEnd === undefined && skipEnd > 0) {
    notices.push(`${were(skipEnd, records.unit, 'below')} taken for a total or a note and skipped.`);
  }
  if (given.header === undefined && firstRow !== 'names') notices.push(FIRST_ROW_NOTICES[firstRow]);
  return { headings, rows, settings: { skip, skipEnd, header }, notices, eachRow };
}
