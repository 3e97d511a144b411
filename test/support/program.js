// The built program, run as a user runs it.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

export const ROOT = resolve(import.meta.dirname, '../..');
export const LAUNCHER = join(ROOT, 'bin/subspace.mjs');
export const example = (name) => join(ROOT, 'assets/examples', name);

export function makeFolder() {
  const path = mkdtempSync(join(tmpdir(), 'subspace-test-'));
  return {
    path,
    file: (name) => join(path, name),
    remove: () => rmSync(path, { recursive: true, force: true }),
  };
}

export function subspace(...args) {
  return spawnSync(process.execPath, [LAUNCHER, ...args], { encoding: 'utf8', maxBuffer: 2 ** 28 });
}

/** Resolves once the host has printed its address. It keeps its own files, and starts its dialogs, in `folder`. */
export async function startHost(
  folder,
  args = ['serve', '--no-open'],
  env = {},
  [program, ...start] = [process.execPath, LAUNCHER],
) {
  const child = spawn(program, [...start, ...args], {
    cwd: folder.path,
    env: { ...process.env, SUBSPACE_HOME: folder.file('.home'), TMPDIR: folder.path, ...env },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  let output = '';
  const address = await new Promise((found, failed) => {
    child.stdout.on('data', (text) => {
      output += text;
      const match = /(http:\S+)\n/.exec(output);
      if (match) found(match[1]);
    });
    exited.then(() => failed(new Error(`The host ended before it was ready: ${output}`)));
  });
  const stop = (signal = 'SIGTERM') => {
    child.kill(signal);
    return exited;
  };
  return { address, output, pid: child.pid, stop };
}
