import Papa from 'papaparse';
import { InputError } from '../../../src-shared/errors.ts';

export interface TextRecord {
  /** Where the record starts in the file, from 1. */
  readonly line: number;
  readonly cells: string[];
}

/** In order of preference: where a semicolon or a tab divides the lines as evenly as a comma, the comma is a decimal mark. */
const DELIMITERS = ['\t', ';', '|', ',', ' '];
const SAMPLE_LINES = 100;

function splitOnSpaces(text: string): TextRecord[] {
  return text.split('\n').map((content, index) => ({
    line: index + 1,
    cells: Array.from(content.matchAll(/"((?:[^"\\]|\\.)*)"|\S+/g), (match) => match[1] ?? match[0]),
  }));
}

function split(text: string, delimiter: string): { records: TextRecord[]; badQuote?: number } {
  if (delimiter === ' ') return { records: splitOnSpaces(text) };
  const { data, errors } = Papa.parse<string[]>(text, { delimiter, newline: '\n' });
  let line = 1;
  const records = data.map((raw) => {
    const record = { line, cells: raw.map((cell) => cell.trim()) };
    for (const cell of raw) if (cell.includes('\n')) line += cell.split('\n').length - 1;
    line += 1;
    return record;
  });
  const quoteError = errors.find(({ type }) => type === 'Quotes');
  return { records, badQuote: quoteError && records[quoteError.row ?? 0].line };
}

export function isBlank({ cells }: TextRecord): boolean {
  return cells.every((cell) => cell === '');
}

/** The commonest number of cells, the larger one in a tie, and the share of records that have it. */
export function usualWidth(records: readonly TextRecord[]): { width: number; share: number } {
  const counts = new Map<number, number>();
  for (const { cells } of records) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  const [width, count] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [0, 0];
  return { width, share: count / Math.max(records.length, 1) };
}

/** The delimiter that gives the most lines one and the same number of cells. */
export function guessDelimiter(text: string): string {
  const sample = text.split('\n', SAMPLE_LINES).join('\n');
  let best = { delimiter: ',', share: 0.5 };
  for (const delimiter of DELIMITERS) {
    const records = split(sample, delimiter).records.filter((record) => !isBlank(record));
    const { width, share } = usualWidth(records);
    // A lone name over cells like "0,5" is one column with decimal commas, not two columns.
    const splitsHeader = records
      .slice(0, 20)
      .some(({ cells }) => cells.length > 1 && cells.some((cell) => /^\D/.test(cell.replace(/^[-+−]/, ''))));
    const plausible = width > 1 && (splitsHeader || records[0].cells.length === width);
    const margin = delimiter === ' ' || best.share > 0.5 ? 0.1 : 0;
    if (plausible && share > best.share + margin) best = { delimiter, share };
  }
  const unsplit = best.share === 0.5 && !text.split('\n', 1)[0].includes(',');
  return unsplit ? '\t' : best.delimiter;
}

export function readRecords(text: string, delimiter: string, name: string): TextRecord[] {
  const { records, badQuote } = split(text, delimiter);
  if (badQuote !== undefined) {
    throw new InputError(
      `Line ${badQuote} of ${name} has a quotation mark that is not closed properly. Correct it in the file.`,
    );
  }
  return records;
}
