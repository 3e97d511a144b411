/** The shortest of several runs, in seconds: the one least disturbed by the rest of the machine. */
export async function bestTime(work: () => unknown, runs = 5): Promise<number> {
  let best = Infinity;
  for (let run = 0; run < runs; run++) {
    const started = performance.now();
    await work();
    best = Math.min(best, (performance.now() - started) / 1000);
  }
  return best;
}

export function heading(title: string): void {
  console.log(`\n${title}`);
}

export function report(label: string, figure: string): void {
  console.log(`  ${label.padEnd(68)}${figure}`);
}

/** The environment for a peer: one thread, a worker's allocator settings, and OpenBLAS free to choose its best kernels. */
export const ONE_THREAD = {
  ...process.env,
  OMP_NUM_THREADS: '1',
  OPENBLAS_NUM_THREADS: '1',
  OPENBLAS_CORETYPE: undefined,
  OPENBLAS_L2_SIZE: undefined,
};
