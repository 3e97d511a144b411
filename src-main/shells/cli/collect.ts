// `subspace collect`: reports on the jobs that this computer has sent, and finishes those that are done.
import { resolve } from 'node:path';
import { type ClusterProgress, describeParts } from '../../../src-shared/cluster.ts';
import { InputError, unknownName } from '../../../src-shared/errors.ts';
import { sentences } from '../../../src-shared/wording.ts';
import { ClusterJob, errorOf, STILL_TRYING } from '../../cluster/cluster-job.ts';
import type { Finished } from '../../cluster/messages.ts';
import { type Delivery, type JobRecord, Records } from '../../cluster/records.ts';
import { sbatchOption } from '../../cluster/settings.ts';
import { explain } from '../../failures.ts';
import { defaultHome } from '../../home.ts';
import { JobRunner } from '../../jobs/runner.ts';
import { wrap } from '../../report/text.ts';
import { deliver } from './delivery.ts';
import { onTermination } from './signals.ts';

export interface CollectFlags {
  readonly wait?: boolean;
  readonly json?: boolean;
  readonly cancel?: boolean;
  readonly retry?: boolean;
  readonly sbatch?: string[];
  readonly clusterJobs?: number;
}

interface Manner {
  readonly wait?: boolean;
  readonly json?: boolean;
  readonly tell: (text: string) => void;
}

/** With the growing pauses, some minutes without an answer. */
const MAX_FAILED_LOOKS = 7;

function titleOf({ id, cluster, delivery }: JobRecord): string {
  return `Job ${id}${delivery ? `, ${delivery.name},` : ''} on ${cluster.name}`;
}

function describe({ stage, fraction, parts }: ClusterProgress): string {
  return parts
    ? `${stage}, ${Math.floor(100 * fraction)}% saved. Parts: ${describeParts(parts)}.`
    : `${stage}.`;
}

/** Gives whether the job has left the cluster. */
async function dismiss(job: ClusterJob): Promise<boolean> {
  const obstacle = await job.dismiss();
  if (!obstacle) return true;
  const { id, cluster } = job.record;
  console.error(
    wrap(
      `The job ${id} and its copy of the data are still on ${cluster.name}. ${obstacle} The next "subspace collect" tries again to remove them.`,
    ),
  );
  return false;
}

async function finish(
  job: ClusterJob,
  jobs: JobRunner,
  delivery: Delivery,
  finished: Finished,
): Promise<void> {
  try {
    // Until the result is safe, a failure leaves the job to be collected again.
    await deliver(await job.outcome(jobs, finished), delivery, () => job.abandon());
    job.abandon();
    if (delivery.project) console.error(wrap(`The result is in ${delivery.project.path}.`));
    const notice = job.roundingNotice(finished);
    if (notice) console.error(wrap(`Note: ${notice}`));
  } finally {
    if (!job.record.delivery) await dismiss(job);
  }
}

export async function collectJob(
  job: ClusterJob,
  jobs: JobRunner,
  { wait, json, tell }: Manner,
): Promise<void> {
  const { id, delivery } = job.record;
  const title = titleOf(job.record);
  let told = '';
  for (; ; await job.rest()) {
    const seen = await job.look();
    if ('taken' in seen || !delivery) {
      return tell(
        wrap(`${title} is being collected by another Subspace, or has been collected or cancelled there.`),
      );
    }
    if ('finished' in seen) return finish(job, jobs, json ? { ...delivery, json } : delivery, seen.finished);
    if (!('progress' in seen)) {
      await dismiss(job);
      throw 'gone' in seen ? new InputError(seen.gone) : errorOf(seen.failed);
    }
    const { progress, unreachable } = seen;
    if (progress.stopped) {
      throw new InputError(
        `${title} has stopped. ${progress.trouble} What has finished is kept. "subspace collect ${id} --retry" goes on from there, and takes --sbatch and --cluster-jobs; --cancel removes the job.`,
      );
    }
    if (unreachable && (!wait || job.failures >= MAX_FAILED_LOOKS)) {
      throw new InputError(
        `${progress.trouble} This does not end the job. Try "subspace collect ${id}" later.`,
      );
    }
    const line = unreachable
      ? `${progress.trouble} ${STILL_TRYING}`
      : sentences(`${wait ? `Job ${id}` : title}: ${describe(progress)}`, progress.trouble);
    if (line !== told) tell(wrap((told = line)));
    if (!wait) return;
  }
}

function chosenRecords(all: readonly JobRecord[], wanted: string | undefined): readonly JobRecord[] {
  if (wanted === undefined) return all;
  const found = all.filter(
    ({ id, delivery }) => id === wanted || delivery?.project?.path === resolve(wanted),
  );
  if (found.length > 0) return found;
  if (wanted.endsWith('.subspace')) {
    throw new InputError(`No job from this computer is waiting to go into ${wanted}.`);
  }
  throw unknownName(
    `This computer knows of no job "${wanted}"; it may have been collected already`,
    wanted,
    all.map(({ id }) => id),
  );
}

function checkFlags(
  wanted: string | undefined,
  { wait, cancel, retry, sbatch, clusterJobs }: CollectFlags,
): void {
  if (cancel && (wait || retry)) {
    throw new InputError('--cancel cannot go with --wait or --retry. Give one of them.');
  }
  if (!retry && (sbatch || clusterJobs)) {
    throw new InputError('--sbatch and --cluster-jobs apply to a new try. Add --retry.');
  }
  if (wanted === undefined && (cancel || retry)) {
    throw new InputError(
      `--${cancel ? 'cancel' : 'retry'} needs a job or a project. "subspace collect" names the jobs.`,
    );
  }
}

async function attend(job: ClusterJob, jobs: JobRunner, flags: CollectFlags): Promise<void> {
  const { delivery } = job.record;
  const title = titleOf(job.record);
  // Where the result is JSON, nothing else goes to standard output.
  const tell = flags.json || delivery?.json ? console.error : console.log;
  if (!delivery || flags.cancel) {
    if (await dismiss(job)) tell(wrap(`${title} has been ${delivery ? 'cancelled and ' : ''}removed.`));
    else process.exitCode = 1;
    return;
  }
  if (flags.retry) {
    const { sbatch, clusterJobs } = flags;
    await job.retry({
      ...(sbatch && { sbatch: sbatch.map(sbatchOption) }),
      ...(clusterJobs && { jobs: clusterJobs }),
    });
  }
  await collectJob(job, jobs, { wait: flags.wait, json: flags.json, tell });
}

export async function collect(wanted: string | undefined, flags: CollectFlags): Promise<void> {
  checkFlags(wanted, flags);
  const records = new Records(defaultHome());
  const chosen = chosenRecords(records.all(), wanted).filter(
    ({ id, delivery }) => delivery ?? records.claim(id),
  );
  if (chosen.length === 0) {
    return console.log('No job that this computer has sent is waiting to be collected.');
  }
  const jobs = new JobRunner(1);
  onTermination(() => jobs.close());
  for (const record of chosen) {
    // One job's fault does not keep the others from being collected.
    await attend(new ClusterJob(records, record), jobs, flags).catch((error: unknown) => {
      const message = explain(error);
      const named =
        chosen.length > 1 && !message.includes(record.id) ? `Job ${record.id}: ${message}` : message;
      console.error(`subspace: ${named}`);
      process.exitCode = 1;
    });
    records.release(record.id);
  }
  jobs.close();
}
