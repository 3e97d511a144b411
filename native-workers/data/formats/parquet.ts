import { parquetMetadata, parquetRead, parquetSchema } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import type { Column, Dataset, ImportSettings } from '../../../src-shared/dataset.ts';
import { requireNesting, requireTableSize } from '../../../src-shared/limits.ts';
import { bigIntegerColumn, dateColumn, numericColumn, textColumn, unusableColumn } from '../columns.ts';
import type { Report } from '../data-file.ts';
import { damaged, noRows, orDamaged } from '../faults.ts';
import { tableOf } from '../tables.ts';
import { requireInflatedSize } from './inflate.ts';

const isNull = (cell: unknown): boolean => cell === null || cell === undefined;
const asBigInt = (cell: unknown): bigint => cell as bigint;

function asLabel(cell: unknown): string | null {
  if (typeof cell === 'boolean') return cell ? 'TRUE' : 'FALSE';
  return String(cell).trim() || null;
}

function converted<Value>(cells: readonly unknown[], convert: (cell: unknown) => Value): (Value | null)[] {
  return cells.map((cell) => (isNull(cell) ? null : convert(cell)));
}

/** Cells of the type of `first`; undefined for lists and records. */
function plainColumn(name: string, cells: readonly unknown[], first: unknown): Column | undefined {
  const numbers = (): Float64Array => Float64Array.from(cells, (cell) => Number(cell ?? NaN));
  if (typeof first === 'number') return numericColumn(name, numbers());
  if (first instanceof Date) return dateColumn(name, numbers());
  if (typeof first === 'bigint') return bigIntegerColumn(name, converted(cells, asBigInt));
  if (typeof first === 'boolean' || typeof first === 'string') {
    return textColumn(name, converted(cells, asLabel));
  }
  return ArrayBuffer.isView(first) ? unusableColumn(name, cells.length, 'raw bytes') : undefined;
}

/** Lists of one length, such as spectra, become a column for each position, and records one for each field. */
function columnsOf(name: string, cells: readonly unknown[], depth = 0): Column[] {
  requireNesting(`"${name}"`, depth);
  const first = cells.find((cell) => !isNull(cell)) ?? NaN;
  const plain = plainColumn(name, cells, first);
  if (plain) return [plain];

  const member = (key: string | number): unknown[] =>
    converted(cells, (cell) => (cell as Record<string, unknown>)[key]);
  if (Array.isArray(first)) {
    if (cells.some((cell) => Array.isArray(cell) && cell.length !== first.length)) {
      return [unusableColumn(name, cells.length, 'lists of different lengths')];
    }
    return first.flatMap((_, k) => columnsOf(`${name}.${k + 1}`, member(k), depth + 1));
  }

  const keys = new Set(cells.flatMap((cell) => Object.keys(cell ?? {})));
  requireTableSize(`"${name}"`, cells.length, keys.size);
  return [...keys].flatMap((key) => columnsOf(`${name}.${key}`, member(key), depth + 1));
}

export function readParquet(
  bytes: Buffer,
  name: string,
  given: ImportSettings,
  report?: Report,
): Promise<Dataset> {
  return orDamaged(name, async () => {
    const whole = bytes.byteLength === bytes.buffer.byteLength ? bytes : new Uint8Array(bytes);
    const file = whole.buffer as ArrayBuffer;
    const metadata = parquetMetadata(file);
    const rows = Number(metadata.num_rows);
    const fields = parquetSchema(metadata).children.map(({ element }) => element.name);
    const chunks = metadata.row_groups.flatMap(({ columns }) => columns.map(({ meta_data }) => meta_data));
    const total = (key: 'num_values' | 'total_uncompressed_size'): number =>
      chunks.reduce((sum, chunk) => sum + Number(chunk?.[key] ?? 0), 0);
    requireTableSize(name, rows, fields.length);
    requireTableSize(name, total('num_values'), 1);
    requireInflatedSize(name, total('total_uncompressed_size'));
    if (rows === 0) throw noRows(name);

    // Field by field, so that only one is ever held as JavaScript values.
    const columns: Column[][] = [];
    for (const field of fields) {
      const pieces: { rowStart: number; columnData: ArrayLike<unknown> }[] = [];
      await parquetRead({
        file,
        metadata,
        compressors,
        columns: [field],
        onChunk: (piece) => pieces.push(piece),
      });
      const cells = pieces
        .sort((a, b) => a.rowStart - b.rowStart)
        .flatMap(({ columnData }) => Array.from(columnData));
      if (cells.length !== rows) throw damaged(name);
      const isIndex = /^__index_level_\d+__$/.test(field);
      const labels = (): Column => textColumn('row', cells.map(String));
      columns.push(isIndex ? [{ ...labels(), kind: 'row names' }] : columnsOf(field, cells));
      report?.(columns.length / fields.length);
    }
    return tableOf(name, columns.flat(), given);
  });
}
