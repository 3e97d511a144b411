// Finds the table among the records: its names, its rows, and what stands above and below it.
import type { ImportSettings } from '../../../src-shared/dataset.ts';
import { InputError } from '../../../src-shared/errors.ts';
import { requireTableSize } from '../../../src-shared/limits.ts';
import { counted } from '../../../src-shared/wording.ts';
import { noRows } from '../faults.ts';
import { guessFirstRow, guessSkip, isFooter } from './header.ts';
import { firstHeaderRow, joinedNames, likeRowsOf } from './header-rows.ts';
import { isNumber } from './numbers.ts';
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
export const FIRST_ROW_NOTICES = {
  data: 'The first row holds numbers, so it was read as data, not as column names.',
  axis: 'The first row holds numbers in equal steps, so it was read as column names.',
  'uneven axis':
    'The first row holds numbers in order, unlike the rows below, so it was read as column names.',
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
function guessSkipEnd(
  records: Records,
  last: readonly Bookmark[],
  sample: readonly TextRecord[],
  totals: boolean,
): number {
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
    if (!isFooter(record, width, totals) || above.some(({ cells }) => cells.includes(label))) break;
    count++;
  }
  // Alone, "SD" may be a state or someone's initials.
  return count > 0 && tail[tail.length - count].cells.find(Boolean) === 'SD' ? count - 1 : count;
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

/** In a series matrix of the Gene Expression Omnibus, the lines above the table; they start with "!". */
function seriesPreamble(records: Records, top: readonly TextRecord[]): number | undefined {
  if (!/^!(series|sample)_/i.test(top[0]?.cells[0] ?? '')) return undefined;
  records.rewind();
  while (records.next() && (isBlank(records) || records.text(0).startsWith('!')));
  return records.line - 1;
}

function guessTop(top: readonly TextRecord[], headerRows: number): number {
  const skip = guessSkip(top);
  const names = top.findIndex(({ line }) => line > skip);
  return headerRows > 1 && names > 0 ? top[firstHeaderRow(top, names, headerRows)].line - 1 : skip;
}

/** The header's rows after its first, which is in `line`. A row of empty cells counts, but an empty line does not. */
function furtherHeaderRows(records: Records, line: number, count: number): TextRecord[] {
  const rows: TextRecord[] = [];
  for (records.rewind(); rows.length < count && records.next();) {
    if (records.line > line && !records.isComment() && (records.width > 1 || !isBlank(records))) {
      rows.push({ line: records.line, cells: cellsOf(records) });
    }
  }
  return rows;
}

/** In a transposed table the first row names the observations, which whole numbers may do too. */
function firstRowOf(sample: readonly TextRecord[], transpose = false): ReturnType<typeof guessFirstRow> {
  const guess = guessFirstRow(sample);
  if (!transpose || guess === 'names') return guess;
  const [corner, ...labels] = sample[0].cells;
  const areLabels = labels.every((label) => /^\d*$/.test(label)) && new Set(labels).size === labels.length;
  return !isNumber(corner) && (areLabels || guess !== 'data') ? 'names' : 'data';
}

export function findLayout(records: Records, name: string, given: ImportSettings): Layout {
  const { headerRows = 1 } = given;
  if (given.header === false && given.headerRows) {
    throw new InputError(`${name} cannot have "headerRows" when "header" is false. Leave out one of them.`);
  }
  const top = sampleOf(records);
  const preamble = seriesPreamble(records, top);
  const skip = given.skip ?? preamble ?? guessTop(top, headerRows);
  const lines = skip === 0 ? top : sampleOf(records, skip);
  if (lines.length === 0) throw noRows(name);
  const further = furtherHeaderRows(records, lines[0].line, headerRows - 1);
  const headerEnd = (further.at(-1) ?? lines[0]).line;
  const below = lines.filter(({ line }) => line > headerEnd);
  const uncommented = below.filter(({ cells }) => !cells[0].startsWith('# '));
  // Where every row starts so, "# 1" is a label.
  const dropsComments = !given.keepComments && (uncommented.length > 0 || below.length === 0);
  const sample = [lines[0], ...(dropsComments ? uncommented : below)];
  const firstRow = given.headerRows ? 'names' : firstRowOf(sample, given.transpose);
  const header = given.header ?? firstRow !== 'data';
  const names = headingsOf(sample, header);
  const headings = further.length > 0 ? joinedNames(names, further[0].cells) : names;
  const width = headings.length;
  const start = headerEnd + Number(header);
  const isNoData = (): boolean => preamble !== undefined && records.text(0).startsWith('!');
  const isComment = (): boolean =>
    (dropsComments && records.isComment()) ||
    (!given.keepComments && records.width !== width && records.text(0).startsWith('#'));

  const comments: number[] = [];
  const last: Bookmark[] = [];
  let fault: { line: number; error?: InputError } | undefined;
  const emptyLines: number[] = [];
  let filledRows = 0;
  for (records.rewind(); records.next();) {
    if (records.line === sample[0].line && records.badQuote) throw faultOf(records, width, name, start);
    if (records.line < start || isNoData()) continue;
    if (isComment()) {
      comments.push(records.line);
      continue;
    }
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
  const skipEnd =
    given.skipEnd ??
    guessSkipEnd(records, last.slice(-LONGEST_FOOTER), sample, !given.keepSummaryRows && !given.transpose);
  if (filledRows <= skipEnd) throw noRows(name);
  const end = last[last.length - 1 - skipEnd].line;
  if (fault && fault.line <= end) throw fault.error;

  function eachRow(visit: (row: number) => boolean | undefined): void {
    let row = 0;
    for (records.rewind(); records.next() && records.line <= end;) {
      // In a one-column file an empty line between values is a missing value; elsewhere it is nothing.
      if (records.line < start || (width > 1 && isBlank(records)) || isComment() || isNoData()) continue;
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
    notices.push(
      `${were(titles, records.unit, 'above')} taken for a title${titles > 1 ? ' or settings' : ''} and skipped.`,
    );
  }
  if (given.skipEnd === undefined && skipEnd > 0) {
    notices.push(`${were(skipEnd, records.unit, 'below')} taken for a total or a note and skipped.`);
  }
  if (comments.length > 0) {
    notices.push(
      `${were(comments.length, records.unit, 'within')} taken for ${comments.length > 1 ? 'comments' : 'a comment'} and skipped, from ${records.unit} ${comments[0]}. If "#" starts a label there, keep the comments ("keepComments" in a spec).`,
    );
  }
  const likeData = further.find(likeRowsOf(below));
  if (likeData && String(headings) === String(names)) {
    notices.push(
      `The header takes in ${records.unit} ${likeData.line}, which holds numbers. If that is data, lower the number of header rows.`,
    );
  }
  if (given.header === undefined && firstRow !== 'names') notices.push(FIRST_ROW_NOTICES[firstRow]);
  return { headings, rows, settings: { skip, skipEnd, header }, notices, eachRow };
}
