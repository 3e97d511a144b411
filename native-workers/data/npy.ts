import type { Dataset } from '../../src-shared/dataset.ts';
import { InputError } from '../../src-shared/errors.ts';
import { sizeOf } from '../linalg/tensor.ts';
import { numericColumn } from './columns.ts';

const MAGIC = '\x93NUMPY';

type Getter = (view: DataView, offset: number, littleEndian: boolean) => number;

const GETTERS: Readonly<Record<string, Getter | undefined>> = {
  f8: (view, offset, little) => view.getFloat64(offset, little),
  f4: (view, offset, little) => view.getFloat32(offset, little),
  i8: (view, offset, little) => Number(view.getBigInt64(offset, little)),
  i4: (view, offset, little) => view.getInt32(offset, little),
  i2: (view, offset, little) => view.getInt16(offset, little),
  i1: (view, offset) => view.getInt8(offset),
  u8: (view, offset, little) => Number(view.getBigUint64(offset, little)),
  u4: (view, offset, little) => view.getUint32(offset, little),
  u2: (view, offset, little) => view.getUint16(offset, little),
  u1: (view, offset) => view.getUint8(offset),
  b1: (view, offset) => view.getUint8(offset),
};

const latin1 = (bytes: Uint8Array): string => Buffer.from(bytes).toString('latin1');

export function isNpy(bytes: Uint8Array): boolean {
  return latin1(bytes.subarray(0, MAGIC.length)) === MAGIC;
}

/** The position along each axis of entry `index` of an array in row-major order. */
function subscriptsOf(index: number, shape: readonly number[]): number[] {
  return shape.map((length, axis) => Math.floor(index / sizeOf(shape.slice(axis + 1))) % length);
}

/** The first axis is the observation. Columns are named V1, V2, …, or V1_1, V1_2, … for a matrix or a tensor. */
export function readNpy(bytes: Uint8Array, name: string): Dataset {
  const damaged = new InputError(`${name} is cut short or damaged. Save the array again with numpy.save.`);
  if (!isNpy(bytes) || bytes.length < 12) throw damaged;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const start = bytes[6] === 1 ? 10 + view.getUint16(8, true) : 12 + view.getUint32(8, true);
  const header = latin1(bytes.subarray(10, Math.min(start, 65536)));
  const order = /'fortran_order':\s*(True|False)/.exec(header);
  const sizes = /'shape':\s*\(([\d,\sL]*)\)/.exec(header);
  if (!order || !sizes) throw damaged;

  const [, byteOrder, type] = /'descr':\s*'([<>|=])(\w+)'/.exec(header) ?? [];
  const read = Object.hasOwn(GETTERS, type) ? GETTERS[type] : undefined;
  if (!read)
    throw new InputError(`${name} does not hold plain real numbers. Save it with array.astype(float).`);
  const full = sizes[1].match(/\d+/g)?.map(Number) ?? [];
  if (full.length === 0 || sizeOf(full) === 0)
    throw new InputError(`${name} has no rows of data. Save an array whose first axis is the observation.`);
  const itemBytes = Number(type.slice(1));
  if (start + sizeOf(full) * itemBytes > bytes.length) throw damaged;

  const rows = full[0];
  const shape = full.length > 1 ? full.slice(1) : [1];
  const width = sizeOf(shape);
  const fortran = order[1] === 'True';
  const columns = Array.from({ length: width }, (_, j) => {
    const subscripts = subscriptsOf(j, shape);
    const first = fortran
      ? rows * subscripts.reduceRight((inner, index, axis) => inner * shape[axis] + index, 0)
      : j;
    const stride = fortran ? 1 : width;
    const values = new Float64Array(rows);
    for (let i = 0; i < rows; i++)
      values[i] = read(view, start + (first + i * stride) * itemBytes, byteOrder !== '>');
    return numericColumn(`V${subscripts.map((index) => index + 1).join('_')}`, values);
  });
  return { name, rows, shape, columns, settings: { header: false }, notices: [] };
}
