// Arrow's files and streams, and so Feather from version 2.
import * as zlib from 'node:zlib';
import {
  type Batch,
  type Column as ArrowColumn,
  CompressionType,
  setCompressionCodec,
  tableFromIPC,
  Type,
} from '@uwdata/flechette';
import { decompressZstd } from 'hyparquet-compressors';
import type { Column, Dataset, ImportSettings } from '../../../src-shared/dataset.ts';
import { requireTableSize } from '../../../src-shared/limits.ts';
import { codedColumn, distinctLabels, timeColumn, unusableColumn } from '../columns.ts';
import { damaged, noRows, orDamaged } from '../faults.ts';
import { tableOf } from '../tables.ts';
import { checkArrowFile, checkArrowStream } from './arrow-metadata.ts';
import { requireInflatedSize } from './inflate.ts';
import { fieldColumns } from './typed-cells.ts';
import { sizeOfLz4, unpackLz4 } from './unpack.ts';

const VALUES_PER_ROW: Record<number, number> = {
  [Type.Bool]: 1 / 8,
  [Type.BinaryView]: 16,
  [Type.Utf8View]: 16,
};
const OPTIONS = { useBigInt: true, useDate: true };

/** The codecs count what they unpack, so they are set anew for each file. */
function setCodecs(name: string): void {
  let total = 0;
  function allocate(size: number): Buffer {
    requireInflatedSize(name, (total += size));
    return Buffer.from(new ArrayBuffer(size));
  }
  function encode(): never {
    throw new Error('Arrow files are only read');
  }
  setCompressionCodec(CompressionType.LZ4_FRAME, {
    encode,
    decode(bytes: Uint8Array, claimed?: number): Uint8Array {
      const packed = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
      const size = sizeOfLz4(packed, name);
      // Some writers state the packed size where the unpacked one belongs.
      if (claimed !== size && claimed !== packed.length) throw damaged(name);
      const output = allocate(size);
      unpackLz4(packed, output, name);
      return new Uint8Array(output.buffer);
    },
  });
  setCompressionCodec(CompressionType.ZSTD, {
    encode,
    decode(bytes: Uint8Array, claimed = 0): Uint8Array {
      const output = new Uint8Array(allocate(claimed).buffer);
      // Node has a decoder from 22.15, which notices more damage.
      if (!zlib.zstdDecompressSync) return decompressZstd(bytes, output);
      const unpacked = zlib.zstdDecompressSync(bytes, { maxOutputLength: Math.max(claimed, 1) });
      if (unpacked.length !== claimed) throw damaged(name);
      output.set(unpacked);
      return output;
    },
  });
}

/** The library follows a list's offsets wherever they lead, and reads past the end of a buffer as if it held nothing. */
function requireWhole(batch: Batch<unknown>, name: string): void {
  const { length, offsets, sizes, children, values, type } = batch;
  const isText = ([Type.Utf8, Type.LargeUtf8, Type.Binary, Type.LargeBinary] as number[]).includes(
    type.typeId,
  );
  const held = (isText ? values?.length : children?.[0]?.length) ?? 0;
  for (let row = 0; offsets && type.typeId !== Type.Union && row < length; row++) {
    const start = Number(offsets[row]);
    const end = sizes ? start + Number(sizes[row]) : Number(offsets[row + 1]);
    if (!(start >= 0 && start <= end && end <= held)) throw damaged(name);
  }
  if (type.typeId === Type.FixedSizeList && !(type.stride >= 0 && length * type.stride <= held)) {
    throw damaged(name);
  }
  if (values && !offsets && values.length < length * (VALUES_PER_ROW[type.typeId] ?? 1)) throw damaged(name);
  const entries = 'dictionary' in batch ? (batch.dictionary as ArrowColumn<unknown>).data : [];
  for (const part of [...(children ?? []), ...entries]) requireWhole(part, name);
}

/** The levels keep the order of the dictionary, as a factor's do. */
function inDictionaryOrder(column: Column, field: ArrowColumn<unknown>): Column {
  const { name, values, levels } = column;
  if (!levels) return column;
  const entries = field.data.flatMap((batch) =>
    'dictionary' in batch ? [...(batch.dictionary as Iterable<unknown>)] : [],
  );
  const used = new Set(levels);
  const order = entries.map((entry) => String(entry).trim().normalize()).filter((level) => used.has(level));
  return { ...column, ...codedColumn(name, values, levels, distinctLabels([...order, ...levels])) };
}

function columnsOf(name: string, field: ArrowColumn<unknown>, file: string): Column[] {
  const { type, length } = field;
  for (const batch of field.data) requireWhole(batch, file);
  if (type.typeId === Type.Time || type.typeId === Type.Duration) {
    const seconds = Float64Array.from(field, (cell) => Number(cell ?? NaN) / 1000 ** type.unit);
    return [timeColumn(name, seconds)];
  }
  if (([Type.Interval, Type.Union, Type.Map] as number[]).includes(type.typeId)) {
    return [unusableColumn(name, length, 'intervals, maps or values of mixed types')];
  }
  const isList = 'children' in type && type.typeId !== Type.Struct && type.typeId !== Type.RunEndEncoded;
  if (isList) {
    requireTableSize(
      file,
      field.data.reduce((total, batch) => total + (batch.children?.[0].length ?? 0), 0),
      1,
    );
  }
  const cells = Array.from(field, (cell) => (isList && cell instanceof Uint8Array ? [...cell] : cell));
  const columns = fieldColumns(name, cells);
  return type.typeId === Type.Dictionary
    ? columns.map((column) => inDictionaryOrder(column, field))
    : columns;
}

export function readArrow(bytes: Buffer, name: string, given: ImportSettings): Promise<Dataset> {
  return orDamaged(name, () => {
    const isFile = bytes.toString('latin1', 0, 6) === 'ARROW1';
    if (isFile && bytes.toString('latin1', bytes.length - 6) !== 'ARROW1') throw damaged(name);
    (isFile ? checkArrowFile : checkArrowStream)(bytes, name);
    setCodecs(name);
    // The library makes views, which must start at a multiple of 8.
    const aligned =
      bytes.byteOffset === 0 && bytes.length === bytes.buffer.byteLength ? bytes : new Uint8Array(bytes);
    const table = tableFromIPC(new Uint8Array(aligned.buffer), OPTIONS);
    if (table.numRows === 0) throw noRows(name);
    requireTableSize(name, table.numRows, table.numCols);
    if (table.children.some(({ length }) => length !== table.numRows)) throw damaged(name);
    const columns = table.names.flatMap((field, j) => columnsOf(String(field), table.getChildAt(j), name));
    if (columns.some(({ values }) => values.length !== table.numRows)) throw damaged(name);
    return tableOf(name, columns, given);
  });
}
