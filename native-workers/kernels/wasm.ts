import { BINARY } from './generated/binary.ts';
import { instantiateWithLoops } from './loops.ts';
import { compile, growTo, type Pointer, ROOMY_PAGES } from './module.ts';

export type { Pointer };

/** The exports of `assembly/index.ts`, documented there. */
export interface Kernels {
  heapBase(): Pointer;
  // prettier-ignore
  gemm(
    m: number, n: number, k: number, alpha: number,
    a: Pointer, aRow: number, aCol: number,
    b: Pointer, bRow: number, bCol: number,
    c: Pointer, ldc: number, lowerOnly: boolean,
  ): void;
  // prettier-ignore
  product(
    m: number, n: number, k: number,
    a: Pointer, aRow: number, aCol: number,
    b: Pointer, bRow: number, bCol: number,
    c: Pointer, ldc: number, symmetric: boolean,
  ): void;
  mirrorLower(n: number, c: Pointer, ldc: number): void;
  transpose(rows: number, cols: number, a: Pointer, out: Pointer): void;
  combineRows(m: number, n: number, a: Pointer, x: Pointer, out: Pointer): void;
  descendCoordinates(
    n: number,
    a: Pointer,
    theta: Pointer,
    slack: Pointer,
    cut: number,
    tolerance: number,
  ): void;
  logisticTerms(n: number, y: Pointer, t: Pointer, slopes: Pointer, curvatures: Pointer): number;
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
  // prettier-ignore
  applyReflectors(m: number, steps: number, a: Pointer, tau: Pointer, count: number, b: Pointer, work: Pointer): void;
  projectOut(m: number, u: number, k: number, g: Pointer, z: Pointer, work: Pointer): void;
  retract(m: number, u: number, g: Pointer, z: Pointer, work: Pointer): number;
  // prettier-ignore
  spanObjective(m: number, u: number, M: Pointer, V: Pointer, g: Pointer, out: Pointer, work: Pointer): number;
  eigenSpace(n: number): number;
  symmetricEigen(n: number, a: Pointer, values: Pointer, work: Pointer): number;
  orthogonalizeRows(n: number, r: Pointer, companion: Pointer, norms: Pointer): number;
}

export const COMPILED = compile(BINARY);
/** These hold the kernels' own buffers; the build fails if they outgrow them. */
export const STATIC_PAGES = 16;

export const instantiateKernels = (pages: number) => instantiateWithLoops(COMPILED, pages);

const { exports, memory } = instantiateKernels(ROOMY_PAGES.main);

/** Never keep one of these in a variable: while a part is recorded for another thread, they are stand-ins. */
export let kernels = exports as unknown as Kernels;

/** Stands in for the kernels and their memory, so that another thread can do the work. */
export interface Recorder {
  readonly kernels: Kernels;
  write(pointer: Pointer, values: Float64Array): void;
  clear(pointer: Pointer, length: number): void;
  copyOut(pointer: Pointer, target: Float64Array): void;
}

/** The loops read a little past the end of an operand. */
export const SLACK_BYTES = 128;

const BASE = Math.ceil(kernels.heapBase() / 64) * 64;

let heap = new Float64Array(memory.buffer);
let top = BASE;
let calls = 0;
let recorder: Recorder | undefined;

/**
 * The module's memory is scratch space for one call: begin, copy operands in, run a kernel, copy results out.
 * Nothing stays there, so nothing needs freeing.
 */
export function beginCall(): void {
  top = BASE;
  calls++;
}

/** Changes whenever the scratch space is given to a new call. */
export function currentCall(): number {
  return calls;
}

/** For work in the middle of another call: `release` frees what was reserved since the mark. */
export function mark(): Pointer {
  return top;
}

export function release(marked: Pointer): void {
  top = marked;
}

/** Space for `length` numbers, with arbitrary contents. */
export function reserve(length: number): Pointer {
  const pointer = top;
  top += 32 * Math.ceil(length / 4);
  if (top + SLACK_BYTES > heap.length * 8) {
    growTo(memory, top + SLACK_BYTES);
    heap = new Float64Array(memory.buffer);
  }
  return pointer;
}

export function clear(pointer: Pointer, length: number): void {
  if (recorder) recorder.clear(pointer, length);
  else heap.fill(0, pointer / 8, pointer / 8 + length);
}

export function reserveZeros(length: number): Pointer {
  const pointer = reserve(length);
  clear(pointer, length);
  return pointer;
}

export function write(pointer: Pointer, values: Float64Array): void {
  if (recorder) recorder.write(pointer, values);
  else heap.set(values, pointer / 8);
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
  if (recorder) recorder.copyOut(pointer, target);
  else if (target.length <= 48) {
    // Making a view would cost more than the loop.
    for (let i = 0, end = target.length; i < end; i++) target[i] = source[start + i];
  } else {
    target.set(source.subarray(start, start + target.length));
  }
  return target;
}

/**
 * Runs `work` with its copies and kernel calls going to `into`, after what the memory holds now if that is `wanted`.
 * Gives the bytes of memory that they need.
 */
export function recorded(into: Recorder, wanted: boolean, work: () => void): number {
  const [own, start] = [kernels, top];
  [recorder, kernels] = [into, into.kernels];
  try {
    if (wanted) into.write(BASE, heap.subarray(BASE / 8, top / 8));
    work();
    return 8 * heap.length;
  } finally {
    [recorder, kernels, top] = [undefined, own, start];
  }
}
