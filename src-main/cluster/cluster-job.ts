// One analysis on a cluster, from sending it to removing its folder. It needs this computer only at those two ends.
import { randomBytes } from 'node:crypto';
import { copyFile } from 'node:fs/promises';
import { setTimeout as delay } from 'node:timers/promises';
import type { Cluster, ClusterProgress } from '../../src-shared/cluster.ts';
import { InputError, messageOf } from '../../src-shared/errors.ts';
import type { FitOutcome, JobTypes } from '../../src-shared/jobs.ts';
import { sentences } from '../../src-shared/wording.ts';
import { tidyAway } from '../files.ts';
import { VERSION } from '../installation.ts';
import { Cancelled } from '../jobs/pool.ts';
import type { JobControls, JobRunner } from '../jobs/runner.ts';
import { arithmeticOf, roundingNotice } from './arithmetic.ts';
import { ClusterError } from './link.ts';
import type { Failure, Finished, Resources } from './messages.ts';
import type { Delivery, JobRecord, Records } from './records.ts';
import { isGone, RemoteFolder } from './remote-folder.ts';

/** Seconds until the next look: a fifth of the time so far, from 2 s to a minute, and up to 5 minutes after failures. */
export function pollDelay(secondsSoFar: number, failures: number): number {
  const usual = Math.min(Math.max(secondsSoFar / 5, 2), 60);
  return Math.min(usual * 2 ** failures, 300);
}

export function newJobId(): string {
  return randomBytes(4).toString('hex');
}

/** What one look at a job shows. The outcome of a finished one has been fetched. */
export type Sighting =
  | { readonly progress: ClusterProgress; readonly unreachable?: boolean }
  | { readonly finished: Finished }
  | { readonly failed: Failure }
  /** The sentence says why its folder is not there. */
  | { readonly gone: string }
  /** Another Subspace on this computer has collected or cancelled it. */
  | { readonly taken: true };

/** While nothing is known of a job. */
export const LOOKING: ClusterProgress = { stage: 'Looking for the job', fraction: 0 };

export const STILL_TRYING = 'This does not end the job, and Subspace will try again.';

export function errorOf({ message, expected }: Failure): Error {
  return expected ? new InputError(message) : new Error(message);
}

export class ClusterJob {
  readonly #records: Records;
  readonly #remote: RemoteFolder;
  #record: JobRecord;
  #fraction = 0;
  #failures = 0;
  #watchedSince = performance.now();
  #waking = new AbortController();

  constructor(records: Records, record: JobRecord) {
    this.#records = records;
    this.#record = record;
    this.#remote = new RemoteFolder(record.cluster, record.id);
  }

  /** When this fails, nothing stays on the cluster, or else a record does by which it will be removed. */
  static async send(
    records: Records,
    jobs: JobRunner,
    order: { cluster: Cluster; fit: JobTypes['fit']['input']; delivery: Delivery },
    { signal, onProgress }: JobControls = {},
  ): Promise<ClusterJob> {
    const { cluster, fit, delivery } = order;
    const path = jobs.scratch.newPath();
    try {
      await jobs.run('pack-fit', { fit, path }, { signal, onProgress });
      const [id, arithmetic] = [newJobId(), await arithmeticOf(jobs)];
      const job = new ClusterJob(records, {
        id,
        version: VERSION,
        sent: new Date().toISOString(),
        cluster,
        arithmetic,
      });
      try {
        await job.#remember(delivery);
        const stage = `Copying to ${cluster.name}`;
        await job.#remote.send({ path, method: fit.spec.method }, signal, (fraction) =>
          onProgress?.({ stage, fraction }),
        );
      } catch (error) {
        const mayHaveArrived = error instanceof Cancelled || (error instanceof ClusterError && error.dropped);
        if (!mayHaveArrived) records.remove(id);
        const obstacle = mayHaveArrived && (await job.dismiss());
        if (!mayHaveArrived || error instanceof Cancelled) throw error;
        const remains = obstacle && 'Whatever had arrived will be removed when the cluster can be reached.';
        throw new ClusterError(sentences(messageOf(error), remains, 'Send the job again.'));
      } finally {
        records.release(id);
      }
      return job;
    } finally {
      tidyAway(path);
    }
  }

  get record(): JobRecord {
    return this.#record;
  }

  /** The looks that have failed since the last one that did not. */
  get failures(): number {
    return this.#failures;
  }

  #update(change: Partial<JobRecord>): void {
    this.#record = { ...this.#record, ...change };
    this.#records.write(this.#record);
  }

  /** Before anything is sent, so that a crash cannot leave a job of which this computer does not know. */
  async #remember(delivery: Delivery): Promise<void> {
    const { project } = delivery;
    const given = project?.datasets ?? [];
    const datasets = given.map(({ id }, k) => ({ id, store: this.#file(`dataset-${k + 1}`) }));
    this.#update({ delivery: { ...delivery, project: project && { ...project, datasets } } });
    this.#records.claim(this.#record.id);
    for (const [k, { store }] of given.entries()) await copyFile(store, datasets[k].store);
  }

  #file(name: string): string {
    return this.#records.file(this.#record.id, name);
  }

  get #isWanted(): boolean {
    return this.#records.read(this.#record.id)?.delivery !== undefined;
  }

  /** The project that waits for the result now lies at `path`. */
  redirect(path: string): void {
    const { delivery } = this.#record;
    if (!delivery?.project || delivery.project.path === path || !this.#isWanted) return;
    this.#update({ delivery: { ...delivery, project: { ...delivery.project, path } } });
  }

  /** Why this version may not collect the job. Any version may cancel it. */
  get mismatch(): string | undefined {
    const { version } = this.#record;
    if (version === VERSION) return undefined;
    return `The job was sent by Subspace ${version}, and this is ${VERSION}. Collect it with that version, or cancel it and run the analysis again.`;
  }

  async look(signal?: AbortSignal): Promise<Sighting> {
    if (this.mismatch) throw new InputError(this.mismatch);
    if (!this.#isWanted) return { taken: true };
    try {
      const status = await this.#remote.status(signal);
      if ('progress' in status) this.#fraction = status.progress.fraction;
      else if (!this.#records.claim(this.#record.id) || !this.#isWanted) return { taken: true };
      if ('finished' in status) {
        await this.#remote.fetch(this.#file('outcome'), status.finished.sha256, signal);
      }
      this.#failures = 0;
      return status;
    } catch (error) {
      if (!(error instanceof ClusterError)) throw error;
      if (!this.#isWanted) return { taken: true };
      if (isGone(error)) {
        const isBeingSent = !this.#records.claim(this.#record.id);
        return isBeingSent ? { progress: { stage: 'Being copied', fraction: 0 } } : { gone: error.message };
      }
      this.#failures++;
      return {
        progress: { ...LOOKING, fraction: this.#fraction, trouble: error.message },
        unreachable: true,
      };
    }
  }

  /** Waits until the next look is due. */
  async rest(signal?: AbortSignal): Promise<void> {
    const seconds = pollDelay((performance.now() - this.#watchedSince) / 1000, this.#failures);
    const ending = AbortSignal.any([this.#waking.signal, ...(signal ? [signal] : [])]);
    await delay(1000 * seconds, undefined, { signal: ending }).catch(() => {});
    this.#waking = new AbortController();
    if (signal?.aborted) throw new Cancelled();
  }

  /** Has the next look come at once. */
  wake(): void {
    this.#watchedSince = performance.now();
    this.#waking.abort();
  }

  /** Submits a stopped job again, which goes on from the parts that have finished. */
  async retry(change: Partial<Resources> = {}): Promise<void> {
    if (this.mismatch) throw new InputError(this.mismatch);
    const cluster = {
      ...this.#record.cluster,
      ...change,
      sbatch: [...(change.sbatch ?? this.#record.cluster.sbatch)],
    };
    await this.#remote.retry({ jobs: cluster.jobs, sbatch: cluster.sbatch });
    this.#update({ cluster });
    this.wake();
  }

  /** Reads the outcome that `look` has fetched. It is null where `controls` have it spilled. */
  outcome(jobs: JobRunner, { seconds, node }: Finished, controls?: JobControls): Promise<FitOutcome> {
    return jobs.run('unpack-outcome', { path: this.#file('outcome'), seconds, node }, controls);
  }

  roundingNotice({ arithmetics }: Finished): string | undefined {
    return roundingNotice(this.#record.cluster.name, this.#record.arithmetic, arithmetics);
  }

  /** The result is no longer waited for. */
  abandon(): void {
    if (!this.#records.read(this.#record.id)) return;
    const stores = this.#record.delivery?.project?.datasets.map(({ store }) => store) ?? [];
    this.#update({ delivery: undefined });
    [this.#file('outcome'), ...stores].forEach(tidyAway);
  }

  /** Cancels the job and removes its folder. Where that fails, it gives the reason, and the record stays for another try. */
  async dismiss(): Promise<string | undefined> {
    this.abandon();
    try {
      await this.#remote.remove();
    } catch (error) {
      if (error instanceof ClusterError) return error.message;
      throw error;
    }
    this.#records.remove(this.#record.id);
    return undefined;
  }
}
