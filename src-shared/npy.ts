import type { ArrayView } from './views.ts';

/** Magic string, version 1.0, and two bytes for the length of the header. */
const PREAMBLE = '\x93NUMPY\x01\x00\x00\x00';

/** A NumPy .npy file of little-endian doubles in row-major order. A figure that does not exist becomes NaN. */
export function toNpy(shape: readonly number[], values: ArrayLike<number | null>): Uint8Array<ArrayBuffer> {
  const text = `${PREAMBLE}{'descr': '<f8', 'fortran_order': False, 'shape': (${shape.join(', ')},), }`;
  const start = 64 * Math.ceil((text.length + 1) / 64);
  const bytes = new Uint8Array(start + 8 * values.length);
  bytes.set(Array.from(`${text.padEnd(start - 1)}\n`, (character) => character.charCodeAt(0)));
  const view = new DataView(bytes.buffer);
  view.setUint16(PREAMBLE.length - 2, start - PREAMBLE.length, true);
  for (let i = 0; i < values.length; i++) view.setFloat64(start + 8 * i, values[i] ?? NaN, true);
  return bytes;
}

export function arrayToNpy({ modes, values }: ArrayView): Uint8Array<ArrayBuffer> {
  return toNpy(
    modes.map(({ categories }) => categories.length),
    values,
  );
}
