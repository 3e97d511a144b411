// V8 lets some 100 MB of dead buffers pile up before it frees them. That can be several times a fit's own data, and fresh
// memory is slower than reused memory. So they are freed sooner, where `gc` is exposed.

const { gc } = globalThis as { gc?: (options?: { type: 'minor' }) => void };

/** Young buffers are freed after this many bytes, which is cheap. */
const ROUND_BYTES = { usual: 2 ** 23, frugal: 2 ** 21 };
/** A frugal fit frees all others too, after this many rounds. */
const ROUNDS_PER_MAJOR = 6;

let frugal = false;
let bytes = 0;
let rounds = 0;

/** Called before a buffer is made. */
export function noteAllocation(size: number): void {
  bytes += size;
  if (bytes < (frugal ? ROUND_BYTES.frugal : ROUND_BYTES.usual)) return;
  bytes = 0;
  if (frugal && rounds++ % ROUNDS_PER_MAJOR === 0) gc?.();
  else gc?.({ type: 'minor' });
}

/** Runs `work` with more thorough collection, at some cost in time. */
export async function frugally<Result>(work: () => Promise<Result>): Promise<Result> {
  [frugal, bytes, rounds] = [true, 0, 0];
  try {
    return await work();
  } finally {
    frugal = false;
  }
}
