const SETTERS = {
  f8: 'setFloat64',
  f4: 'setFloat32',
  i8: 'setBigInt64',
  i4: 'setInt32',
  i2: 'setInt16',
  u1: 'setUint8',
};

/** A version 1 .npy file; `values` are in the file's own memory order. */
export function npyBytes(shape, values, { type = '<f8', fortran = false } = {}) {
  const header =
    `{'descr': '${type}', 'fortran_order': ${fortran ? 'True' : 'False'}, 'shape': (${shape.join(', ')},), }`.padEnd(
      117,
    ) + '\n';
  const size = Number(type.slice(2));
  const body = new DataView(new ArrayBuffer(values.length * size));
  values.forEach((value, i) =>
    body[SETTERS[type.slice(1)]](i * size, type.endsWith('i8') ? BigInt(value) : value, type[0] !== '>'),
  );
  return Buffer.concat([
    Buffer.from(`\x93NUMPY\x01\x00${String.fromCharCode(header.length)}\x00${header}`, 'latin1'),
    Buffer.from(body.buffer),
  ]);
}
