// The threads that a worker may use beside its own.
import { ENGINE_TRICKS, nodeProcess } from './engine.ts';

let allowed = 1;

/** Set by the host, which knows how many cores the other workers are using. It counts the worker's own thread. */
export function allowThreads(count: number): void {
  allowed = ENGINE_TRICKS && nodeProcess ? count : 1;
}

export function threadsAllowed(): number {
  return allowed;
}

/**
 * Calls the function whose `source` is given in a new thread. One that cannot start stays silent, so work must be given
 * to it only after it has answered.
 */
export function startThread(source: string, given: unknown): void {
  if (!nodeProcess) return;
  const { Worker } = nodeProcess.getBuiltinModule('node:worker_threads');
  const script = `(${source})(require('node:worker_threads').workerData)`;
  // These threads run a few lines, and the usual reserve for code counts against a limit on address space.
  const settings = { eval: true, workerData: given, execArgv: [], resourceLimits: { codeRangeSizeMb: 8 } };
  try {
    new Worker(script, settings).on('error', () => {}).unref();
  } catch {
    // The system has no thread to spare.
  }
}
