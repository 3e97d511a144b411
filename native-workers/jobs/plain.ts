import { isMatrix } from '../linalg/matrix.ts';
import { isTensor, sizeOf } from '../linalg/tensor.ts';

/** Adding 0 turns −0 into 0. */
const plainNumber = (value: number): number | null => (Number.isFinite(value) ? value + 0 : null);

function nest(data: Float64Array, [length, ...rest]: readonly number[]): unknown[] {
  if (rest.length === 0) return Array.from(data, plainNumber);
  const stride = sizeOf(rest);
  return Array.from({ length }, (_, i) => nest(data.subarray(i * stride, (i + 1) * stride), rest));
}

/** As JSON would hold it: arrays nested row by row, null for a number that does not exist, and no undefined keys. */
export function toPlain(value: unknown): unknown {
  if (typeof value === 'number') return plainNumber(value);
  if (typeof value !== 'object' || value === null) return value ?? null;
  if (Array.isArray(value) || ArrayBuffer.isView(value))
    return Array.from(value as ArrayLike<unknown>, toPlain);
  if (isMatrix(value)) return nest(value.data, [value.rows, value.cols]);
  if (isTensor(value)) return nest(value.data, value.shape);
  return toPlainRecord(value);
}

export function toPlainRecord(record: object): Record<string, unknown> {
  const entries = Object.entries(record).filter(([, member]) => member !== undefined);
  return Object.fromEntries(entries.map(([key, member]) => [key, toPlain(member)]));
}
