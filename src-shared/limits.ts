// How much a data file may hold. Each limit is checked before the memory is taken. docs/data-files.md lists them.
import { InputError } from './errors.ts';
import { formatCount } from './wording.ts';

export const LIMITS = {
  fileBytes: 2_000_000_000,
  inflatedBytes: 2_000_000_000,
  /** Each part of a workbook becomes one string, and V8's strings end at 512 MiB. */
  workbookBytes: 500_000_000,
  cells: 500_000_000,
  columns: 2_000_000,
  /** Different texts in one column. */
  levels: 10_000_000,
  /** Of lists within lists, and of an array's axes. */
  nesting: 200,
} as const;

export function formatBytes(bytes: number): string {
  if (bytes < 1e9) return `${Math.ceil(bytes / 1e6)} MB`;
  return `${bytes < 1e11 ? Number((bytes / 1e9).toFixed(1)) : formatCount(Math.round(bytes / 1e9))} GB`;
}

/** `excess` completes "FILE …". */
export function overLimit(name: string, excess: string, limit: string): InputError {
  return new InputError(
    `${name} ${excess}; the limit is ${limit}. Save the part that you need as a smaller file.`,
  );
}

export function requireFileSize(name: string, bytes: number): void {
  if (bytes > LIMITS.fileBytes) throw overLimit(name, 'is too large', formatBytes(LIMITS.fileBytes));
}

export function requireTableSize(name: string, rows: number, columns: number): void {
  if (columns > LIMITS.columns) {
    throw overLimit(name, `has ${formatCount(columns)} values in a row`, formatCount(LIMITS.columns));
  }
  if (rows * columns > LIMITS.cells) {
    throw overLimit(name, `has ${formatCount(rows * columns)} cells`, formatCount(LIMITS.cells));
  }
}

export function requireNesting(name: string, depth: number): void {
  if (depth > LIMITS.nesting) throw overLimit(name, 'is nested too deeply', `${LIMITS.nesting} levels`);
}
