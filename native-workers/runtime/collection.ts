// V8 lets some 100 MB of dead buffers pile up before it frees them. That can be several times a fit's own data, and fresh
// memory is slower than reused memory. So they are freed sooner, where `gc` is exposed.
import { ENGINE_TRICKS } from './engine.ts';

const gc = ENGINE_TRICKS ? (globalThis as { gc?: (options?: { type: 'minor' }) => void }).gc : undefined;

/** Young buffers are freed after this many bytes, which is cheap. */
const ROUND_BYTES = { normal: 2 ** 23, eager: 2 ** 21 };
/** Eager collection frees all others too, after this many rounds. */
const ROUNDS_PER_MAJOR = 6;

let eager = false;
let bytes = 0;
let rounds = 0;
let listener: ((size: number) => void) | undefined;

/** `listen` is called every few megabytes, which is often in any long computation. */
export function onAllocations(listen: (size: number) => void): void {
  listener = listen;
}

/** Called before a buffer is made. */
export function noteAllocation(size: number): void {
  bytes += size;
  if (bytes < (eager ? ROUND_BYTES.eager : ROUND_BYTES.normal)) return;
  bytes = 0;
  listener?.(size);
  if (eager && rounds++ % ROUNDS_PER_MAJOR === 0) gc?.();
  else gc?.({ type: 'minor' });
}

/** Frees what reading a file left behind, so that the fit can reuse its pages. Survivors move on the second round. */
export function collectYoung(): void {
  for (let round = 0; round < 2; round++) gc?.({ type: 'minor' });
}

/** Runs `work` with more thorough collection, at some cost in time. */
export async function withEagerCollection<Result>(work: () => Promise<Result>): Promise<Result> {
  [eager, bytes, rounds] = [true, 0, 0];
  try {
    return await work();
  } finally {
    eager = false;
  }
}
