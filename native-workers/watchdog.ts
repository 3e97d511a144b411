// A fit never yields to the event loop, so it would not notice that its host has died. It looks whenever it reports or
// has allocated much. A thread, which takes longer to start than a small job does to run, looks for long or large ones.
import { startThread } from './runtime/threads.ts';

const LONG_MS = 1000;
const LARGE_BYTES = 2 ** 25;
const HOST = process.ppid;

/** Also the thread's script, so it may use nothing from outside. */
function endWithout(host: number): void {
  try {
    process.kill(host, 0);
    if (process.ppid === host) return;
  } catch {
    // The host is gone.
  }
  process.kill(process.pid, 'SIGKILL');
}

let watching = false;
let busySince = 0;

export function beginRequest(): void {
  busySince = performance.now();
}

/** `bytes` is the size of a buffer that is about to be made. */
export function lookForHost(bytes = 0): void {
  if (watching) return;
  endWithout(HOST);
  watching = performance.now() - busySince > LONG_MS || bytes > LARGE_BYTES;
  if (watching) startThread(`(host) => setInterval(${endWithout}, 250, host)`, HOST);
}
