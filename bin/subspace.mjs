#!/usr/bin/env node
// Starts the built command line, on the Node that was installed with Subspace when the system's is too old.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { constants } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const entry = new URL('../dist/cli.js', import.meta.url);

function fail(message) {
  console.error(`subspace: ${message}`);
  process.exit(1);
}

function bundledNode() {
  try {
    const require = createRequire(import.meta.url);
    const binary = join(dirname(require.resolve('node/package.json')), require('node/package.json').bin.node);
    return existsSync(binary) ? binary : undefined;
  } catch {
    return undefined;
  }
}

if (!existsSync(entry)) fail('It has not been built. Run "npm run build" first.');

const [major, minor] = process.versions.node.split('.').map(Number);
if (major > 22 || (major === 22 && minor >= 12)) {
  await import(entry.href);
} else {
  const node =
    bundledNode() ??
    fail(`It needs Node 22.12 or later, and this is ${process.version}. Update Node, or run "npm install".`);
  // The command watches the extra channel, and ends if this process is killed.
  const child = spawn(node, [fileURLToPath(entry), ...process.argv.slice(2)], {
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
  });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => child.kill(signal));
  child.on('error', (error) => fail(`Cannot start ${node}: ${error.message}`));
  child.on('exit', (code, signal) => process.exit(code ?? 128 + constants.signals[signal]));
}
