// Plain data as bytes: a 4-byte length, that much JSON, then the typed arrays that the JSON points into.
// JSON alone would lose NaN and the infinities, and take three times the space.

/** In the JSON, an array is `{ tag: [offset, length] }`. */
const ARRAY_TYPES = { $floats: Float64Array, $floats32: Float32Array, $integers: Int32Array };

type Tagged = Partial<Record<keyof typeof ARRAY_TYPES, [offset: number, length: number]>> & {
  $number?: string;
};
type PackedArray = Float64Array | Float32Array | Int32Array;

/** For plain data: objects, lists, strings, numbers, booleans, null and the arrays above. */
export function pack(value: unknown): Uint8Array {
  const arrays: PackedArray[] = [];
  let arrayBytes = 0;
  const json = JSON.stringify(value ?? null, (_key, member: unknown) => {
    if (typeof member === 'number' && !Number.isFinite(member)) return { $number: String(member) };
    if (!ArrayBuffer.isView(member)) return member;
    const [tag] = Object.entries(ARRAY_TYPES).find(([, type]) => member instanceof type) ?? [];
    if (!tag) throw new Error(`A ${member.constructor.name} cannot be packed`);
    const array = member as PackedArray;
    arrays.push(array);
    arrayBytes += array.byteLength;
    return { [tag]: [arrayBytes - array.byteLength, array.length] };
  });
  const header = new TextEncoder().encode(json);
  const bytes = new Uint8Array(4 + header.length + arrayBytes);
  new DataView(bytes.buffer).setUint32(0, header.length, true);
  bytes.set(header, 4);
  let offset = 4 + header.length;
  for (const array of arrays) {
    bytes.set(bytesOf(array), offset);
    offset += array.byteLength;
  }
  return bytes;
}

export function unpack(bytes: Uint8Array): unknown {
  const bodyStart = 4 + new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true);
  return JSON.parse(new TextDecoder().decode(bytes.subarray(4, bodyStart)), (_key, member: Tagged | null) => {
    if (typeof member !== 'object' || member === null) return member;
    if ('$number' in member) return Number(member.$number);
    for (const [tag, type] of Object.entries(ARRAY_TYPES)) {
      const [offset, length] = member[tag as keyof typeof ARRAY_TYPES] ?? [];
      if (offset === undefined || length === undefined) continue;
      // A copy, since the bytes need not be aligned.
      const start = bodyStart + offset;
      return new type(new Uint8Array(bytes.subarray(start, start + type.BYTES_PER_ELEMENT * length)).buffer);
    }
    return member;
  });
}

/** A view, not a copy. */
export function bytesOf(values: PackedArray): Uint8Array {
  return new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
}
