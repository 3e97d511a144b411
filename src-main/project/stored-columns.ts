// The `result_columns` table: the columns of a large result's long lists. Each lies under its own checksum, so one
// that the result and several views share is stored once. The table is made when it is first needed.
import { createHash } from 'node:crypto';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type Database from 'better-sqlite3';
import * as z from 'zod';
import {
  decodeColumn,
  encodeColumn,
  encodeFloats,
  floatsOf,
  holdsFloats,
} from '../../src-shared/long-lists.ts';
import type { Cell } from '../../src-shared/views.ts';
import {
  type DataReader,
  evaluate,
  formulaOf,
  packDerived,
  type Steps,
  unpackDerived,
  type Variable,
} from './derived/formula.ts';
import { findRecurrence, type Found, polynomialFinder, recurrence, type RowList } from './derived/search.ts';
import type { ProjectData } from './derived/sources.ts';

export const COLUMNS_TABLE = `CREATE TABLE IF NOT EXISTS result_columns (
  analysis INTEGER NOT NULL REFERENCES results (analysis) ON DELETE CASCADE,
  key TEXT NOT NULL,
  deflated INTEGER NOT NULL,
  bytes BLOB NOT NULL,
  PRIMARY KEY (analysis, key)
) STRICT`;

/** The values of `deflated`. */
const [PLAIN, DEFLATED, DERIVED] = [0, 1, 2];
/** SQLite's limit on a value, which the column's text would have had to meet. */
const MAX_BYTES = 2 ** 29;
/** A shorter column is not worth a formula. */
export const MIN_DERIVED = 2000;

export const sha256 = (contents: string | Uint8Array): string =>
  createHash('sha256').update(contents).digest('hex');

/** Gathers the table's rows, without `analysis`. */
export class ColumnRows {
  readonly #rows = new Map<string, unknown[]>();
  /** By the checksum of a column's floats, where it is stored as text. */
  readonly #keys = new Map<string, string>();
  #find?: (values: Float64Array) => Found | undefined;

  get rows(): unknown[][] {
    return [...this.#rows.values()];
  }

  /** From here on, a column of numbers is stored by its formula where it has one. */
  deriveFrom(rowLists: readonly number[][], variables: readonly Variable[], data: ProjectData): void {
    // Row numbers rest on no other column.
    this.#find = () => undefined;
    const lists = new Map<string, RowList>();
    for (const list of rowLists.filter(({ length }) => length >= MIN_DERIVED)) {
      const key = this.keep(list);
      if (!lists.has(key)) lists.set(key, { key, rows: Float64Array.from(list) });
    }
    const columns = new Map<string, Float64Array>();
    this.#find = polynomialFinder([...lists.values()], variables, (dataset, position) => {
      const column = columns.get(`${dataset} ${position}`) ?? data.sourceColumn(dataset, position);
      columns.set(`${dataset} ${position}`, column);
      return column;
    });
  }

  #keepBytes(bytes: Uint8Array): string {
    const key = sha256(bytes);
    if (!this.#rows.has(key)) {
      const stored = holdsFloats(bytes) ? [PLAIN, bytes] : [DEFLATED, deflateRawSync(bytes, { level: 3 })];
      this.#rows.set(key, [key, ...stored]);
    }
    return key;
  }

  /** To the bit. Without a formula they are stored as `otherwise` gives them, if that is as text. */
  readonly keepFloats = (floats: Float64Array, otherwise?: () => Uint8Array): string => {
    const key = sha256(encodeFloats(floats));
    const known = this.#rows.has(key) ? key : otherwise && this.#keys.get(key);
    if (known) return known;
    const found = findRecurrence(floats) ?? this.#find?.(floats);
    const bytes = found ? undefined : otherwise?.();
    if (bytes && !holdsFloats(bytes)) {
      const other = this.#keepBytes(bytes);
      this.#keys.set(key, other);
      return other;
    }
    const { formula, guesses } = found ?? recurrence(floats, 0);
    this.#rows.set(key, [key, DERIVED, packDerived(formula, floats, guesses)]);
    return key;
  };

  readonly keep = (column: readonly Cell[]): string => {
    const floats = this.#find && column.length >= MIN_DERIVED ? floatsOf(column) : undefined;
    return floats
      ? this.keepFloats(floats, () => encodeColumn(column))
      : this.#keepBytes(encodeColumn(column));
  };
}

const storedSchema = z.object({ deflated: z.int(), bytes: z.instanceof(Buffer) });

/** For `decodeColumn`. A list of row numbers is read without `data`, so that no column can rest on itself. */
export function* readColumn(
  database: Database.Database,
  analysis: number,
  key: string,
  data?: ProjectData,
): Steps<Uint8Array> {
  const { deflated, bytes } = storedSchema.parse(
    database
      .prepare('SELECT deflated, bytes FROM result_columns WHERE analysis = ? AND key = ?')
      .get(analysis, key),
  );
  const checked = (column: Uint8Array, variables: readonly Variable[] = []): Uint8Array => {
    if (sha256(column) === key) return column;
    // Where the fault is the data's, so is the remedy.
    for (const dataset of new Set(variables.map((variable) => variable.dataset))) {
      data?.requireIntact(dataset);
    }
    throw new Error('The checksum differs');
  };
  if (deflated !== DERIVED) {
    return checked(deflated === PLAIN ? bytes : inflateRawSync(bytes, { maxOutputLength: MAX_BYTES }));
  }
  const formula = formulaOf(bytes);
  if ('order' in formula) return checked(encodeFloats(yield* unpackDerived(bytes, formula.order, MAX_BYTES)));
  if (!data) throw new Error('Row numbers rest on the data');
  const rows = decodeColumn(yield* readColumn(database, analysis, formula.rows)) as number[];
  yield;
  const read: DataReader = (dataset, position) => data.sourceColumn(dataset, position);
  const guesses = yield* evaluate(formula, rows, read);
  return checked(encodeFloats(yield* unpackDerived(bytes, guesses, MAX_BYTES)), formula.variables);
}
