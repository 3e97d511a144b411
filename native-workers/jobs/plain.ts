import { isMatrix } from '../linalg/matrix.ts';
import { isTensor, sizeOf } from '../linalg/tensor.ts';

/** Adding 0 turns −0 into 0. */
const plainNumber = (value: number): number | null => (Number.isFinite(value) ? value + 0 : null);

/** The part of `data` from `start` on that has the axes of `shape` from `axis` on. */
function nest(data: Float64Array, shape: readonly number[], axis = 0, start = 0): unknown[] {
  const length = shape[axis];
  const nested = new Array<unknown>(length);
  if (axis + 1 === shape.length) {
    for (let i = 0; i < length; i++) nested[i] = plainNumber(data[start + i]);
    return nested;
  }
  const stride = sizeOf(shape.slice(axis + 1));
  for (let i = 0; i < length; i++) nested[i] = nest(data, shape, axis + 1, start + i * stride);
  return nested;
}

/** As JSON would hold it: arrays nested row by row, null for a number that does not exist, and no undefined keys. */
export function toPlain(value: unknown): unknown {
  if (typeof value === 'number') return plainNumber(value);
  if (typeof value !== 'object' || value === null) return value ?? null;
  if (value instanceof Float64Array) return nest(value, [value.length]);
  if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    return Array.from(value as ArrayLike<unknown>, toPlain);
  }
  if (isMatrix(value)) return nest(value.data, [value.rows, value.cols]);
  if (isTensor(value)) return nest(value.data, value.shape);
  return toPlainRecord(value);
}

export function toPlainRecord(record: object): Record<string, unknown> {
  const entries = Object.entries(record).filter(([, member]) => member !== undefined);
  return Object.fromEntries(entries.map(([key, member]) => [key, toPlain(member)]));
}
