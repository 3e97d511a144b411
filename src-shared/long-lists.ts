// A large result is stored as an outline, in which its long lists are empty, and the lists' columns beside it.
// The window then shows the outline at once, and fetches only the columns of the views that it draws.
import * as z from 'zod';
import { bytesOf } from './packed.ts';
import type { Cell } from './views.ts';

const LONG = 500;
/** With fewer cells than this in its long lists, a value is left whole. */
const MIN_CELLS = 100_000;
/** The first byte of a column of floats. Any other column is JSON. */
const FLOATS = 0;

export const longListSchema = z.object({
  path: z.array(z.union([z.string(), z.int()])).min(1),
  length: z.int().min(0),
  /** The keys of its columns. */
  columns: z.array(z.string()).min(1),
  /** Its members are rows, with a cell in each column. */
  ofRows: z.boolean(),
});

export type LongList = z.infer<typeof longListSchema>;
type Path = LongList['path'];

const isCell = (value: unknown): value is Cell =>
  value === null || typeof value === 'number' || typeof value === 'string';

function columnsOf(list: readonly unknown[]): Cell[][] | undefined {
  if (list.every(isCell)) return [list as Cell[]];
  const width = Array.isArray(list[0]) ? list[0].length : 0;
  const isRow = (row: unknown): row is Cell[] =>
    Array.isArray(row) && row.length === width && row.every(isCell);
  if (width === 0 || !list.every(isRow)) return undefined;
  return Array.from({ length: width }, (_, j) => list.map((row) => row[j]));
}

/** For plain data. `keep` stores a column and gives its key. */
export function withoutLongLists(
  value: unknown,
  keep: (column: readonly Cell[]) => string,
): { outline: unknown; lists: LongList[] } {
  const found: { path: Path; ofRows: boolean; columns: Cell[][] }[] = [];
  function outlineOf(member: unknown, path: Path): unknown {
    if (typeof member !== 'object' || member === null) return member;
    // An array view is valid only with its values.
    if ('kind' in member && member.kind === 'array') return member;
    if (!Array.isArray(member)) {
      return Object.fromEntries(
        Object.entries(member).map(([key, one]) => [key, outlineOf(one, [...path, key])]),
      );
    }
    const columns = member.length >= LONG && path[0] !== 'options' ? columnsOf(member) : undefined;
    if (!columns) return member.map((one, i) => (isCell(one) ? one : outlineOf(one, [...path, i])));
    found.push({ path, ofRows: Array.isArray(member[0]), columns });
    return [];
  }
  const outline = outlineOf(value, []);
  const cells = found.reduce((total, { columns }) => total + columns.length * columns[0].length, 0);
  if (cells < MIN_CELLS) return { outline: value, lists: [] };
  return {
    outline,
    lists: found.map(({ columns, ...rest }) => ({
      ...rest,
      length: columns[0].length,
      columns: columns.map(keep),
    })),
  };
}

function replaced(value: unknown, [key, ...rest]: Path, list: unknown[]): unknown {
  if (typeof value !== 'object' || value === null || !Object.hasOwn(value, key)) {
    throw new Error('A list has no place in the outline');
  }
  const member = rest.length === 0 ? list : replaced((value as Record<string, unknown>)[key], rest, list);
  return Array.isArray(value) ? value.with(Number(key), member) : { ...value, [key]: member };
}

/** The outline is left as it is. */
export function withLongLists<Value>(
  outline: Value,
  lists: readonly LongList[],
  read: (key: string) => Cell[],
): Value {
  return lists.reduce((value, { path, length, columns: keys, ofRows }) => {
    const columns = keys.map(read);
    if (columns.some((column) => column.length !== length)) throw new Error('A column has the wrong length');
    const list = ofRows ? columns[0].map((_, i) => columns.map((column) => column[i])) : columns[0];
    return replaced(value, path, list) as Value;
  }, outline);
}

/** The lists within the member at `path`, as seen from that member. */
export function listsUnder(lists: readonly LongList[], ...path: Path): LongList[] {
  return lists
    .filter((list) => path.every((key, depth) => list.path[depth] === key))
    .map((list) => ({ ...list, path: list.path.slice(path.length) }));
}

export const holdsFloats = (bytes: Uint8Array): boolean => bytes[0] === FLOATS;

/** With NaN for null; undefined for a column that holds text. */
export function floatsOf(column: readonly Cell[]): Float64Array | undefined {
  const floats = new Float64Array(column.length);
  for (let i = 0; i < column.length; i++) {
    const cell = column[i];
    if (typeof cell === 'string') return undefined;
    floats[i] = (cell ?? NaN) + 0;
  }
  return floats;
}

export function encodeFloats(floats: Float64Array): Uint8Array {
  const bytes = new Uint8Array(1 + floats.byteLength);
  bytes.set(bytesOf(floats), 1);
  return bytes;
}

export const decodeFloats = (bytes: Uint8Array): Float64Array =>
  new Float64Array(new Uint8Array(bytes.subarray(1)).buffer);

/** As in JSON, a number that is not finite becomes null. Short decimals are smaller as text, once that is compressed. */
export function encodeColumn(column: readonly Cell[]): Uint8Array {
  const isShort = (cell: Cell): boolean => cell === null || String(cell).length <= 10;
  const floats = column.slice(0, LONG).every(isShort) ? undefined : floatsOf(column);
  return floats ? encodeFloats(floats) : new TextEncoder().encode(JSON.stringify(column));
}

export function decodeColumn(bytes: Uint8Array): Cell[] {
  if (!holdsFloats(bytes)) {
    const column: unknown = JSON.parse(new TextDecoder().decode(bytes));
    if (Array.isArray(column) && column.every(isCell)) return column;
    throw new Error('A column holds more than cells');
  }
  const floats = decodeFloats(bytes);
  const column = new Array<Cell>(floats.length);
  for (let i = 0; i < floats.length; i++) column[i] = Number.isFinite(floats[i]) ? floats[i] : null;
  return column;
}
