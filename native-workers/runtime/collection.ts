// V8 lets some 100 MB of dead buffers pile up before it frees them. That can be several times a fit's own data, and fresh
// memory is slower than reused memory. So they are freed sooner, where `gc` is exposed.
import { ENGINE_TRICKS, nodeProcess } from './engine.ts';

const gc = ENGINE_TRICKS ? (globalThis as { gc?: (options?: { type: 'minor' }) => void }).gc : undefined;

/** Young buffers are freed after this many bytes, which is cheap. */
const ROUND_BYTES = { normal: 2 ** 23, eager: 2 ** 21 };
/** Eager collection frees all others too, once this many bytes have outlived the young generation. */
const SURVIVING_BYTES = 2 ** 24;

let eager = false;
let bytes = 0;
let leastHeld = 0;
let listener: ((size: number) => void) | undefined;

/** `listen` is called every few megabytes, which is often in any long computation. */
export function onAllocations(listen: (size: number) => void): void {
  listener = listen;
}

const bytesHeld = (): number =>
  nodeProcess?.getBuiltinModule('node:v8').getHeapStatistics().external_memory ?? 0;

/** Called before a buffer is made. */
export function noteAllocation(size: number): void {
  bytes += size;
  if (bytes < (eager ? ROUND_BYTES.eager : ROUND_BYTES.normal)) return;
  bytes = 0;
  listener?.(size);
  gc?.({ type: 'minor' });
  if (!eager || !gc) return;
  leastHeld = Math.min(leastHeld, bytesHeld());
  if (bytesHeld() < leastHeld + SURVIVING_BYTES) return;
  gc();
  leastHeld = bytesHeld();
}

/** Frees what reading a file left behind, so that the fit can reuse its pages. Survivors move on the second round. */
export function collectYoung(): void {
  for (let round = 0; round < 2; round++) gc?.({ type: 'minor' });
}

/** Runs `work` with more thorough collection, at some cost in time. */
export async function withEagerCollection<Result>(work: () => Promise<Result>): Promise<Result> {
  [eager, bytes, leastHeld] = [true, 0, -Infinity];
  try {
    return await work();
  } finally {
    eager = false;
  }
}
