// MATLAB's .mat files of versions 4 to 7. Written here because the library for them is under the GPL.
import type { ImportSettings } from '../../../src-shared/dataset.ts';
import { InputError } from '../../../src-shared/errors.ts';
import { requireNesting, requireTableSize } from '../../../src-shared/limits.ts';
import { sizeOf } from '../../linalg/tensor.ts';
import { arrayDataset } from '../arrays.ts';
import { textColumn } from '../columns.ts';
import type { DataFile, PartReader } from '../data-file.ts';
import { damaged } from '../faults.ts';
import { loneColumn } from '../tables.ts';
import { ByteReader, bytesPer, type NumberType } from './bytes.ts';
import { inflate, requireInflatedSize } from './inflate.ts';
import { denseEntries } from './sparse.ts';
import { loadHdf5 } from './load-hdf5.ts';

interface Element {
  readonly type: number;
  readonly body: ByteReader;
}

/** An array's header. `body` stands at its contents. */
interface MatArray {
  readonly kind: number;
  readonly complex: boolean;
  readonly logical?: boolean;
  readonly shape: number[];
  readonly name: string;
  readonly body: ByteReader;
}

const ELEMENT = { bytes: 2, array: 14, compressed: 15, utf8: 16 };
// prettier-ignore
const STORAGE: Readonly<Record<number, NumberType | undefined>> = {
  1: 'i1', 2: 'u1', 3: 'i2', 4: 'u2', 5: 'i4', 6: 'u4', 7: 'f4', 9: 'f8', 12: 'i8', 13: 'u8', 17: 'u2', 18: 'u4',
};
const KIND = {
  cell: 1,
  struct: 2,
  object: 3,
  char: 4,
  sparse: 5,
  firstNumeric: 6,
  lastNumeric: 15,
  opaque: 17,
};
const STORAGE_IN_VERSION_4: readonly NumberType[] = ['f8', 'f4', 'i4', 'i2', 'u2', 'u1'];

function readElement(reader: ByteReader): Element {
  const tag = reader.uint32();
  // Up to four bytes share their eight with the tag.
  const [type, size] = tag >>> 16 ? [tag & 0xffff, tag >>> 16] : [tag, reader.uint32()];
  const body = new ByteReader(reader.take(size), reader.name, reader.littleEndian);
  const padding = tag >>> 16 ? 4 - size : (8 - (size % 8)) % 8;
  if (type !== ELEMENT.compressed) reader.skip(Math.min(padding, reader.left));
  return { type, body };
}

function numbersIn({ type, body }: Element): ArrayLike<number> {
  const storage = STORAGE[type];
  if (!storage || body.bytes.length % bytesPer(storage) !== 0) throw damaged(body.name);
  return body.seek(0).numbers(storage, body.left / bytesPer(storage));
}

function readArray({ type, body }: Element): MatArray {
  if (type !== ELEMENT.array) throw damaged(body.name);
  if (body.left === 0) return { kind: 0, complex: false, shape: [0, 0], name: '', body };
  const flags = numbersIn(readElement(body))[0];
  const kind = flags & 0xff;
  const shape = kind === KIND.opaque ? [1, 1] : Array.from(numbersIn(readElement(body)));
  if (shape.length < 2 || !shape.every((length) => Number.isInteger(length) && length >= 0)) {
    throw damaged(body.name);
  }
  return {
    kind,
    complex: (flags & 0x800) !== 0,
    logical: (flags & 0x200) !== 0,
    shape,
    name: readElement(body).body.bytes.toString(),
    body,
  };
}

function linesOf({ shape: [rows], body }: MatArray): string[] {
  const element = readElement(body);
  const units =
    element.type === ELEMENT.utf8
      ? element.body.bytes.toString().split('')
      : Array.from(numbersIn(element), (unit) => String.fromCharCode(unit));
  return rowsOfCharacters(units, rows);
}

/** One string for each row of a character matrix. */
export function rowsOfCharacters(units: readonly string[], rows: number): string[] {
  const lines = Array.from({ length: Math.min(rows, units.length) }, () => '');
  units.forEach((unit, k) => (lines[k % rows] += unit));
  return lines.map((line) => line.trim());
}

/** MATLAB has no plain vectors, so a single row is taken for one, unless the user names the axis. */
export function numberReader(shape: readonly number[], read: () => ArrayLike<number>): PartReader {
  return (name, given: ImportSettings) => {
    const isRow = shape.length === 2 && shape[0] === 1;
    const settings = { ...given, observationAxis: given.observationAxis ?? (isRow ? 2 : 1) };
    function entries(): ArrayLike<number> {
      const numbers = read();
      if (numbers.length !== sizeOf(shape)) throw damaged(name);
      return numbers;
    }
    return arrayDataset({ shape, fastest: 'first', entries }, name, settings);
  };
}

export function labelReader(labels: readonly string[]): PartReader {
  const cells = (): (string | null)[] => labels.map((label) => label || null);
  return (name, given) => loneColumn(name, textColumn('', cells()), given);
}

export function refusal(what: string): PartReader {
  return (name) => {
    throw new InputError(
      `${name} holds ${what}, which Subspace does not read. Save it as a real matrix, or as CSV.`,
    );
  };
}

function numericReader({ shape, body }: MatArray): PartReader {
  const element = readElement(body);
  return numberReader(shape, () => numbersIn(element));
}

function sparseReader({ shape, body, logical }: MatArray): PartReader {
  const elements = body.list(3, () => readElement(body));
  // MATLAB writes logical values as bytes, but tags them as doubles.
  if (logical) elements[2] = { ...elements[2], type: ELEMENT.bytes };
  return numberReader(shape, () => denseEntries(shape, elements.map(numbersIn), body.name));
}

/** undefined for cells and structures, which hold other arrays, and for a single string. */
function readerOf(array: MatArray): PartReader | undefined {
  const { kind, shape, complex } = array;
  if (complex) return refusal('complex numbers');
  if (kind === KIND.opaque) return refusal('a table or another object');
  if (kind >= KIND.firstNumeric && kind <= KIND.lastNumeric) return numericReader(array);
  if (kind === KIND.sparse && shape.length === 2) return sparseReader(array);
  return kind === KIND.char && shape[0] > 1 ? labelReader(linesOf(array)) : undefined;
}

function innerArrays({ body }: MatArray, count: number): MatArray[] {
  return body.list(count, () => readArray(readElement(body)));
}

/** The strings of a vector of cells; undefined when it holds anything else. */
function labelsOf(shape: readonly number[], cells: readonly MatArray[]): string[] | undefined {
  const isEmpty = (cell: MatArray): boolean => sizeOf(cell.shape) === 0;
  const isLabel = (cell: MatArray): boolean =>
    isEmpty(cell) || (cell.kind === KIND.char && cell.shape[0] === 1);
  if (!shape.includes(cells.length) || !cells.every(isLabel)) return undefined;
  return cells.map((cell) => (isEmpty(cell) ? '' : (linesOf(cell)[0] ?? '')));
}

function fieldNames({ body }: MatArray): string[] {
  const length = numbersIn(readElement(body))[0];
  const names = readElement(body).body;
  return names.list(names.left / Math.max(length, 1), () => names.take(length).toString().split('\0')[0]);
}

function collect(array: MatArray, path: string, parts: Map<string, PartReader>, depth = 0): void {
  requireNesting(array.body.name, depth);
  const size = sizeOf(array.shape);
  if (size === 0) return;
  const read = readerOf(array);
  if (read) parts.set(path, read);
  else if (array.kind === KIND.cell) {
    const cells = innerArrays(array, size);
    const labels = labelsOf(array.shape, cells);
    if (labels) parts.set(path, labelReader(labels));
    else cells.forEach((cell, k) => collect(cell, `${path}{${k + 1}}`, parts, depth + 1));
  } else if (array.kind === KIND.struct || array.kind === KIND.object) {
    // An object of an old-style class is a structure after the name of its class.
    if (array.kind === KIND.object) readElement(array.body);
    const fields = fieldNames(array);
    innerArrays(array, size * fields.length).forEach((field, k) => {
      const item = size > 1 ? `(${Math.floor(k / fields.length) + 1})` : '';
      collect(field, `${path}${item}.${fields[k % fields.length]}`, parts, depth + 1);
    });
  }
}

/** Version 4 has no signature: each matrix has five integers, its name and its numbers. */
export function openMatlab4(bytes: Buffer, name: string): DataFile {
  const reader = new ByteReader(bytes, name, bytes[2] === 0 && bytes[3] === 0);
  const parts = new Map<string, PartReader>();
  while (reader.left > 0) {
    const [code, rows, columns, complex, nameLength] = reader.list(5, () => reader.uint32());
    const storage = STORAGE_IN_VERSION_4[Math.floor(code / 10) % 10];
    if (!storage || code >= 2000 || complex > 1) throw damaged(name);
    requireTableSize(name, rows * columns, 1);
    const [variable] = reader.take(nameLength).toString().split('\0');
    const numbers = reader.numbers(storage, rows * columns * (1 + complex));
    const isPlain = code % 10 === 0 && !complex;
    parts.set(
      variable,
      isPlain ? numberReader([rows, columns], () => numbers) : refusal('text, or a sparse or complex matrix'),
    );
  }
  return { format: 'matlab', parts };
}

export async function openMatlab(bytes: Buffer, name: string): Promise<DataFile> {
  const reader = new ByteReader(bytes, name, bytes.toString('latin1', 126, 128) === 'IM');
  if (reader.seek(124).uint16() === 0x200) return (await loadHdf5()).openHdf5(bytes, name, 'matlab');
  reader.skip(2);
  const parts = new Map<string, PartReader>();
  let inflated = 0;
  while (reader.left > 0) {
    let element = readElement(reader);
    if (element.type === ELEMENT.compressed) {
      const plain = await inflate(element.body.bytes, 'zlib', name);
      requireInflatedSize(name, (inflated += plain.length));
      element = readElement(new ByteReader(plain, name, reader.littleEndian));
    }
    const array = readArray(element);
    // The array without a name is MATLAB's own store for objects.
    if (array.name !== '') collect(array, array.name, parts);
  }
  return { format: 'matlab', parts };
}
