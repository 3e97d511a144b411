// How a job stands, from its folder and one call to squeue.
import type { ClusterProgress, PartCounts } from '../../../src-shared/cluster.ts';
import type { Status } from '../messages.ts';
import type { BatchState, JobFolder, Range, State } from './folder.ts';
import { BatchOutcomes } from './outcomes.ts';
import { gapsIn, lengthOf } from './ranges.ts';
import { type QueuedJob, Slurm } from './slurm.ts';
import { diagnosis } from './step.ts';

/** Slurm accepts such a job, and then leaves it pending for ever. */
const NEVER_STARTS: readonly (readonly [reason: RegExp, meaning: string])[] = [
  [
    /^PartitionTimeLimit|MaxWall.*PerJob/,
    'it asks for more time than is allowed. Lower the sbatch option --time',
  ],
  [
    /^(PartitionConfig|PartitionNodeLimit|BadConstraints|MaxMemPerLimit)|Max.*Per(Job|Node)|^QOSMin/,
    'the partition cannot give the time, cores or memory that it asks for. Change the options for sbatch',
  ],
  [
    /^(InvalidAccount|InvalidQOS|AccountNotAllowed|QOSNotAllowed)/,
    'its account or quality of service is not allowed there. Change the sbatch option --account or --qos',
  ],
  [/^DependencyNeverSatisfied|launch.failed|JobHoldMaxRequeue/, 'Slurm has given up on it'],
];

/** Such a job may start some day, but not by waiting its turn. */
const BLOCKED: readonly (readonly [reason: RegExp, meaning: string])[] = [
  [/^JobHeld/, 'it is held until someone releases it'],
  [/^Partition(Down|Inactive)/, 'its partition is closed'],
  [/^ReqNodeNotAvail|DOWN, DRAINED/, 'the nodes that it needs are down or reserved'],
  [/Grp.*(Minutes|Wall)/, 'its account has used up its time'],
];

export function pendingTrouble(queue: readonly QueuedJob[]): Pick<ClusterProgress, 'trouble' | 'stopped'> {
  const reasons = new Set(queue.filter(({ state }) => state === 'PENDING').map(({ reason }) => reason));
  for (const table of [NEVER_STARTS, BLOCKED]) {
    for (const reason of reasons) {
      const meaning = table.find(([pattern]) => pattern.test(reason))?.[1];
      if (!meaning) continue;
      return table === NEVER_STARTS
        ? { trouble: `Slurm will not start the job (${reason}), because ${meaning}.`, stopped: true }
        : { trouble: `The job is waiting (${reason}), because ${meaning}.` };
    }
  }
  return {};
}

/** A part counts as finished once its outcome is there. One that ended early in an earlier round has been replaced. */
function countParts(
  { rounds, submitted }: BatchState,
  done: readonly Range[],
  queue: readonly QueuedJob[],
): PartCounts {
  const ends = new Set(done.map(([, end]) => end));
  const latest = rounds.at(-1) ?? [];
  const open = latest.filter(([, end]) => !ends.has(end)).length;
  const finished = new Set(rounds.flat().flatMap(([, end]) => (ends.has(end) ? end : [])));
  const parts = queue.filter(({ isPart }) => isPart);
  const pending = parts.filter(({ state }) => /^(PENDING|REQUEUE)/.test(state)).length;
  const running = Math.min(parts.length - pending, open - Math.min(pending, open));
  const queued = submitted ? Math.min(pending, open) : open - running;
  return { queued, running, finished: finished.size, lost: open - queued - running };
}

function progressOf(folder: JobFolder, state: State, queue: readonly QueuedJob[]): ClusterProgress {
  const turn = state.batches.findIndex(({ complete }) => !complete);
  if (turn < 0) {
    const fitting = queue.some((job) => !job.isPart && job.state !== 'PENDING');
    return { stage: fitting ? 'Fitting' : 'Waiting in the queue', fraction: 0 };
  }
  const batch = state.batches[turn];
  const done = new BatchOutcomes(folder, turn).ranges();
  const missing = gapsIn([0, batch.count], done).reduce((sum, range) => sum + lengthOf(range), 0);
  return { stage: batch.stage, fraction: 1 - missing / batch.count, parts: countParts(batch, done, queue) };
}

function ending({ finished, failed }: State): Status | undefined {
  return finished ? { finished } : failed && { failed };
}

export function statusOf(folder: JobFolder): Status {
  const before = folder.state();
  const ended = ending(before);
  if (ended) return ended;
  const queue = new Slurm(folder).queue();
  // Read again, since a step may have ended the job and left the queue meanwhile.
  const after = folder.state();
  const progress = progressOf(folder, before, queue);
  const stop = (trouble: string): Status => ({ progress: { ...progress, trouble, stopped: true } });
  if (after.finished || after.failed) return ending(after) as Status;
  if (after.stopped) return stop(after.stopped);
  if (queue.length > 0) return { progress: { ...progress, ...pendingTrouble(queue) } };
  if (after.began) {
    return stop('Slurm no longer has any job of this analysis, as happens when all are cancelled there.');
  }
  return stop(
    folder.lastWords('step')
      ? `The job could not start on its node. ${diagnosis(folder, 'step')}`
      : `The job left the queue without a trace. Either it was cancelled, or the nodes do not share the folder ${folder.path}.`,
  );
}
