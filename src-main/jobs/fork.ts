import { type ChildProcess, fork } from 'node:child_process';
import { WORKER_ENVIRONMENT, workerFlags } from './v8-flags.ts';

let early: { readonly entry: string; readonly child: ChildProcess } | undefined;

/** Its messages wait until someone listens to them. */
export function forkWorker(entry: string, flags = workerFlags()): ChildProcess {
  if (early?.entry === entry) {
    const { child } = early;
    early = undefined;
    child.ref();
    child.channel?.ref();
    if (child.connected) return child;
  }
  return fork(entry, {
    serialization: 'advanced',
    execArgv: flags,
    env: { ...process.env, ...WORKER_ENVIRONMENT },
    // A crashing V8 prints its native stack, which is no message for a user.
    stdio: ['ignore', 'ignore', process.env.SUBSPACE_DEBUG ? 'inherit' : 'ignore', 'ipc'],
  });
}

/** Starts the process that `forkWorker` gives next, so that it loads while the host does. It ends with the host if unused. */
export function forkEarly(entry: string): void {
  const child = forkWorker(entry).on('error', () => (early = undefined));
  child.unref();
  child.channel?.unref();
  early = { entry, child };
  process.once('exit', () => early?.child.kill('SIGKILL'));
}
