import { existsSync } from 'node:fs';
import { extname, resolve } from 'node:path';
import { withoutAliases } from '../../../src-shared/catalogue.ts';
import { InputError } from '../../../src-shared/errors.ts';
import { type FileSpec, inputsOf } from '../../../src-shared/spec.ts';
import type { Delivery } from '../../cluster/records.ts';
import { methodInfo } from '../../installation.ts';
import { defaultWorkerCount } from '../../jobs/pool.ts';
import { JobRunner } from '../../jobs/runner.ts';
import { stageSpec } from '../../project/staging.ts';
import type { ClusterFlags } from './cluster-flags.ts';
import { deliver, needsViews } from './delivery.ts';
import { requireFolderOf } from './outputs.ts';
import { progressBar } from './progress-bar.ts';
import { onTermination } from './signals.ts';
import { comparisonSpec, type SpecFlags, specFromFlags } from './spec-from-flags.ts';

export interface FitFlags extends SpecFlags, ClusterFlags {
  readonly json?: boolean;
  readonly project?: string;
  readonly name?: string;
  readonly resume?: string;
  readonly report?: string;
  readonly csv?: string;
  readonly workers?: number;
}

function checkOutputs({ project, report }: FitFlags): void {
  if (project) requireFolderOf(project);
  if (!report) return;
  requireFolderOf(report);
  if (extname(report).toLowerCase() !== '.pdf') {
    throw new InputError(`--report is ${report}. Give a name that ends in .pdf.`);
  }
}

/** Refuses a file that is not a project before the fit, and finds the analysis to continue from, by name or id. */
async function inspectProject(
  path: string | undefined,
  resume?: string | number,
): Promise<{ id: number; model: Uint8Array } | undefined> {
  if (resume === undefined && !(path && existsSync(path))) return undefined;
  if (!path) {
    throw new InputError('Further training needs the project that holds the fit. Name it with --project.');
  }
  const project = (await import('../../project/project-file.ts')).ProjectFile.open(path);
  try {
    if (resume === undefined) return undefined;
    const { id } = (await import('./projects.ts')).findAnalysis(project, resume);
    return { id, model: project.model(id) };
  } finally {
    project.close();
  }
}

async function runSpec(given: FileSpec, flags: FitFlags): Promise<void> {
  const { cluster: address, clusterDir, clusterNode, clusterJobs, sbatch, detach } = flags;
  const cluster = [address, clusterDir, clusterNode, clusterJobs, sbatch, detach].some(
    (flag) => flag !== undefined,
  )
    ? (await import('./cluster-flags.ts')).clusterFromFlags(flags)
    : undefined;
  const earlier = await inspectProject(flags.project, flags.resume ?? given.resume);
  const method = methodInfo(given.method);
  const spec = { ...given, options: withoutAliases(method.options, given.options), resume: earlier?.id };
  checkOutputs(flags);

  const jobs = new JobRunner(flags.workers ?? defaultWorkerCount());
  const bar = progressBar();
  const finish = (): void => {
    bar.clear();
    jobs.close();
  };
  onTermination(finish);
  try {
    // A job on a cluster may be collected from another folder.
    const place = (path: string): string => (cluster ? resolve(path) : path);
    const staging = flags.project
      ? { path: place(flags.project), ...(await stageSpec(jobs, spec)) }
      : undefined;
    const delivery: Delivery = {
      name: flags.name ?? method.title,
      method: method.id,
      data: inputsOf(spec).map(({ file }) => file),
      json: flags.json,
      report: flags.report && place(flags.report),
      csv: flags.csv && place(flags.csv),
      project: staging && {
        path: staging.path,
        spec: staging.inProject,
        datasets: staging.staged.map(({ store, summary }) => ({ id: summary.id, store })),
      },
    };
    const fit = { spec: staging?.inScratch ?? spec, views: needsViews(delivery), resumed: earlier?.model };
    if (cluster) {
      return await (await import('./cluster.ts')).fitOnCluster(jobs, { cluster, fit, delivery }, bar, detach);
    }
    const outcome = await jobs.run('fit', fit, { onProgress: bar.update });
    bar.clear();
    await deliver(outcome, delivery);
  } finally {
    finish();
  }
}

export function fit(specPath: string | undefined, flags: FitFlags): Promise<void> {
  return runSpec(specFromFlags(specPath, flags), flags);
}

export function compare(specPath: string, flags: FitFlags): Promise<void> {
  return runSpec(comparisonSpec(specPath, flags), flags);
}
