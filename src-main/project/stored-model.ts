// The model of a fit to many rows keeps its long lists of numbers among the result's columns, which often hold them already.
import * as z from 'zod';
import { pack, unpack } from '../../src-shared/packed.ts';
import { MIN_DERIVED } from './stored-columns.ts';

/** A matrix with a line for each row is stored by its columns, if it has at most this many. */
const MAX_WIDTH = 64;

/** Stands for the columns, interleaved: in a Float64Array or, with `list`, in a list. */
const placeSchema = z.object({ $columns: z.array(z.string()).min(1), list: z.boolean() });

function replacing(value: unknown, replace: (member: object) => unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const replaced = replace(value);
  if (replaced !== undefined || ArrayBuffer.isView(value)) return replaced ?? value;
  if (Array.isArray(value)) return value.map((member) => replacing(member, replace));
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, replacing(member, replace)]));
}

const isNumbers = (value: object): value is Float64Array | number[] =>
  value instanceof Float64Array || (Array.isArray(value) && value.every((one) => typeof one === 'number'));

/** `keep` stores a column and gives its key. */
export function withoutColumns(
  model: Uint8Array,
  rows: number,
  keep: (floats: Float64Array) => string,
): Uint8Array {
  return pack(
    replacing(unpack(model), (member) => {
      if (!isNumbers(member) || member.length < MIN_DERIVED) return undefined;
      const width =
        member.length % rows === 0 && member.length <= MAX_WIDTH * rows ? member.length / rows : 1;
      const $columns = Array.from({ length: width }, (_, j) =>
        keep(new Float64Array(member.length / width).map((_, i) => member[i * width + j])),
      );
      return { $columns, list: Array.isArray(member) };
    }),
  );
}

export function withColumns(stored: Uint8Array, read: (key: string) => Float64Array): Uint8Array {
  return pack(
    replacing(unpack(stored), (member) => {
      if (!('$columns' in member)) return undefined;
      const { $columns, list } = placeSchema.parse(member);
      const columns = $columns.map(read);
      const width = columns.length;
      const whole = new Float64Array(width * columns[0].length);
      columns.forEach((column, j) => column.forEach((value, i) => (whole[i * width + j] = value)));
      return list ? [...whole] : whole;
    }),
  );
}
