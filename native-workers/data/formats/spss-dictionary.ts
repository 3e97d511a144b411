// The records before the cases of an SPSS system file.
import { requireTableSize } from '../../../src-shared/limits.ts';
import { decodeLabel, decoderFor } from '../delimited/decode.ts';
import { damaged } from '../faults.ts';
import { ByteReader } from './bytes.ts';

export interface SpssVariable {
  name: string;
  /** The first of its 8-byte slots in a case. */
  readonly slot: number;
  /** 0 for a number, else the bytes of a string, or of each part of a very long one. */
  readonly widths: number[];
  readonly format: number;
  /** Values as 8 raw bytes, or more for a long string. */
  missing: Buffer[];
  /** The first two of `missing` are the ends of a range. */
  readonly missingRange: boolean;
  labels: readonly (readonly [value: Buffer, label: Buffer])[];
}

export interface SpssDictionary {
  readonly variables: readonly SpssVariable[];
  readonly slots: number;
  /** 0: none; 1: byte codes; 2: byte codes in zlib blocks. */
  readonly compression: number;
  /** −1 when the file does not say. */
  readonly cases: number;
  /** A byte code less this is the number. */
  readonly bias: number;
  readonly weighted: boolean;
  decode(bytes: Buffer): string;
}

const RECORD = { variable: 2, labels: 3, labelled: 4, document: 6, extension: 7, end: 999 };
const EXTENSION = {
  machine: 3,
  longNames: 13,
  longStrings: 14,
  encoding: 20,
  stringLabels: 21,
  stringMissing: 22,
};
/** What each 255-byte part of a very long string counts for in its declared width. */
const PART_BYTES = 252;

const roundUp = (value: number, unit: number): number => Math.ceil(value / unit) * unit;

function readVariable(
  reader: ByteReader,
  slot: number,
): { variable: SpssVariable; shortName: Buffer } | undefined {
  const [width, hasLabel, missingCount, format] = reader.list(5, () => reader.int32());
  const shortName = reader.take(8);
  if (hasLabel) reader.skip(roundUp(reader.int32(), 4));
  const missing = reader.list(Math.abs(missingCount), () => reader.take(8));
  if (width < -1 || width > 255 || missingCount === -1) throw damaged(reader.name);
  // A string goes on through further slots of width −1.
  if (width < 0) return undefined;
  const variable = {
    name: '',
    slot,
    widths: [width],
    format: (format >> 16) & 0xff,
    missing,
    missingRange: missingCount < 0,
    labels: [],
  };
  return { variable, shortName };
}

function readValueLabels(reader: ByteReader, bySlot: ReadonlyMap<number, SpssVariable>): void {
  const labels = reader.list(reader.int32(), () => {
    const value = reader.take(8);
    const [length] = reader.take(1);
    return [value, reader.take(roundUp(length + 1, 8) - 1).subarray(0, length)] as const;
  });
  if (reader.int32() !== RECORD.labelled) throw damaged(reader.name);
  for (const slot of reader.list(reader.int32(), () => reader.int32() - 1)) {
    const variable = bySlot.get(slot);
    if (variable) variable.labels = labels;
  }
}

function decoderOf(extension: (kind: number) => ByteReader): SpssDictionary['decode'] {
  const machine = extension(EXTENSION.machine);
  const page = machine.left >= 32 ? machine.seek(28).int32() : 0;
  const byPage = page >= 1250 && page <= 1258 ? `windows-${page}` : '';
  try {
    const decoder = decoderFor(extension(EXTENSION.encoding).bytes.toString('latin1') || byPage);
    return (bytes) => decoder.decode(bytes).replaceAll('\0', '').trim();
  } catch {
    return (bytes) => decodeLabel(bytes).replaceAll('\0', '').trim();
  }
}

/** "A=alpha\tB=beta" */
function pairsOf(text: string): Map<string, string> {
  return new Map(text.split('\t').map((pair) => [pair.split('=')[0], pair.slice(pair.indexOf('=') + 1)]));
}

/** Strings wider than 8 bytes have their labels and missing values in records of their own. */
function addLongStringDetails(
  variables: readonly SpssVariable[],
  extension: (kind: number) => ByteReader,
  decode: SpssDictionary['decode'],
): void {
  const byName = new Map(variables.map((variable) => [variable.name, variable]));
  const sized = (reader: ByteReader): Buffer => reader.take(reader.int32());
  for (const reader = extension(EXTENSION.stringLabels); reader.left > 0;) {
    const variable = byName.get(decode(sized(reader)));
    reader.skip(4);
    const labels = reader.list(reader.int32(), () => [sized(reader), sized(reader)] as const);
    if (variable) variable.labels = labels;
  }
  for (const reader = extension(EXTENSION.stringMissing); reader.left > 0;) {
    const variable = byName.get(decode(sized(reader)));
    const [count] = reader.take(1);
    const length = reader.int32();
    const missing = reader.list(count, () => {
      // Some writers repeat the length before each value.
      if (reader.int32() !== length) reader.at -= 4;
      return reader.take(length);
    });
    if (variable) variable.missing = missing;
  }
}

/** Leaves `reader` at the first case, in the file's byte order. */
export function readDictionary(reader: ByteReader): SpssDictionary {
  reader.littleEndian = [2, 3].includes(reader.seek(64).int32());
  const [, compression, weight, cases] = reader.list(4, () => reader.int32());
  const bias = reader.float64();
  reader.seek(176);

  const bySlot = new Map<number, SpssVariable>();
  const shortNames: Buffer[] = [];
  const extensions = new Map<number, Buffer>();
  let slots = 0;
  for (let type = reader.int32(); type !== RECORD.end; type = reader.int32()) {
    if (type === RECORD.variable) {
      const found = readVariable(reader, slots++);
      if (found) bySlot.set(found.variable.slot, found.variable);
      if (found) shortNames.push(found.shortName);
    } else if (type === RECORD.labels) readValueLabels(reader, bySlot);
    else if (type === RECORD.document) reader.skip(80 * reader.int32());
    else if (type === RECORD.extension) {
      extensions.set(reader.int32(), reader.take(reader.int32() * reader.int32()));
    } else throw damaged(reader.name);
  }
  reader.skip(4);
  if (bySlot.size === 0) throw damaged(reader.name);
  requireTableSize(reader.name, cases, slots);

  const extension = (kind: number): ByteReader =>
    new ByteReader(extensions.get(kind) ?? Buffer.alloc(0), reader.name, reader.littleEndian);
  const decode = decoderOf(extension);
  const longNames = pairsOf(decode(extension(EXTENSION.longNames).bytes));
  const longStrings = pairsOf(decode(extension(EXTENSION.longStrings).bytes));
  const stored = [...bySlot.values()];
  const variables: SpssVariable[] = [];
  for (let k = 0; k < stored.length; k += stored[k].widths.length) {
    const shortName = decode(shortNames[k]);
    const parts = Math.ceil((Number(longStrings.get(shortName)) || 1) / PART_BYTES);
    stored[k].name = longNames.get(shortName) ?? shortName;
    for (const part of stored.slice(k + 1, k + Math.max(parts, 1))) stored[k].widths.push(part.widths[0]);
    variables.push(stored[k]);
  }
  addLongStringDetails(variables, extension, decode);
  return { variables, slots, compression, cases, bias, weighted: weight > 0, decode };
}
