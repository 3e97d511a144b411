import { growTo, type Pointer, ROOMY_PAGES } from './module.ts';
import { instantiateKernels, SLACK_BYTES } from './wasm.ts';

/** An instance of the kernels with a memory of its own, for operands that are to stay there from call to call. */
export class Workspace<Kernels> {
  readonly kernels: Kernels;
  /** The first address that is free for use. */
  readonly base: Pointer;
  readonly #memory: WebAssembly.Memory;
  #heap = new Float64Array(0);

  constructor() {
    const { exports, memory } = instantiateKernels(ROOMY_PAGES.workspace);
    this.kernels = exports as Kernels;
    this.base = 64 * Math.ceil((exports.heapBase as () => Pointer)() / 64);
    this.#memory = memory;
  }

  /** Makes the memory reach `end`, which may invalidate earlier views. */
  growTo(end: Pointer): void {
    if (end + SLACK_BYTES <= 8 * this.#heap.length) return;
    growTo(this.#memory, end + SLACK_BYTES);
    this.#heap = new Float64Array(this.#memory.buffer);
  }

  view(pointer: Pointer, length: number): Float64Array {
    return this.#heap.subarray(pointer / 8, pointer / 8 + length);
  }
}

/** The aligned address after `length` numbers from `pointer`. */
export function after(pointer: Pointer, length: number): Pointer {
  return pointer + 32 * Math.ceil(length / 4);
}
