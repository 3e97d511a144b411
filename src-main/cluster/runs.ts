// The application's jobs on clusters: it sends them, and hands each to its project, also after a restart.
import { existsSync } from 'node:fs';
import type { Cluster, Estimate } from '../../src-shared/cluster.ts';
import { InputError, unknownName } from '../../src-shared/errors.ts';
import { type JobTypes, onStore } from '../../src-shared/jobs.ts';
import { datasetsOf, inputsOf, type ProjectSpec } from '../../src-shared/spec.ts';
import type { JobControls, JobRunner } from '../jobs/runner.ts';
import type { OpenProject } from '../project/open-project.ts';
import { ClusterJob } from './cluster-job.ts';
import { tryHere } from './estimate.ts';
import { FollowedJob } from './followed-job.ts';
import { type JobRecord, Records } from './records.ts';
import { checkedCluster, savedClusters } from './settings.ts';

const TIDY_EVERY_MS = 5 * 60_000;

function fitOf({ file }: OpenProject, spec: ProjectSpec): JobTypes['fit']['input'] {
  const resumed = spec.resume === undefined ? undefined : file.model(spec.resume);
  return { spec: onStore(spec, file.path), views: true, resumed };
}

export class ClusterRuns {
  readonly records: Records;
  readonly #home: string;
  readonly #jobs: JobRunner;
  readonly #timer: NodeJS.Timeout;

  constructor(home: string, jobs: JobRunner) {
    this.records = new Records(home);
    this.#home = home;
    this.#jobs = jobs;
    this.#timer = setInterval(() => this.#tidy(TIDY_EVERY_MS), TIDY_EVERY_MS).unref();
    this.#tidy(0);
  }

  /** Tries again to remove the jobs that were collected or cancelled while their cluster could not be reached. */
  #tidy(leastAgeMs: number): void {
    for (const record of this.records.all()) {
      // A younger one may be the trial of a check that this process is making.
      const isOld = Date.now() - Date.parse(record.sent) >= leastAgeMs;
      if (!record.delivery && isOld && this.records.claim(record.id)) this.#dismiss(record);
    }
  }

  #dismiss(record: JobRecord): void {
    new ClusterJob(this.records, record).dismiss().catch(() => {});
  }

  #named(name: string): Cluster {
    const clusters = savedClusters(this.#home);
    const cluster = clusters.find((saved) => saved.name === name);
    if (cluster) return checkedCluster(cluster);
    throw unknownName(
      `This computer has no cluster called "${name}"`,
      name,
      clusters.map((saved) => saved.name),
    );
  }

  async estimate(project: OpenProject, id: number, controls: JobControls): Promise<Estimate> {
    const tried = await tryHere(
      this.#jobs,
      { ...fitOf(project, project.file.analysis(id).spec), views: false },
      controls,
    );
    return 'long' in tried ? tried : { took: tried.outcome.result.seconds };
  }

  /** A run on this computer goes on until the cluster has accepted the job. */
  async send(project: OpenProject, id: number, clusterName: string, controls: JobControls): Promise<void> {
    project.requireRunnable(id);
    const { file } = project;
    const { name, spec } = file.analysis(id);
    const delivery = {
      name,
      method: spec.method,
      data: datasetsOf(spec, file.datasets()).map((dataset) => dataset.name),
      project: { path: file.path, spec, datasets: [], analysis: id },
    };
    const order = { cluster: this.#named(clusterName), fit: fitOf(project, spec), delivery };
    const job = await ClusterJob.send(this.records, this.#jobs, order, controls);
    try {
      await project.access.writable();
      file.analysis(id);
      project.run(id, new FollowedJob(job, spec, this.#jobs));
    } catch (error) {
      await job.dismiss();
      throw error;
    }
  }

  /** With the cluster's settings as they now are, if it still has that name. */
  async retry(project: OpenProject, id: number): Promise<void> {
    const followed = project.runOf(id)?.remote;
    if (!(followed instanceof FollowedJob)) {
      throw new InputError('That analysis is not running on a cluster.');
    }
    const saved = savedClusters(this.#home).find(({ name }) => name === followed.place);
    const { jobs, sbatch } = saved ? checkedCluster(saved) : followed.job.record.cluster;
    await followed.job.retry({ jobs, sbatch });
  }

  /**
   * Follows the jobs that were sent from this project. They are known by this computer's records alone. A project that
   * has been moved is recognised by its data and by the analysis that it has as running.
   */
  pickUp(project: OpenProject): void {
    const { file } = project;
    for (const record of this.records.all().toReversed()) {
      const target = record.delivery?.project;
      if (target?.analysis === undefined) continue;
      const analysis = file.analyses().find(({ id }) => id === target.analysis);
      const held = file.datasets().map(({ id }) => id);
      if (!analysis || !inputsOf(target.spec).every(({ dataset }) => held.includes(dataset))) continue;
      if (target.path !== file.path && (existsSync(target.path) || analysis.status !== 'running')) continue;
      const superseded =
        project.runOf(analysis.id) ||
        (analysis.status !== 'running' && (analysis.fitted?.finished ?? '') > record.sent);
      try {
        if (!superseded) {
          project.run(
            analysis.id,
            new FollowedJob(new ClusterJob(this.records, record), target.spec, this.#jobs),
          );
        } else if (target.path === file.path) this.#dismiss(record);
      } catch (error) {
        // A project that cannot be written still opens, and its job waits for another time.
        if (!(error instanceof InputError)) throw error;
      }
    }
  }

  /** The project at `path` is being deleted. */
  cancelAllOf(path: string): void {
    for (const record of this.records.all()) {
      if (record.delivery?.project?.path === path) this.#dismiss(record);
    }
  }

  close(): void {
    clearInterval(this.#timer);
  }
}
