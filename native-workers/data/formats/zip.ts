// The directory of a zip archive. Entries are checked against their sizes and checksums, which zip libraries skip.
import { crc32 } from 'node:zlib';
import { InputError } from '../../../src-shared/errors.ts';
import { damaged } from '../faults.ts';
import { ByteReader } from './bytes.ts';
import { inflate } from './inflate.ts';

export interface ZipEntry {
  readonly path: string;
  /** Unpacked, as the directory claims. */
  readonly size: number;
  read(): Promise<Buffer>;
}

const [STORED, DEFLATED] = [0, 8];
/** The true value stands in the entry's 64-bit field. */
const SEE_ZIP64 = 0xffffffff;

function widened(fields: readonly number[], extra: ByteReader): readonly number[] {
  while (fields.includes(SEE_ZIP64)) {
    const id = extra.uint16();
    const length = extra.uint16();
    if (id === 1) return fields.map((field) => (field === SEE_ZIP64 ? extra.int64() : field));
    extra.skip(length);
  }
  return fields;
}

function readEntry(directory: ByteReader): ZipEntry {
  const { bytes, name } = directory;
  if (directory.take(8).toString('latin1', 0, 4) !== 'PK\x01\x02') throw damaged(name);
  const [flags, method] = directory.list(4, () => directory.uint16());
  const [checksum, shortPacked, shortSize] = directory.list(3, () => directory.uint32());
  const [pathLength, extraLength, commentLength] = directory.list(7, () => directory.uint16());
  const shortOffset = directory.uint32();
  const path = directory.take(pathLength).toString();
  const extra = new ByteReader(directory.take(extraLength), name);
  directory.skip(commentLength);
  const [size, packedSize, offset] = widened([shortSize, shortPacked, shortOffset], extra);

  async function read(): Promise<Buffer> {
    if (flags & 1 || (method !== STORED && method !== DEFLATED)) {
      throw new InputError(
        `${name} is encrypted or packed in an unusual way. Save it again without a password.`,
      );
    }
    const local = new ByteReader(bytes, name).seek(offset + 26);
    local.skip(local.uint16() + local.uint16());
    const packed = local.take(packedSize);
    const content = method === STORED ? packed : await inflate(packed, 'deflate', name, size);
    if (crc32(content) !== checksum) throw damaged(name);
    return content;
  }
  return { path, size, read };
}

export function zipEntries(bytes: Buffer, name: string): ZipEntry[] {
  const reader = new ByteReader(bytes, name);
  const end = bytes.lastIndexOf('PK\x05\x06', undefined, 'latin1');
  if (end < 0) throw damaged(name);
  let count = reader.seek(end + 10).uint16();
  let start = reader.seek(end + 16).uint32();
  if (start === SEE_ZIP64 || count === 0xffff) {
    const end64 = reader.seek(end - 12).int64();
    [count, start] = [reader.seek(end64 + 32).int64(), reader.seek(end64 + 48).int64()];
  }
  return reader.seek(start).list(count, () => readEntry(reader));
}
