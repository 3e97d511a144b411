import { constants } from 'node:os';

/** Runs `cleanUp` when the process is asked to end, then exits as a signal's victim does. */
export function onTermination(cleanUp: () => void): void {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.once(signal, () => {
      cleanUp();
      process.exit(128 + constants.signals[signal]);
    });
  }
}
