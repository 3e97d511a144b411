// This folder holds the tricks that make the JavaScript engine faster and change no result.
// SUBSPACE_PLAIN_ENGINE=1 turns them all off, to tell a fault of the engine from one of ours.

/** Absent in a Web Worker. Nothing else in the numerical core may reach for Node. */
export const nodeProcess = globalThis.process as NodeJS.Process | undefined;

export const ENGINE_TRICKS = !nodeProcess?.env.SUBSPACE_PLAIN_ENGINE;

/** Only a process with a worker's flags may change one while it runs. */
export const FLAGS_ARE_OPEN =
  ENGINE_TRICKS && !!nodeProcess?.execArgv.includes('--no-freeze-flags-after-init');

export function setEngineFlag(flag: string): void {
  if (FLAGS_ARE_OPEN) nodeProcess?.getBuiltinModule('node:v8').setFlagsFromString(flag);
}
