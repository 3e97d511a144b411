// Runs each suite whose name contains one of the arguments, or all, in a process of its own with a worker's settings.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { V8_FLAGS, WORKER_ENVIRONMENT } from '../src-main/jobs/v8-flags.ts';

const SUITES = join(import.meta.dirname, 'suites');

const words = process.argv.slice(2);
console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}`);
for (const name of readdirSync(SUITES)) {
  if (words.length > 0 && !words.some((word) => name.includes(word))) continue;
  const { status } = spawnSync(process.execPath, [...V8_FLAGS, join(SUITES, name)], {
    stdio: 'inherit',
    env: { ...process.env, ...WORKER_ENVIRONMENT },
  });
  if (status !== 0) process.exitCode = 1;
}
