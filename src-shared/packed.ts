// Fitted models as bytes: a 4-byte length, that much JSON, then the Float64Arrays that the JSON points into.
// JSON alone would lose NaN and the infinities, and take three times the space.

type Tagged = { $floats: [offset: number, length: number] } | { $number: string };

/** For plain data: objects, lists, strings, numbers, booleans, null and Float64Array. */
export function pack(value: unknown): Uint8Array {
  const arrays: Float64Array[] = [];
  let arrayBytes = 0;
  const json = JSON.stringify(value ?? null, (_key, member: unknown) => {
    if (typeof member === 'number' && !Number.isFinite(member)) return { $number: String(member) };
    if (!ArrayBuffer.isView(member)) return member;
    if (!(member instanceof Float64Array))
      throw new Error(`A model cannot hold a ${member.constructor.name}`);
    arrays.push(member);
    arrayBytes += member.byteLength;
    return { $floats: [arrayBytes - member.byteLength, member.length] };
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
    if (!('$floats' in member)) return member;
    const [offset, length] = member.$floats;
    return floatsOf(bytes.subarray(bodyStart + offset, bodyStart + offset + 8 * length));
  });
}

/** A view, not a copy. */
export function bytesOf(values: Float64Array): Uint8Array {
  return new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
}

/** A copy, since the bytes need not be aligned. */
export function floatsOf(bytes: Uint8Array): Float64Array {
  return new Float64Array(new Uint8Array(bytes).buffer);
}
