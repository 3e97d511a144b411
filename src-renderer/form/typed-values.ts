// What the user types, as option values. Text that is not understood is passed on as it is, so that it is refused by
// name and never replaced with a guess.
import type { NumberControl, TextControl } from '../../src-shared/catalogue.ts';

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

function numberOrText(text: string): number | string {
  const plain = text.replaceAll('−', '-');
  return NUMBER.test(plain) ? Number(plain) : text;
}

/** "0,05" is understood; "1,000" is not, since it could mean either of two numbers. */
export function parseTyped(text: string, { auto }: NumberControl): number | string {
  const trimmed = text.trim();
  if (auto && /^auto(matic)?$/i.test(trimmed)) return 'auto';
  return numberOrText(/^[-+−]?[1-9]\d{0,2},\d{3}$/.test(trimmed) ? trimmed : trimmed.replace(',', '.'));
}

export function isInRange(
  value: unknown,
  { auto, integer, min = -Infinity, max = Infinity, exclusive }: NumberControl,
): boolean {
  if (typeof value !== 'number') return auto && value === 'auto';
  if (integer && !Number.isSafeInteger(value)) return false;
  return exclusive ? value > min && value < max : value >= min && value <= max;
}

/** Rows end at a new line or a semicolon, and entries at a space; undefined when there are none. */
export function parseMatrix(text: string): (number | string)[][] | undefined {
  const rows = text
    .split(/[\n;]/)
    .map((row) => row.trim())
    .filter(Boolean);
  return rows.length > 0 ? rows.map((row) => row.split(/,?\s+/).map(numberOrText)) : undefined;
}

export function matrixText(rows: unknown): string {
  return Array.isArray(rows) ? rows.map((row) => [row].flat().join(' ')).join('\n') : '';
}

/** Numbers are separated by spaces, semicolons or a comma and a space; names by commas. JSON is always understood. */
export function parseList(text: string, { items }: TextControl): unknown {
  const trimmed = text.trim();
  if (/^[[{]/.test(trimmed)) {
    try {
      return JSON.parse(trimmed);
    } catch {
      return trimmed;
    }
  }
  if (trimmed === 'auto') return trimmed;
  if (items === 'names') {
    return trimmed
      .split(',')
      .map((name) => name.trim())
      .filter(Boolean);
  }
  const values = trimmed
    .split(/[,;]?\s+|;/)
    .filter(Boolean)
    .map(numberOrText);
  return values.length === 1 ? values[0] : values;
}

export function listText(value: unknown, { items }: TextControl): string {
  const values = [value].flat();
  return values.some((item) => typeof item === 'object')
    ? JSON.stringify(value)
    : values.join(items === 'names' ? ', ' : ' ');
}
