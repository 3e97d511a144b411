import { spawnSync } from 'node:child_process';

// A kernel call can run for seconds, and V8 cannot swap in optimised WebAssembly during one; so optimise all at the start.
// Garbage is collected on the worker's own thread, since the other cores belong to the other workers.
// For the same reason one thread compiles in the background, and the dearest compiler waits for functions that stay hot.
// Most fits are short, so the cheapest compiler and the records that it needs come early.
// A small young generation, and collection on request, keep a worker's memory near that of its data.
// Without a head start for the old generation, a full collection of the freshly loaded code falls into the first fit.
// Flags stay open to change so that `kernels/loops.ts` can have its module compiled with 256-bit instructions.
// Powers are V8's own, as in Node 20 and 22, and not the system's, so that they have the same last digit on a cluster.
export const V8_FLAGS = [
  '--no-liftoff',
  '--no-wasm-lazy-compilation',
  '--no-freeze-flags-after-init',
  '--no-parallel-scavenge',
  '--no-concurrent-array-buffer-sweeping',
  '--max-semi-space-size=4',
  '--initial-old-space-size=64',
  '--v8-pool-size=1',
  '--invocation-count-for-turbofan=20000',
  '--invocation-count-for-feedback-allocation=1',
  '--baseline-batch-compilation-threshold=512',
  '--expose-gc',
  '--no-use-std-math-pow',
];

/** Only a cluster runs workers on Node 20. There the kernels' fused multiply-add must be asked for. */
export const NODE_20_FLAGS = [
  '--no-liftoff',
  '--no-wasm-lazy-compilation',
  '--expose-gc',
  '--experimental-wasm-relaxed-simd',
];

/** Node 24's, which knows them all. Electron brings a later one. */
const KNOWN_V8 = '13.6.';

/**
 * On Linux, buffers come in huge pages, since faulting in small ones takes a tenth of a typical fit; and 32 MB of freed
 * ones are kept, or each collection would give back the pages that the next allocation needs.
 */
const MALLOC_SETTINGS = ['hugetlb=1', `mmap_threshold=${2 ** 23}`, `trim_threshold=${2 ** 25}`];

export const WORKER_ENVIRONMENT = {
  ELECTRON_RUN_AS_NODE: '1',
  GLIBC_TUNABLES:
    process.env.GLIBC_TUNABLES ?? MALLOC_SETTINGS.map((setting) => `glibc.malloc.${setting}`).join(':'),
};

/** A flag that V8 has dropped would stop every worker from starting, so those are left out. */
export function acceptedFlags(flags: readonly string[]): string[] {
  const starts = (...tried: string[]): boolean =>
    spawnSync(process.execPath, [...tried, '--eval', '0'], {
      env: { ...process.env, ...WORKER_ENVIRONMENT },
      stdio: 'ignore',
    }).status === 0;
  return starts(...flags) ? [...flags] : flags.filter((flag) => starts(flag));
}

let usable: string[] | undefined;

export function workerFlags(): string[] {
  if (parseInt(process.versions.node) < 22) return NODE_20_FLAGS;
  return (usable ??= process.versions.v8.startsWith(KNOWN_V8) ? V8_FLAGS : acceptedFlags(V8_FLAGS));
}
