// Decompression that a small file cannot use to take all the memory.
import type { Transform } from 'node:stream';
import { createGunzip, createInflate, createInflateRaw, type ZlibOptions } from 'node:zlib';
import { formatBytes, LIMITS, overLimit } from '../../../src-shared/limits.ts';
import { damaged, orDamaged } from '../faults.ts';
import { startsWith } from './bytes.ts';

type Sink = (piece: Uint8Array) => void;
type Decompressor = (bytes: Buffer, sink: Sink) => Promise<void>;

const PIECE_BYTES = 1 << 18;
/** Up to this much is kept on the first pass. More is only counted, and unpacked again once it is known to fit. */
const KEPT_BYTES = 128_000_000;
/** Real data packs far less than this. It stops a bomb in the slower formats within seconds. */
const LARGEST_RATIO = 2000;

function fromZlib(create: (options: ZlibOptions) => Transform): Decompressor {
  return async (bytes, sink) => {
    for await (const piece of create({ chunkSize: PIECE_BYTES }).end(bytes)) sink(piece);
  };
}

const fromXz: Decompressor = async (bytes, sink) => {
  const { default: xz } = await import('xz-decompress');
  const packed = new Blob([bytes as Buffer<ArrayBuffer>]).stream();
  const reader = new xz.XzReadableStream(packed).getReader();
  try {
    for (let read = await reader.read(); !read.done; read = await reader.read()) sink(read.value);
  } finally {
    // The library unpacks one stream at a time, and would wait for this one for ever.
    await reader.cancel().catch(() => undefined);
  }
};

const fromBzip2: Decompressor = async (bytes, sink) => {
  const { default: bzip2 } = await import('seek-bzip');
  let [at, filled] = [0, 0];
  let piece = new Uint8Array(PIECE_BYTES);
  const input = {
    eof: () => at >= bytes.length,
    readByte: () => bytes.readUInt8(at++),
    read: (into: Uint8Array, start: number, length: number) => bytes.copy(into, start, at, (at += length)),
  };
  function writeByte(byte: number): void {
    piece[filled++] = byte;
    if (filled < PIECE_BYTES) return;
    sink(piece);
    [piece, filled] = [new Uint8Array(PIECE_BYTES), 0];
  }
  bzip2.decode(input, { writeByte }, true);
  // The library takes a file that stops after a block for a whole one. The mark of the end lies at any bit.
  const tail = BigInt(`0x${bytes.subarray(-11).toString('hex')}`).toString(2);
  if (!tail.includes((0x177245385090).toString(2))) throw new Error('The stream has no end');
  sink(piece.subarray(0, filled));
};

const DECOMPRESSORS = {
  gzip: fromZlib(createGunzip),
  zlib: fromZlib(createInflate),
  deflate: fromZlib(createInflateRaw),
  xz: fromXz,
  bzip2: fromBzip2,
};

type Compression = keyof typeof DECOMPRESSORS;

export function compressionOf(bytes: Buffer): Compression | undefined {
  if (startsWith(bytes, '\x1f\x8b')) return 'gzip';
  if (startsWith(bytes, '\xfd7zXZ\0')) return 'xz';
  return /^BZh\d1AY&SY/.test(bytes.toString('latin1', 0, 10)) ? 'bzip2' : undefined;
}

export function requireInflatedSize(name: string, size: number, limit: number = LIMITS.inflatedBytes): void {
  if (size > limit) throw overLimit(name, 'is too large when unpacked', formatBytes(limit));
}

/** With `claimed`, any other size is damage. */
export function inflate(
  bytes: Buffer,
  compression: Compression,
  name: string,
  claimed?: number,
): Promise<Buffer> {
  const limit = Math.min(LIMITS.inflatedBytes, Math.max(KEPT_BYTES, LARGEST_RATIO * bytes.length));
  const decompress = DECOMPRESSORS[compression];
  return orDamaged(name, async () => {
    requireInflatedSize(name, claimed ?? 0);
    const pieces: Uint8Array[] = [];
    let size = 0;
    await decompress(bytes, (piece) => {
      size += piece.length;
      if (size > (claimed ?? Infinity)) throw damaged(name);
      requireInflatedSize(name, size, limit);
      if (size <= KEPT_BYTES) pieces.push(piece);
      else pieces.length = 0;
    });
    if (size !== (claimed ?? size)) throw damaged(name);
    if (size <= KEPT_BYTES) return Buffer.concat(pieces);
    const whole = Buffer.allocUnsafe(size);
    let at = 0;
    await decompress(bytes, (piece) => {
      whole.set(piece, at);
      at += piece.length;
    });
    return whole;
  });
}
