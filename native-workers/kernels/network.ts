import { NETWORK_BINARY } from './generated/network.ts';
import { instantiateWithLoops } from './loops.ts';
import { compile, growTo, type Pointer, ROOMY_PAGES } from './module.ts';

/** The exports of `assembly/network/index.ts`, documented there. */
// prettier-ignore
export interface NetworkKernels {
  heapBase(): Pointer;
  gather(count: number, order: Pointer, x: Pointer, width: number, out: Pointer, outStride: number): void;
  forward(
    rows: number, depth: number, width: number, input: Pointer, inputStride: number, weights: Pointer,
    out: Pointer, outStride: number, activation: number, keep: number, threshold: number, key: number,
  ): void;
  outputDeltas(
    count: number, rows: number, order: Pointer, y: Pointer, width: number, classes: boolean,
    outputs: Pointer, deltas: Pointer, stride: number, weight: number,
  ): number;
  backward(
    rows: number, depth: number, width: number, inputs: number, deltas: Pointer, deltaStride: number, weights: Pointer,
    input: Pointer, before: Pointer, inputStride: number, activation: number, keep: number, scratch: Pointer,
  ): void;
  update(
    rows: number, depth: number, width: number, input: Pointer, inputStride: number, deltas: Pointer, deltaStride: number,
    weights: Pointer, squares: Pointer, rate: number,
  ): void;
  orthonormalize(depth: number, width: number, weights: Pointer, scratch: Pointer): void;
}

export const ACTIVATION_CODES = { linear: 0, relu: 1, tanh: 2 } as const;

let compiled: WebAssembly.Module | undefined;

/** An instance of the kernels with a memory of its own, which is freed with this object. */
export class NetworkMemory {
  readonly kernels: NetworkKernels;
  /** Where the next reservation starts. Setting it back frees all that was reserved since. */
  top: Pointer;
  readonly #memory: WebAssembly.Memory;

  constructor() {
    const { exports, memory } = instantiateWithLoops(
      (compiled ??= compile(NETWORK_BINARY)),
      ROOMY_PAGES.network,
    );
    this.kernels = exports as unknown as NetworkKernels;
    this.#memory = memory;
    this.top = Math.ceil(this.kernels.heapBase() / 64) * 64;
  }

  /** Zeroed space for `length` 32-bit numbers. Earlier views of the memory become invalid. */
  reserve(length: number): Pointer {
    const pointer = this.top;
    this.top += 64 * Math.ceil(length / 16);
    growTo(this.#memory, this.top);
    this.floats(pointer, length).fill(0);
    return pointer;
  }

  floats(pointer: Pointer, length: number): Float32Array {
    return new Float32Array(this.#memory.buffer, pointer, length);
  }

  integers(pointer: Pointer, length: number): Int32Array {
    return new Int32Array(this.#memory.buffer, pointer, length);
  }
}
