export type DecimalMark = '.' | ',';

const PLAIN = /^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$/;
/** Thousands separated by one and the same mark, after the decimal mark has become a point. */
const GROUPED = /^[+-]?[1-9]\d{0,2}([,'’ \u00a0\u202f])\d{3}(\1\d{3})*(\.\d*)?$/;
const INFINITE = /^[+-]?inf(inity)?$/i;

const MISSING = new Set(['', 'NA', 'N/A', 'n/a', 'na', 'NaN', 'nan', 'NULL', 'null', '#N/A', '<NA>', '.']);

export function isMissing(cell: string): boolean {
  return MISSING.has(cell);
}

/** NaN when the cell is not a number under that mark. */
export function parseNumber(cell: string, decimal: DecimalMark): number {
  if (decimal === '.' && PLAIN.test(cell)) return Number(cell);
  const signed = cell.replaceAll('−', '-');
  const text = decimal === '.' ? signed : signed.replace(/[.,]/g, (mark) => (mark === '.' ? ',' : '.'));
  if (PLAIN.test(text)) return Number(text);
  if (GROUPED.test(text)) return Number(text.replace(/[^\d.+-]/g, ''));
  if (INFINITE.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  return NaN;
}

export function isNumber(cell: string): boolean {
  return !Number.isNaN(parseNumber(cell, '.')) || !Number.isNaN(parseNumber(cell, ','));
}

/** Whether the cell is one number with a decimal point and another with a decimal comma, like "1,234". */
export function isAmbiguous(cell: string): boolean {
  return Math.abs(parseNumber(cell, '.') - parseNumber(cell, ',')) > 0;
}

const VOTES_NEEDED = 1000;

/** Decided once for the file, by the cells that are numbers under one mark only; undefined when there are none. */
export function guessDecimalMark(rows: readonly (readonly string[])[]): DecimalMark | undefined {
  let lead = 0;
  for (const cells of rows) {
    for (const cell of cells) {
      if (!cell.includes('.') && !cell.includes(',')) continue;
      lead += Number(Number.isNaN(parseNumber(cell, ','))) - Number(Number.isNaN(parseNumber(cell, '.')));
    }
    if (Math.abs(lead) >= VOTES_NEEDED) break;
  }
  if (lead === 0) return undefined;
  return lead > 0 ? '.' : ',';
}
