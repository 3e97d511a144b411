import type { Dataset, ImportSettings } from '../../../src-shared/dataset.ts';
import { InputError, unknownName } from '../../../src-shared/errors.ts';
import { counted, quotedList } from '../../../src-shared/wording.ts';
import { columnFromCells } from './cells.ts';
import { decodeText } from './decode.ts';
import { guessDecimalMark, isMissing, isNumber } from './numbers.ts';
import { guessDelimiter, isBlank, readRecords, type TextRecord, usualWidth } from './records.ts';

const filled = ({ cells }: TextRecord): number => cells.filter((cell) => cell !== '').length;

/** Comments, and titles that fill one cell of a wider table, stand above the header. */
function guessSkip(records: readonly TextRecord[]): number {
  const { width } = usualWidth(records.slice(0, 100));
  const isTitle = (record: TextRecord): boolean =>
    record.cells[0].startsWith('# ') ||
    (filled(record) === 1 && record.cells[0] !== '' && !isNumber(record.cells[0]) && width > 2);
  return (records.find((record) => !isTitle(record))?.line ?? 1) - 1;
}

/** The first row is data only if no column has a word there above numbers, and some column has a number there. */
function guessHeader([first, ...rest]: readonly TextRecord[]): boolean {
  const body = rest.slice(0, 50);
  if (body.length > 0 && first.cells.length !== body[0].cells.length) return true;
  const namesNumbers = first.cells.some(
    (cell, j) => !isNumber(cell) && !isMissing(cell) && body.some(({ cells }) => isNumber(cells[j] ?? '')),
  );
  return namesNumbers || !first.cells.some(isNumber);
}

/** Empty names become V1, V2, … by position, and repeats get a number. */
function uniqueNames(header: readonly string[], notices: string[]): string[] {
  const given = header.map((name, j) => name.normalize().replace(/\s+/g, ' ') || `V${j + 1}`);
  const taken = new Set(given);
  const seen = new Set<string>();
  const renamed: string[] = [];
  const names = given.map((name) => {
    if (!seen.has(name)) {
      seen.add(name);
      return name;
    }
    let copy = 2;
    while (taken.has(`${name}_${copy}`)) copy++;
    taken.add(`${name}_${copy}`);
    renamed.push(`${name}_${copy}`);
    return `${name}_${copy}`;
  });
  if (renamed.length > 0) notices.push(`Repeated column names were renamed to ${quotedList(renamed)}.`);
  return names;
}

/** In a one-column file an empty line between values is a missing value; elsewhere it is nothing. */
function withoutBlanks(records: readonly TextRecord[]): TextRecord[] {
  const kept = records.filter((record) => !isBlank(record));
  if (kept.length === 0 || kept.some(({ cells }) => cells.length > 1)) return kept;
  return records.filter(({ line }) => line >= kept[0].line && line <= kept[kept.length - 1].line);
}

export function readDelimited(bytes: Uint8Array, name: string, given: ImportSettings): Dataset {
  const { text, encoding } = decodeText(bytes, name, given.encoding);
  const declared = /^"?sep=(.)"?\n/i.exec(text);
  const delimiter = given.delimiter ?? declared?.[1] ?? guessDelimiter(text);
  const all = readRecords(text, delimiter, name).slice(declared ? 1 : 0);
  const skip = given.skip ?? guessSkip(all.filter((record) => !isBlank(record)));
  const records = withoutBlanks(all.filter(({ line }) => line > skip));
  const header = records.length > 0 && (given.header ?? guessHeader(records));
  const body = header ? records.slice(1) : records;
  if (body.length === 0)
    throw new InputError(`${name} has no rows of data. Check that it is the right file.`);

  const notices: string[] = [];
  const titles = all.filter((record) => record.line <= skip && !isBlank(record)).length;
  if (given.skip === undefined && titles > 0)
    notices.push(
      `${counted(titles, 'line')} above the table ${titles === 1 ? 'was' : 'were'} taken for a title and skipped.`,
    );
  if (given.header === undefined && !header)
    notices.push('The first row holds numbers, so it was read as data, not as column names.');

  let headerCells = header ? records[0].cells : records[0].cells.map(() => '');
  if (header && body.every(({ cells }) => cells.length === headerCells.length + 1)) {
    // One cell more in every row is a trailing delimiter or, as R writes it, a column of row names.
    headerCells = body.every(({ cells }) => cells.at(-1) === '')
      ? [...headerCells, '']
      : ['row', ...headerCells];
  }
  const ragged = body.find(
    ({ cells }) =>
      cells.length < headerCells.length || cells.slice(headerCells.length).some((cell) => cell !== ''),
  );
  if (ragged) {
    throw new InputError(
      `Line ${ragged.line} of ${name} has ${counted(ragged.cells.length, 'cell')}, but line ${records[0].line} has ${headerCells.length}. Correct the line, or check the delimiter.`,
    );
  }

  const mark = given.decimal ?? guessDecimalMark(body.map(({ cells }) => cells));
  const names = uniqueNames(headerCells, notices);
  const unknown = given.categorical?.find((column) => !names.includes(column));
  if (unknown !== undefined) throw unknownName(`${name} has no column "${unknown}"`, unknown, names);
  const rules = {
    decimal: mark ?? '.',
    doubtfulMarks: mark ? [] : delimiter === ';' ? [',', '.'] : [','],
    missing: new Set(given.missing),
    categorical: new Set(given.categorical),
  };
  const columns = names
    .map((column, j) =>
      columnFromCells(
        column,
        body.map(({ cells }) => cells[j]),
        rules,
      ),
    )
    .filter(({ missing }, j) => headerCells[j] !== '' || missing < body.length);
  const settings = { ...given, encoding, delimiter, decimal: mark, skip, header };
  return { name, rows: body.length, shape: [columns.length], columns, settings, notices };
}
