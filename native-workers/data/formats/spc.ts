// Galactic's SPC, as GRAMS and many spectrometers write it. The library gives x in ascending order.
import { parse } from 'spc-parser';
import { InputError } from '../../../src-shared/errors.ts';
import { requireTableSize } from '../../../src-shared/limits.ts';
import type { DataFile } from '../data-file.ts';
import { damaged, orDamaged } from '../faults.ts';
import { spectraFile } from '../spectra.ts';
import { ByteReader } from './bytes.ts';

const VERSION = { present: 0x4b, bigEndian: 0x4c };
const FLAG = { shortValues: 0x01, several: 0x04, ownGrids: 0x40, listedGrid: 0x80 };
const AT = { exponent: 3, points: 4, count: 24, log: 248 };
/** The exponent that says that the values are floats. */
const FLOATS = 0x80;
const [HEADER_BYTES, SUBHEADER_BYTES] = [512, 32];

const valueBytesOf = (bytes: Buffer): number => (bytes[0] & FLAG.shortValues ? 2 : 4);

/** The library takes the memory for the sizes that the headers claim. */
function requireClaimsHeld(bytes: Buffer, name: string, count: number, points: number): void {
  if (!(count * (SUBHEADER_BYTES + points * valueBytesOf(bytes)) <= bytes.length)) throw damaged(name);
  requireTableSize(name, count, points);
}

/**
 * A copy that the library reads rightly. Each spectrum states the exponent that holds for it, since the library takes
 * 0 for none and prefers any other to the file's. The log is left out, because some writers misstate its size.
 */
function normalised(bytes: Buffer, name: string): Buffer {
  const reader = new ByteReader(bytes, name);
  const [several, ownGrids] = [FLAG.several, FLAG.ownGrids].map((flag) => Boolean(bytes[0] & flag));
  const points = ownGrids ? 0 : reader.seek(AT.points).uint32();
  const count = several ? reader.seek(AT.count).uint32() : 1;
  requireClaimsHeld(bytes, name, count, points);
  reader.seek(HEADER_BYTES).skip(bytes[0] & FLAG.listedGrid ? 4 * points : 0);

  const copy = Buffer.from(bytes);
  copy[AT.exponent] = 0;
  copy.writeUInt32LE(count, AT.count);
  copy.writeUInt32LE(0, AT.log);
  for (let k = 0; k < count; k++) {
    if (!several || bytes[AT.exponent] === FLOATS) copy[reader.at + 1] = bytes[AT.exponent];
    const own = reader.take(SUBHEADER_BYTES).readUInt32LE(16);
    reader.skip(ownGrids ? own * (4 + valueBytesOf(bytes)) : points * valueBytesOf(bytes));
  }
  return copy;
}

export function openSpc(bytes: Buffer, name: string): Promise<DataFile> {
  if (bytes[1] === VERSION.bigEndian) {
    throw new InputError(
      `${name} is a big-endian SPC file, which Subspace does not read. Export it as JCAMP-DX or CSV.`,
    );
  }
  const isOld = bytes[1] !== VERSION.present;
  if (isOld) {
    requireClaimsHeld(bytes, name, 1, new ByteReader(bytes, name).seek(AT.points).numbers('f4', 1)[0]);
  }
  return orDamaged(name, () => {
    const spectra = parse(isOld ? bytes : normalised(bytes, name)).spectra.map(
      ({ variables: { x, y } }, k) => ({
        name: String(k + 1),
        x: x.data,
        y: y.data,
        units: y.label,
      }),
    );
    return spectraFile('spectra', spectra, name);
  });
}
