// What the agent does on the login node, where it computes nothing.
import { readFileSync, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import type { Resources, Started } from '../messages.ts';
import { type JobFolder, type State, writeAtomically } from './folder.ts';
import { readConfiguration, Slurm, SlurmError } from './slurm.ts';
import { statusOf } from './status.ts';

const LOOKS_AFTER_CANCELLING = [0.2, 1, 2, 4, 8, 16];

function erase({ path }: JobFolder): void {
  rmSync(path, { recursive: true, force: true, maxRetries: 5 });
}

/** Submits the first step. If Slurm refuses that, no data stays behind. */
export function start(folder: JobFolder): Started {
  try {
    if (statSync(folder.path).mode & 0o077) {
      throw new SlurmError(
        `A folder in ${dirname(folder.path)} cannot be kept from other users. Name another one.`,
      );
    }
    const configuration = readConfiguration();
    const { arrayLimit } = configuration;
    const state: State = { node: process.execPath, arrayLimit, unfinishedSteps: 0, batches: [] };
    for (const name of ['logs', 'scratch']) folder.subfolder(name);
    folder.save(state);
    new Slurm(folder).submitStep(state);
    return { ...configuration, node: process.versions.node, folder: dirname(folder.path) };
  } catch (error) {
    erase(folder);
    throw error;
  }
}

/** Cancels again while jobs remain, since a step may have submitted one as it was ended. */
async function cancelAll(slurm: Slurm): Promise<void> {
  for (const seconds of LOOKS_AFTER_CANCELLING) {
    if (slurm.queue().length === 0) return;
    slurm.cancel();
    await delay(1000 * seconds);
  }
}

export async function retry(folder: JobFolder): Promise<null> {
  const { jobs, sbatch } = JSON.parse(readFileSync(0, 'utf8')) as Resources;
  const status = statusOf(folder);
  if (!('progress' in status && status.progress.stopped)) {
    throw new SlurmError('The job has not stopped, so there is nothing to try again.');
  }
  const slurm = new Slurm(folder);
  await cancelAll(slurm);
  writeAtomically(folder.file('job.json'), JSON.stringify({ ...folder.manifest(), jobs, sbatch }));
  const stopped = folder.state();
  const batches = stopped.batches.map((batch) => ({ ...batch, attempts: 0 }));
  const state = { ...stopped, node: process.execPath, batches, unfinishedSteps: 0, stopped: undefined };
  rmSync(folder.file('logs', 'step'), { force: true });
  folder.save(state);
  try {
    slurm.submitStep(state);
  } catch (error) {
    if (error instanceof SlurmError) folder.save({ ...state, stopped: error.message });
    throw error;
  }
  return null;
}

/** A job that has not ended keeps its folder while Slurm cannot be told, so that it can still be cancelled. */
export async function remove(folder: JobFolder): Promise<null> {
  const hasEnded = (): boolean => {
    const { finished, failed } = folder.state();
    return Boolean(finished ?? failed);
  };
  await cancelAll(new Slurm(folder)).catch((error: unknown) => {
    if (!hasEnded()) throw error;
  });
  erase(folder);
  return null;
}
