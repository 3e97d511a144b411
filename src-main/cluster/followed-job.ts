import type { ClusterProgress } from '../../src-shared/cluster.ts';
import { InputError } from '../../src-shared/errors.ts';
import type { FitOutcome } from '../../src-shared/jobs.ts';
import type { ProjectSpec } from '../../src-shared/spec.ts';
import type { JobControls, JobRunner } from '../jobs/runner.ts';
import type { RemoteFit } from '../project/analysis-run.ts';
import { type ClusterJob, errorOf, LOOKING, type Sighting, STILL_TRYING } from './cluster-job.ts';

/** A job on a cluster, as an open project follows it. It waits through every trouble, until the user cancels. */
export class FollowedJob implements RemoteFit {
  readonly job: ClusterJob;
  readonly spec: ProjectSpec;
  readonly place: string;
  readonly #jobs: JobRunner;
  #rounding?: string;

  constructor(job: ClusterJob, spec: ProjectSpec, jobs: JobRunner) {
    this.job = job;
    this.spec = spec;
    this.place = job.record.cluster.name;
    this.#jobs = jobs;
  }

  async outcome(
    controls: JobControls,
    report: (progress: ClusterProgress) => void,
  ): Promise<FitOutcome | null | undefined> {
    const { job } = this;
    report(LOOKING);
    for (; ; await job.rest(controls.signal)) {
      const { mismatch } = job;
      const seen: Sighting = mismatch
        ? { progress: { stage: 'Left', fraction: 0, trouble: mismatch } }
        : await job.look(controls.signal);
      if ('taken' in seen) return undefined;
      if ('progress' in seen) {
        const { progress, unreachable } = seen;
        report(unreachable ? { ...progress, trouble: `${progress.trouble} ${STILL_TRYING}` } : progress);
      } else if ('finished' in seen) {
        this.#rounding = job.roundingNotice(seen.finished);
        return job.outcome(this.#jobs, seen.finished, controls);
      } else {
        await job.dismiss();
        throw 'gone' in seen ? new InputError(seen.gone) : errorOf(seen.failed);
      }
    }
  }

  async dismiss(): Promise<string | undefined> {
    const obstacle = await this.job.dismiss();
    if (!obstacle) return this.#rounding;
    return `The job and its copy of the data are still on ${this.place}. ${obstacle} Subspace tries again to remove them every few minutes while it is open.`;
  }

  redirect(path: string): void {
    this.job.redirect(path);
  }
}
