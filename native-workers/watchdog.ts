// A fit never yields to the event loop, so it would not notice that its host has died. This thread does.
import { AWAITS_WORK, newThread, offerThread } from './runtime/threads.ts';

const WATCHDOG = `
  const { workerData: host } = require('node:worker_threads');
  function watch() {
    try {
      process.kill(host, 0);
      if (process.ppid === host) return;
    } catch {}
    process.kill(process.pid, 'SIGKILL');
  }
  setInterval(watch, 250);${AWAITS_WORK}`;

export function startWatchdog(): void {
  offerThread(newThread(WATCHDOG, process.ppid));
}
