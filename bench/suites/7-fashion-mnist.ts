// The whole job of a worker, run in this process so that its peak memory can be read.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { executeJob } from '../../native-workers/jobs/execute.ts';
import { Scratch } from '../../src-main/files.ts';
import { formatPercent } from '../../src-shared/format.ts';
import type { FitOutcome } from '../../src-shared/jobs.ts';
import { formatDuration } from '../../src-shared/wording.ts';
import { npyHeader } from '../fit.ts';
import { heading, report } from '../measure.ts';

const FOLDER = '/usr/share/datasets/fashion-mnist';
const OPTIONS = {
  d: 10,
  response: 'class',
  hidden: [256, 128],
  dropout: 0.3333,
  epochs: 7,
  scale: 'global',
  device: 'cpu',
};

/** The bytes after an IDX file's header. */
function readIdx(name: string): Uint8Array {
  const bytes = gunzipSync(readFileSync(`${FOLDER}/${name}-ubyte.gz`));
  return bytes.subarray(4 + 4 * bytes[3]);
}

heading('nnsdr on all 60,000 Fashion-MNIST images, d = 10, 784-256-128-10, 7 + 7 epochs');
if (existsSync(FOLDER)) {
  const scratch = new Scratch();
  const asInput = (name: string, shape: number[]): { file: string } => {
    const file = scratch.newPath();
    writeFileSync(file, Buffer.concat([npyHeader('|u1', shape), readIdx(name)]));
    return { file };
  };
  const inputs = {
    x: asInput('train-images-idx3', [60_000, 28, 28]),
    y: asInput('train-labels-idx1', [60_000]),
  };
  const spec = {
    method: 'nnsdr',
    inputs,
    predict: { x: asInput('t10k-images-idx3', [10_000, 28, 28]) },
    options: OPTIONS,
    seed: 1,
  };
  const started = performance.now();
  const { result } = (await executeJob({ kind: 'fit', input: { spec, views: true } }, {}).finally(() =>
    scratch.remove(),
  )) as FitOutcome;
  const truth = readIdx('t10k-labels-idx1');
  const correct = (result.predictions as string[]).filter((label, i) => label === String(truth[i]));
  report('accuracy on the 10,000 test images', formatPercent(correct.length / truth.length));
  report(
    'time, with reading the files and drawing the views',
    formatDuration((performance.now() - started) / 1000),
  );
  report('peak memory', `${((1024 * process.resourceUsage().maxRSS) / 1e9).toFixed(2)} GB`);
} else {
  report('the images', 'absent (dataset-fashion-mnist)');
}
