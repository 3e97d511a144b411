// V8 lets some 100 MB of dead buffers pile up before it frees them, which can be several times a fit's own data.
// A fit that makes many large temporaries can ask for them to be freed sooner. This does nothing where `gc` is not exposed.

const { gc } = globalThis as { gc?: (options?: { type: 'minor' }) => void };

/** Young buffers are freed after this many bytes, which is cheap, and all others after this many such rounds. */
const ROUND_BYTES = 2 ** 21;
const ROUNDS_PER_MAJOR = 6;

let frugal = false;
let bytes = 0;
let rounds = 0;

/** Called before a buffer is made. */
export function noteAllocation(size: number): void {
  if (!frugal || (bytes += size) < ROUND_BYTES) return;
  bytes = 0;
  if (rounds++ % ROUNDS_PER_MAJOR === 0) gc?.();
  else gc?.({ type: 'minor' });
}

/** Runs `work` with prompt collection, at some cost in time. */
export async function frugally<Result>(work: () => Promise<Result>): Promise<Result> {
  [frugal, bytes, rounds] = [true, 0, 0];
  try {
    return await work();
  } finally {
    frugal = false;
  }
}
