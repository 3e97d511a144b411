// Times a fit as a user meets it: through the built program, in fresh worker processes.
import { writeFileSync } from 'node:fs';
import type { Matrix } from '../native-workers/linalg/matrix.ts';
import type { Tensor } from '../native-workers/linalg/tensor.ts';
import { Scratch } from '../src-main/files.ts';
import { JobRunner } from '../src-main/jobs/runner.ts';
import { bytesOf } from '../src-shared/packed.ts';
import type { Result } from '../src-shared/result.ts';
import { MeteredWorker } from './metered-worker.ts';

export function npyHeader(type: string, shape: readonly number[]): Buffer {
  const header = `${`{'descr': '${type}', 'fortran_order': False, 'shape': (${shape.join(', ')},), }`.padEnd(117)}\n`;
  return Buffer.from(`\x93NUMPY\x01\x00${String.fromCharCode(header.length)}\x00${header}`, 'latin1');
}

function writeNpy(path: string, array: Matrix | Tensor): void {
  const shape = 'shape' in array ? array.shape : [array.rows, array.cols];
  writeFileSync(path, Buffer.concat([npyHeader('<f8', shape), bytesOf(array.data)]));
}

type Data = Readonly<Record<string, Matrix | Tensor>>;

/** Writes each role's data to a file, and returns the `inputs` of a spec. */
export function inputFiles(scratch: Scratch, data: Data): Record<string, { file: string }> {
  const inputs = Object.entries(data).map(([role, array]) => {
    const file = scratch.newPath();
    writeNpy(file, array);
    return [role, { file }];
  });
  return Object.fromEntries(inputs);
}

/** The first run meets fresh workers, as a command does. The later ones reuse them, as the application does. */
export async function fitRepeatedly(
  method: string,
  data: Data,
  options: Record<string, unknown>,
  { workers, runs }: { workers: number; runs: number },
): Promise<Result[]> {
  const jobs = new JobRunner(workers);
  try {
    const spec = { method, inputs: inputFiles(jobs.scratch, data), options, seed: 1 };
    const results: Result[] = [];
    while (results.length < runs) results.push((await jobs.run('fit', { spec, views: false })).result);
    return results;
  } finally {
    jobs.close();
  }
}

export async function fitInFreshWorkers(
  method: string,
  data: Data,
  options: Record<string, unknown> = {},
): Promise<Result> {
  const [result] = await fitRepeatedly(method, data, options, { workers: 1, runs: 1 });
  return result;
}

/** With what it cost a fresh worker that runs every task itself, on one thread. */
export async function fitOnOneCore(method: string, data: Data, options: Record<string, unknown> = {}) {
  const [scratch, worker] = [new Scratch(), new MeteredWorker()];
  try {
    return await worker.fit({ method, inputs: inputFiles(scratch, data), options, seed: 1 });
  } finally {
    worker.close();
    scratch.remove();
  }
}
