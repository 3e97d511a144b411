import type { FitOutcome, JobSpec } from '../../src-shared/jobs.ts';
import type { Outcome } from '../../src-shared/project.ts';
import type { Result } from '../../src-shared/result.ts';
import type { Dashboard } from '../../src-shared/views.ts';
import { VERSION } from '../installation.ts';
import type { JobControls, JobRunner } from './runner.ts';

export interface FinishedRun {
  readonly result: Result;
  readonly dashboard: Dashboard;
  readonly model: Uint8Array;
  /** The version of Node, where a cluster's computed it. */
  readonly node?: string;
}

export function outcomeOf({ result, dashboard, node = process.versions.node }: FinishedRun): Outcome {
  return {
    result,
    dashboard,
    versions: { subspace: VERSION, node },
    finished: new Date().toISOString(),
  };
}

export function finishedRun({ result, presentation, node }: FitOutcome): FinishedRun {
  if (!presentation) throw new Error('The worker returned no views');
  return { result, ...presentation, node };
}

/** A fit with its views and its model, as a project stores it. */
export async function fitWithViews(
  jobs: JobRunner,
  spec: JobSpec,
  controls?: JobControls,
  resumed?: Uint8Array,
): Promise<FinishedRun> {
  return finishedRun(await jobs.run('fit', { spec, views: true, resumed }, controls));
}
