import { InputError, messageOf } from '../../../src-shared/errors.ts';
import { JobRunner } from '../../jobs/runner.ts';
import { WorkerStopped } from '../../jobs/worker-process.ts';
import type { Failure } from '../messages.ts';
import type { JobFolder } from './folder.ts';

/** The workers of a step or a part. This is the one place that reads how many cores Slurm gave it. */
export function workersFor(folder: JobFolder): JobRunner {
  // Scratch files hold data, so they too stay in the folder that is private and will be removed.
  process.env.TMPDIR = folder.file('scratch');
  // Hundreds of nodes would each write compiled code to the shared disk.
  process.env.NODE_DISABLE_COMPILE_CACHE = '1';
  return new JobRunner(Number(process.env.SLURM_CPUS_PER_TASK) || 1);
}

/** Undefined for a killed worker, a full disk and whatever else might not happen again. */
export function failureOf(error: unknown): Failure | undefined {
  const isOfSystem = error instanceof Error && 'code' in error && error.code !== undefined;
  if (error instanceof WorkerStopped || isOfSystem) return undefined;
  return { message: messageOf(error), expected: error instanceof InputError };
}
