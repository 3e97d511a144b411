import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { dawnLink } from '../../native-workers/jobs/dawn.ts';
import { randomNetwork } from '../../native-workers/methods/neural-sdr/networks.ts';
import type { Backend } from '../../native-workers/methods/neural-sdr/training/backend.ts';
import { CpuBackend } from '../../native-workers/methods/neural-sdr/training/cpu-backend.ts';
import { connectGpu } from '../../native-workers/methods/neural-sdr/training/gpu-link.ts';
import { Random } from '../../native-workers/resample/random.ts';
import { formatDuration } from '../../src-shared/wording.ts';
import { bestTime, heading, ONE_THREAD, report } from '../measure.ts';

const ROWS = 12_800;
const RUNS = 3;

async function epochSeconds(backend: Backend, widths: number[]): Promise<number> {
  const random = Random.fromSeed(1);
  const outputs = widths[widths.length - 1];
  const classes = outputs > 1;
  const y = Float32Array.from({ length: ROWS }, () => (classes ? random.integer(outputs) : random.normal()));
  await backend.allocate({ rows: ROWS, inputs: widths[0], targets: 1 });
  await backend.write(0, Float32Array.from(random.normalMatrix(ROWS, widths[0]).data), y);
  const network = randomNetwork({ widths, bottleneck: false, activation: 'relu', classes }, random);
  await backend.begin(network, {
    batchSize: 32,
    dropout: 0.4,
    rate: 0.001,
    cosine: false,
    steps: 1,
    maskSeed: 1,
  });
  const seconds = await bestTime(() => backend.train(Int32Array.from(random.permutation(ROWS)), 0), RUNS);
  await backend.close();
  return seconds;
}

/** Debian's PyTorch belongs to the system's Python, which may not be the first on the path. */
function torchEpochSeconds(widths: number[]): number | undefined {
  const script = join(import.meta.dirname, '..', 'torch-epoch.py');
  for (const python of ['/usr/bin/python3', 'python3']) {
    const { status, stdout } = spawnSync(python, [script, ...[ROWS, RUNS, ...widths].map(String)], {
      env: ONE_THREAD,
      encoding: 'utf8',
    });
    if (status === 0) return Number(stdout);
  }
  return undefined;
}

heading(`An epoch of ${ROWS} rows, batch 32, with dropout and RMSprop, on one core, best of ${RUNS}`);
for (const widths of [
  [20, 512, 1],
  [784, 256, 128, 10],
]) {
  const name = widths.join('-');
  const ours = await epochSeconds(new CpuBackend(), widths);
  const torch = torchEpochSeconds(widths);
  report(name, `${formatDuration(ours)}${torch ? `, ${(torch / ours).toFixed(2)}x PyTorch` : ''}`);
  report(`${name} in PyTorch`, torch ? formatDuration(torch) : 'absent (python3-torch)');
  const gpu = await connectGpu(dawnLink).catch(() => undefined);
  const real = gpu && !gpu.adapter.software;
  report(
    `${name} on ${real ? gpu.adapter.name : 'a GPU'}`,
    real ? formatDuration(await epochSeconds(gpu.backend, widths)) : 'no real GPU is present',
  );
}
// Dawn would keep the process alive.
process.exit();
