// The threads that a worker may use beside its own.
import type { Worker } from 'node:worker_threads';
import { ENGINE_TRICKS, nodeProcess } from './engine.ts';

/**
 * The end of a thread's script: it waits for a function's source and its argument, and calls it. That function need
 * never return, so it gets `watch`, which it must call a few times a second.
 */
export const AWAITS_WORK = `
  require('node:worker_threads').parentPort.once('message', ({ source, given }) => (0, eval)(source)(given, watch));`;

let allowed = 1;
let idle: Worker | undefined;

/** Set by the host, which knows how many cores the other workers are using. It counts the worker's own thread. */
export function allowThreads(count: number): void {
  allowed = ENGINE_TRICKS && nodeProcess ? count : 1;
}

export function threadsAllowed(): number {
  return allowed;
}

/** A running thread whose script ends with `AWAITS_WORK`. Using it saves the time that another takes to start. */
export function offerThread(thread: Worker): void {
  idle = thread;
}

/** A thread that cannot start stays silent, so work must be given to one only after it has answered. */
export function runInThread(source: string, given: unknown): void {
  try {
    const thread = idle ?? newThread(`const watch = () => {};${AWAITS_WORK}`);
    idle = undefined;
    thread.postMessage({ source, given });
  } catch {
    // The system has no thread to spare.
  }
}

export function newThread(script: string, workerData?: unknown): Worker {
  if (!nodeProcess) throw new Error('Threads need Node');
  const { Worker } = nodeProcess.getBuiltinModule('node:worker_threads');
  // These threads run a few lines, and the usual reserve for code counts against a limit on address space.
  const thread = new Worker(script, {
    eval: true,
    workerData,
    execArgv: [],
    resourceLimits: { codeRangeSizeMb: 8 },
  });
  thread.on('error', () => {}).unref();
  return thread;
}
