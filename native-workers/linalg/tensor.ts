import { modeKernels } from '../kernels/modes.ts';
import { WORTH_STREAMING } from '../kernels/passes.ts';
import { copyIn, copyOut, mark, release, reserve } from '../kernels/wasm.ts';
import { asMatrix, type Matrix, zeros } from './matrix.ts';
import { forEachBlock, type ModeFactors } from './mode-kernels.ts';
import { multiply, outerProduct } from './multiply.ts';
import { addScaledInPlace, inversePermutation, range, zeroVector } from './vector.ts';

/** Row-major: the last index varies fastest. Plain data, like Matrix. */
export interface Tensor {
  readonly shape: readonly number[];
  readonly data: Float64Array;
}

/** No more entries than this go into the kernels' memory at once. A larger slab goes through the tiled product. */
const LARGEST_SLAB = 2 ** 19;

export function sizeOf(shape: readonly number[]): number {
  return shape.reduce((size, length) => size * length, 1);
}

/** Views `data` as a tensor, without copying. */
export function asTensor(shape: readonly number[], data: Float64Array): Tensor {
  if (data.length !== sizeOf(shape)) {
    throw new Error(`${data.length} numbers do not fill ${shape.join(' × ')}`);
  }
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
  if (data.length >= WORTH_STREAMING && data.length <= LARGEST_SLAB) {
    const start = mark();
    const [lengths, steps] = [shape, strides].map((list) => copyIn(Float64Array.from(list)));
    const [given, out] = [copyIn(T.data), reserve(data.length)];
    modeKernels().copyStrided(shape.length, lengths, steps, given, out);
    copyOut(out, data);
    release(start);
    return { shape, data };
  }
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

/** The inverse of `unfold`: the tensor of the given shape whose unfolding along `mode` is A. */
export function fold(A: Matrix, mode: number, shape: readonly number[]): Tensor {
  const axes = [mode, ...range(0, shape.length).filter((axis) => axis !== mode)];
  const moved = asTensor(
    axes.map((axis) => shape[axis]),
    A.data,
  );
  return permuteAxes(moved, inversePermutation(axes));
}

/** T as a stack of slabs, each shape[mode] × (the later axes). */
function slabsOf({ shape, data }: Tensor, mode: number): Tensor {
  return { shape: [sizeOf(shape.slice(0, mode)), shape[mode], sizeOf(shape.slice(mode + 1))], data };
}

function slabAt({ shape: [, rows, cols], data }: Tensor, i: number): Matrix {
  return asMatrix(rows, cols, data.subarray(i * rows * cols, (i + 1) * rows * cols));
}

/** T ×_mode A: multiplies every fibre along `mode` by A (k × shape[mode]). */
export function modeProduct(T: Tensor, mode: number, A: Matrix): Tensor {
  const slabs = slabsOf(T, mode);
  const [count, length, after] = slabs.shape;
  const shape = T.shape.with(mode, A.rows);
  if (Math.max(length, A.rows) * after <= LARGEST_SLAB) {
    return { shape, data: multiplyModes(slabs, [A, null]).data };
  }
  const data = zeroVector(sizeOf(shape));
  for (let i = 0; i < count; i++) data.set(multiply(A, slabAt(slabs, i)).data, i * A.rows * after);
  return { shape, data };
}

/** T₍mode₎ U₍mode₎ᵀ without unfolding either. T and U may differ in length along `mode` alone. */
export function modeCrossProduct(T: Tensor, mode: number, U: Tensor = T): Matrix {
  const left = slabsOf(T, mode);
  const right = U === T ? left : slabsOf(U, mode);
  const [count, , after] = left.shape;
  if (count !== right.shape[0] || after !== right.shape[2]) {
    throw new Error(`Cannot contract ${T.shape.join(' × ')} with ${U.shape.join(' × ')}`);
  }
  const total = zeros(left.shape[1], right.shape[1]);
  if (Math.max(total.rows, total.cols) * after <= LARGEST_SLAB) {
    forEachBlock(left, { cross: { mode: 0, into: total, partner: U === T ? undefined : right } });
    return total;
  }
  for (let i = 0; i < count; i++) {
    const slab = slabAt(left, i);
    addScaledInPlace(total.data, 1, outerProduct(slab, U === T ? slab : slabAt(right, i)).data);
  }
  return total;
}

// A stack is a tensor whose first axis is the observation. Mode k of an observation is axis k + 1 of the stack.

/** Views the rows of A as a stack of arrays of the given shape. */
export function asStack(A: Matrix, shape: readonly number[]): Tensor {
  return asTensor([A.rows, ...shape], A.data);
}

/** Views a stack as a matrix with one flattened observation in each row. */
export function asRows({ shape: [count, ...shape], data }: Tensor): Matrix {
  return asMatrix(count, sizeOf(shape), data);
}

/** Every observation ×₁ factors[0] ×₂ factors[1] …, in one pass and with no large intermediate. A null leaves its mode alone. */
export function multiplyModes(stack: Tensor, factors: ModeFactors): Tensor {
  const shape = stack.shape.map((length, axis) => factors[axis - 1]?.rows ?? length);
  const into = zeroVector(sizeOf(shape));
  forEachBlock(stack, { factors, into });
  return { shape, data: into };
}
