import type { Column } from '../../../src-shared/dataset.ts';
import { counted } from '../../../src-shared/wording.ts';
import { numericColumn, textColumn } from '../columns.ts';
import { type DecimalMark, isAmbiguous, isMissing, isNumber, parseNumber } from './numbers.ts';

export interface ColumnRules {
  readonly decimal: DecimalMark;
  /** Nothing in the file showed which mark it uses, so cells that contain one of these cannot be read. */
  readonly doubtfulMarks: readonly string[];
  readonly missing: ReadonlySet<string>;
  readonly categorical: ReadonlySet<string>;
}

/** A column is text when most of its cells are. A few text cells among numbers are a problem, never categories. */
export function columnFromCells(name: string, raw: readonly string[], rules: ColumnRules): Column {
  const cells = raw.map((cell) => (isMissing(cell) || rules.missing.has(cell) ? null : cell));
  if (rules.categorical.has(name)) return textColumn(name, cells);
  const values = Float64Array.from(cells, (cell) => (cell === null ? NaN : parseNumber(cell, rules.decimal)));
  const strays = cells.flatMap((cell, row) => (cell !== null && Number.isNaN(values[row]) ? [row] : []));

  if (strays.length > 0) {
    const text = textColumn(name, cells);
    const numbers = cells.filter((cell) => cell !== null && isNumber(cell));
    // Many different numbers are measurements, however much text such as "<0.05" stands among them.
    if (
      2 * numbers.length < cells.length - text.missing &&
      new Set(numbers).size <= (text.levels?.length ?? 0) / 2
    )
      return text;
    const more = strays.length > 1 ? ` (and ${counted(strays.length - 1, 'other row')})` : '';
    const problem = `holds numbers, but row ${strays[0] + 1}${more} has "${cells[strays[0]]}". Correct it, declare it missing, or import the column as categories.`;
    return { ...text, problem };
  }

  const doubtful = cells.find(
    (cell) => cell !== null && rules.doubtfulMarks.some((mark) => cell.includes(mark)) && isAmbiguous(cell),
  );
  if (doubtful) {
    const problem = `has "${doubtful}", which could have a decimal mark or a thousands separator. Set the decimal mark when importing ("decimal" in a spec).`;
    return { ...textColumn(name, cells), problem };
  }
  return numericColumn(name, values);
}
