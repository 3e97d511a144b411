import { BINARY } from './generated/binary.ts';
import { compile, growTo, type Pointer } from './module.ts';

export type { Pointer };

/** The exports of `assembly/index.ts`, documented there. */
interface Kernels {
  memory: WebAssembly.Memory;
  heapBase(): Pointer;
  // prettier-ignore
  gemm(
    m: number, n: number, k: number, alpha: number,
    a: Pointer, aRow: number, aCol: number,
    b: Pointer, bRow: number, bCol: number,
    c: Pointer, ldc: number, lowerOnly: boolean,
  ): void;
  cholesky(n: number, a: Pointer): number;
  solveLower(n: number, k: number, t: Pointer, tRow: number, tCol: number, b: Pointer): void;
  solveUpper(n: number, k: number, t: Pointer, tRow: number, tCol: number, b: Pointer): void;
  householderQr(
    m: number,
    n: number,
    a: Pointer,
    tau: Pointer,
    order: Pointer,
    work: Pointer,
    pivot: boolean,
  ): void;
  applyReflectors(
    m: number,
    steps: number,
    a: Pointer,
    tau: Pointer,
    count: number,
    vectors: Pointer,
    transposed: boolean,
  ): void;
  symmetricEigen(n: number, a: Pointer, values: Pointer, vectors: Pointer, work: Pointer): number;
  orthogonalizeRows(n: number, r: Pointer, companion: Pointer, norms: Pointer): number;
}

export const kernels = new WebAssembly.Instance(compile(BINARY)).exports as unknown as Kernels;

const BASE = Math.ceil(kernels.heapBase() / 64) * 64;

let heap = new Float64Array(kernels.memory.buffer);
let top = BASE;

/**
 * The module's memory is scratch space for one call: begin, copy operands in, run a kernel, copy results out.
 * Nothing stays there, so nothing needs freeing.
 */
export function beginCall(): void {
  top = BASE;
}

/** Space for `length` numbers, with arbitrary contents. */
export function reserve(length: number): Pointer {
  const pointer = top;
  top += 16 * Math.ceil(length / 2);
  if (top > heap.length * 8) {
    growTo(kernels.memory, top);
    heap = new Float64Array(kernels.memory.buffer);
  }
  return pointer;
}

export function reserveZeros(length: number): Pointer {
  const pointer = reserve(length);
  heap.fill(0, pointer / 8, pointer / 8 + length);
  return pointer;
}

export function write(pointer: Pointer, values: Float64Array): void {
  heap.set(values, pointer / 8);
}

export function copyIn(values: Float64Array): Pointer {
  const pointer = reserve(values.length);
  write(pointer, values);
  return pointer;
}

/** Fills `target` from the module's memory and returns it. */
export function copyOut(pointer: Pointer, target: Float64Array): Float64Array {
  const start = pointer / 8;
  const source = heap;
  // Below this length, making a view costs more than the loop.
  if (target.length <= 48) {
    for (let i = 0; i < target.length; i++) target[i] = source[start + i];
  } else {
    target.set(source.subarray(start, start + target.length));
  }
  return target;
}
