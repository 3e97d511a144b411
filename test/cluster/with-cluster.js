// Runs a command while the test cluster is up: node test/cluster/with-cluster.js COMMAND…
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { startCluster } from './private-cluster.js';

const [command, ...words] = process.argv.slice(2);
const cluster = await startCluster();
try {
  const child = spawn(command, words, { env: { ...process.env, ...cluster.env }, stdio: 'inherit' });
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => child.kill(signal));
  const [status] = await once(child, 'exit');
  process.exitCode = status ?? 1;
} finally {
  await cluster.end();
}
