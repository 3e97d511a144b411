// Plain data in a file that any version of Node can read, which V8's own format does not promise. Unlike `pack`, it keeps
// −0, undefined and parts that are shared. The file has a 4-byte length, that much of the structure as devalue writes
// it, and then the bytes of the typed arrays.
import { closeSync, openSync, readSync, writeFileSync } from 'node:fs';
import { parse, stringify } from 'devalue';

const TYPES = {
  Float64Array,
  Float32Array,
  Int32Array,
  Uint32Array,
  Int16Array,
  Uint16Array,
  Int8Array,
  Uint8Array,
};

type TypeName = keyof typeof TYPES;

/** One call to the system moves less than 2 GB. */
const CHUNK_BYTES = 2 ** 30;

function chunksOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array[] {
  const bytes = new Uint8Array(buffer, byteOffset, byteLength);
  return Array.from({ length: Math.ceil(byteLength / CHUNK_BYTES) }, (_, k) =>
    bytes.subarray(k * CHUNK_BYTES, (k + 1) * CHUNK_BYTES),
  );
}

export function writePortable(path: string, value: unknown): void {
  const arrays: ArrayBufferView[] = [];
  const structure = Buffer.from(
    stringify(value, {
      // The tag of a Buffer is that of Uint8Array.
      Bulk: (part: Float64Array) =>
        ArrayBuffer.isView(part) && [part[Symbol.toStringTag], part.length, arrays.push(part) - 1],
    }),
  );
  const file = openSync(path, 'w', 0o600);
  try {
    for (const part of [Uint32Array.of(structure.length), structure, ...arrays]) {
      for (const chunk of chunksOf(part)) writeFileSync(file, chunk);
    }
  } finally {
    closeSync(file);
  }
}

export function readPortable(path: string): unknown {
  const file = openSync(path, 'r');
  function next<View extends ArrayBufferView>(view: View): View {
    for (const chunk of chunksOf(view)) {
      for (let filled = 0; filled < chunk.length;) {
        const read = readSync(file, chunk, filled, chunk.length - filled, null);
        if (read === 0) throw new Error(`${path} is cut short`);
        filled += read;
      }
    }
    return view;
  }
  try {
    const [length] = next(new Uint32Array(1));
    const arrays: ArrayBufferView[] = [];
    const value: unknown = parse(next(Buffer.alloc(length)).toString(), {
      Bulk: ([type, count, position]: [TypeName, number, number]) =>
        (arrays[position] ??= new TYPES[type](count)),
    });
    arrays.forEach(next);
    return value;
  } finally {
    closeSync(file);
  }
}
