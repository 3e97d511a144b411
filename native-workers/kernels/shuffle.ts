import { zeroVector } from '../runtime/buffer-pool.ts';
import { copyIn, copyOut, kernels, mark, type Pointer, release } from './wasm.ts';

/** Runs `assembly/shuffle.ts`, and advances `state`. The kernels' memory is left as it was found. */
export function shuffled(count: number, state: Int32Array): number[] {
  const numbers = zeroVector(state.length + count);
  numbers.set(state);
  const start = mark();
  const pointer = copyIn(numbers);
  (kernels as unknown as { shuffle(count: number, numbers: Pointer): void }).shuffle(count, pointer);
  const words = new Int32Array(copyOut(pointer, numbers));
  release(start);
  state.set(words.subarray(0, state.length));
  return Array.from(words.subarray(state.length));
}
