import { asMatrix, type Matrix } from './matrix.ts';
import { multiply, outerProduct } from './multiply.ts';
import { zeroVector } from './vector.ts';

/** Row-major: the last index varies fastest. Plain data, like Matrix. */
export interface Tensor {
  readonly shape: readonly number[];
  readonly data: Float64Array;
}

export function sizeOf(shape: readonly number[]): number {
  return shape.reduce((size, length) => size * length, 1);
}

/** Views `data` as a tensor, without copying. */
export function asTensor(shape: readonly number[], data: Float64Array): Tensor {
  if (data.length !== sizeOf(shape))
    throw new Error(`${data.length} numbers do not fill ${shape.join(' × ')}`);
  return { shape, data };
}

export function isTensor(value: object): value is Tensor {
  return 'shape' in value && 'data' in value && value.data instanceof Float64Array;
}

/** Axis k of the result is axis `axes[k]` of T. */
export function permuteAxes(T: Tensor, axes: readonly number[]): Tensor {
  const shape = axes.map((axis) => T.shape[axis]);
  const strides = axes.map((axis) => sizeOf(T.shape.slice(axis + 1)));
  const data = zeroVector(T.data.length);
  const index = shape.map(() => 0);
  let from = 0;
  for (let to = 0; to < data.length; to++) {
    data[to] = T.data[from];
    for (let k = shape.length - 1; k >= 0; k--) {
      from += strides[k];
      if (++index[k] < shape[k]) break;
      from -= strides[k] * shape[k];
      index[k] = 0;
    }
  }
  return { shape, data };
}

/** shape[mode] × (the rest), with the other axes in row-major order. */
export function unfold(T: Tensor, mode: number): Matrix {
  const others = T.shape.map((_, axis) => axis).filter((axis) => axis !== mode);
  const width = sizeOf(others.map((axis) => T.shape[axis]));
  return asMatrix(T.shape[mode], width, permuteAxes(T, [mode, ...others]).data);
}

/** T ×_mode A: multiplies every fibre along `mode` by A (k × shape[mode]). */
export function modeProduct(T: Tensor, mode: number, A: Matrix): Tensor {
  const length = T.shape[mode];
  const before = sizeOf(T.shape.slice(0, mode));
  const after = sizeOf(T.shape.slice(mode + 1));
  const shape = T.shape.with(mode, A.rows);
  if (after === 1) return { shape, data: outerProduct(asMatrix(before, length, T.data), A).data };
  const data = zeroVector(sizeOf(shape));
  for (let i = 0; i < before; i++) {
    const slab = asMatrix(length, after, T.data.subarray(i * length * after, (i + 1) * length * after));
    data.set(multiply(A, slab).data, i * A.rows * after);
  }
  return { shape, data };
}
