// A Slurm cluster as a setting of this computer, and what the user is told of a job on it. None of this enters a project.
import * as z from 'zod';
import { counted, formatCount, formatDuration } from './wording.ts';

export const clusterSchema = z.strictObject({
  name: z.string().trim().min(1).max(60),
  /** "slurm" on a login node, or "ssh://HOST". */
  address: z.string().trim(),
  /** A folder that the nodes share; the home folder when absent. */
  folder: z.string().optional(),
  /** The command that starts Node there. */
  node: z.string().optional(),
  /** The size of each array. When absent, it follows from the length of the batch, and a short batch gets none. */
  jobs: z.int().min(1).max(1_000_000).optional(),
  sbatch: z.array(z.string()).default([]),
});

export type Cluster = z.infer<typeof clusterSchema>;

/** A part is one job of an array, and runs a range of a batch's tasks. */
export interface PartCounts {
  readonly queued: number;
  readonly running: number;
  readonly finished: number;
  /** They ended early, and will be run again. */
  readonly lost: number;
}

export interface ClusterProgress {
  readonly stage: string;
  /** Of the stage's tasks, as far as their results have been saved. */
  readonly fraction: number;
  readonly parts?: PartCounts;
  /** Why nothing happens, or nothing is known. */
  readonly trouble?: string;
  /** The job will not go on until it is tried again. */
  readonly stopped?: boolean;
}

/** "3 queued, 2 running, 5 finished" */
export function describeParts({ queued, running, finished, lost }: PartCounts): string {
  const counts = `${formatCount(queued)} queued, ${formatCount(running)} running, ${formatCount(finished)} finished`;
  return lost > 0 ? `${counts}, ${formatCount(lost)} to repeat` : counts;
}

/** One line of a check. */
export interface Finding {
  readonly verdict: 'ok' | 'note' | 'fault';
  readonly text: string;
}

/** How long a batch of tasks takes. */
export interface Pace {
  readonly stage: string;
  readonly count: number;
  readonly seconds: number;
  /** Too few tasks have finished for an estimate, so `seconds` is a lower bound. */
  readonly atLeast: boolean;
}

/** Of an analysis on this computer: its first long batch, or else the time that all of it took. */
export type Estimate = { readonly long: Pace } | { readonly took: number };

export function describeEstimate(estimate: Estimate): string {
  if ('took' in estimate) {
    return `The whole analysis took ${formatDuration(estimate.took)} on this computer, and no stage of it is long enough to gain from a cluster.`;
  }
  const { stage, count, seconds, atLeast } = estimate.long;
  return `Judging by its start, the stage “${stage}” alone, with ${counted(count, 'task')}, would take ${atLeast ? 'more than' : 'about'} ${formatDuration(seconds)} on this computer.`;
}

/** `place` is the cluster's name. */
export function copyNotice(place: string): string {
  return `The data of this analysis, including the columns that it does not use, will be copied to ${place}, into a folder that is closed to other users. The folder is removed when the result has been collected or the job is cancelled.`;
}
