import type { Dataset, ImportSettings } from '../../../src-shared/dataset.ts';
import { InputError } from '../../../src-shared/errors.ts';
import { requireTableSize } from '../../../src-shared/limits.ts';
import { sizeOf } from '../../linalg/tensor.ts';
import { arrayDataset } from '../arrays.ts';
import { textColumn } from '../columns.ts';
import type { DataFile, PartReader } from '../data-file.ts';
import { decodeLabel } from '../delimited/decode.ts';
import { damaged } from '../faults.ts';
import { loneColumn } from '../tables.ts';
import { ByteReader, bytesPer, isNumberType, numbersOf, startsWith } from './bytes.ts';
import type { ZipEntry } from './zip.ts';

export function isNpy(bytes: Buffer): boolean {
  return startsWith(bytes, '\x93NUMPY');
}

/** IEEE 754 binary16: a sign, 5 bits of exponent and 10 of fraction. */
function halfFloat(bits: number): number {
  const sign = bits >> 15 ? -1 : 1;
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  if (exponent === 31) return fraction ? NaN : sign * Infinity;
  return sign * (exponent ? (1024 + fraction) * 2 ** (exponent - 25) : fraction * 2 ** -24);
}

/** Of a fixed length: in UTF-32 for the kind U, in bytes for S. */
function readLabel(reader: ByteReader, kind: string, length: number): string | null {
  const character = (code: number): string => String.fromCodePoint(code > 0x10ffff ? 0xfffd : code);
  const text =
    kind === 'U'
      ? Array.from(reader.numbers('u4', length), character).join('')
      : decodeLabel(reader.take(length));
  return text.replaceAll('\0', '').trim() || null;
}

/** The header is a Python literal. It is matched, never evaluated, and pickled objects are refused. */
export function readNpy(bytes: Buffer, name: string, given: ImportSettings = {}): Dataset {
  if (!isNpy(bytes)) throw damaged(name);
  const reader = new ByteReader(bytes, name).seek(8);
  const header = reader.take(bytes[6] === 1 ? reader.uint16() : reader.uint32()).toString('latin1', 0, 65536);
  const order = /'fortran_order':\s*(True|False)/.exec(header);
  const sizes = /'shape':\s*\(([\d,\sL]*)\)/.exec(header);
  if (!order || !sizes) throw damaged(name);
  const shape = sizes[1].match(/\d+/g)?.map(Number) ?? [];
  const [, byteOrder, kind, size] = /'descr':\s*'([<>|=])(\w)([1-9]\d*)'/.exec(header) ?? [];
  reader.littleEndian = byteOrder !== '>';

  if ((kind === 'U' || kind === 'S') && sizeOf(shape) === shape[0]) {
    requireTableSize(name, shape[0], 1);
    const labels = reader.list(shape[0], () => readLabel(reader, kind, Number(size)));
    return loneColumn(name, textColumn('', labels), given);
  }
  const half = kind === 'f' && size === '2';
  const type = half || kind === 'b' ? `u${size}` : kind + size;
  if (!isNumberType(type)) {
    throw new InputError(`${name} does not hold plain real numbers. Save it with array.astype(float).`);
  }
  const body = reader.take(sizeOf(shape) * bytesPer(type));
  function entries(): ArrayLike<number> {
    const stored = isNumberType(type) ? numbersOf(body, type, reader.littleEndian) : [];
    return half ? new Float32Array(stored).map(halfFloat) : stored;
  }
  return arrayDataset({ shape, fastest: order[1] === 'True' ? 'first' : 'last', entries }, name, given);
}

export function openNpz(entries: readonly ZipEntry[]): DataFile {
  const parts = entries.map(({ path, read }): [string, PartReader] => [
    path.replace(/\.npy$/, ''),
    async (name, given) => readNpy(await read(), name, given),
  ]);
  return { format: 'numpy', parts: new Map(parts) };
}
