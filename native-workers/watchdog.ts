// Imported first by a worker, so that this thread starts while the rest loads and not during the first fit.
import { Worker } from 'node:worker_threads';

// A fit never yields to the event loop, so it would not notice that its host has died. This thread does.
const WATCHDOG = `
  const { workerData: host } = require('node:worker_threads');
  setInterval(() => {
    try {
      process.kill(host, 0);
      if (process.ppid === host) return;
    } catch {}
    process.kill(process.pid, 'SIGKILL');
  }, 250);`;

new Worker(WATCHDOG, { eval: true, workerData: process.ppid, execArgv: [] }).unref();
