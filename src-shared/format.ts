import { type Cell, type CellFormat, type TableView } from './views.ts';
import { formatCount } from './wording.ts';

/** Stands where a figure does not exist, such as the ratio to a standard error of zero. */
const NO_VALUE = '–';

export function withMinusSign(text: string): string {
  return /^-[0.]+%?$/.test(text) ? text.slice(1) : text.replaceAll('-', '−');
}

/** Rounds to `digits` significant digits, but never drops digits of the integer part. */
export function formatNumber(value: number, digits = 4): string {
  if (!Number.isFinite(value)) return NO_VALUE;
  const size = Math.abs(value);
  if (size === 0) return '0';
  if (size < 1e-4 || size >= 1e9) return withMinusSign(value.toExponential(digits - 1).replace('e+', 'e'));
  return withMinusSign(size >= 10 ** (digits - 1) ? value.toFixed(0) : value.toPrecision(digits));
}

export function formatPercent(fraction: number): string {
  return Number.isFinite(fraction) ? withMinusSign(`${(100 * fraction).toFixed(1)}%`) : NO_VALUE;
}

export function formatP(p: number): string {
  if (Number.isNaN(p)) return NO_VALUE;
  return p < 0.001 ? '< 0.001' : p.toFixed(3);
}

export function formatCell(cell: Cell, format: CellFormat = 'number'): string {
  if (typeof cell === 'string') return cell;
  if (cell === null || !Number.isFinite(cell)) return NO_VALUE;
  switch (format) {
    case 'integer':
      return withMinusSign(formatCount(Math.round(cell)));
    case 'fixed':
      return withMinusSign(cell.toFixed(2));
    case 'percent':
      return formatPercent(cell);
    case 'p':
      return formatP(cell);
    case 'text':
      return String(cell);
    case 'number':
      return formatNumber(cell);
  }
}

export const headerOf = ({ label, mark = '' }: TableView['columns'][number]): string => label + mark;

/** The header, then each row as it is printed. */
export function formatTable({ columns, rows }: Pick<TableView, 'columns' | 'rows'>): string[][] {
  const body = rows.map((row) => row.map((cell, j) => formatCell(cell, columns[j].format)));
  return [columns.map(headerOf), ...body];
}
