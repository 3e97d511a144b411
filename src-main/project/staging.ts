import { basename } from 'node:path';
import type { DatasetSummary } from '../../src-shared/dataset.ts';
import { type FileSource, fileSourceOf, type JobSpec } from '../../src-shared/jobs.ts';
import { type FileSpec, inputsOf, mapInputs, type ProjectSpec, sourceKey } from '../../src-shared/spec.ts';
import type { JobControls, JobRunner } from '../jobs/runner.ts';

/** A file that a worker has read into a scratch store, ready to be copied into a project. */
export interface Staged {
  readonly store: string;
  readonly summary: DatasetSummary;
}

export async function stageFile(
  jobs: JobRunner,
  source: FileSource,
  controls?: JobControls,
): Promise<Staged> {
  const store = jobs.scratch.newPath();
  return { store, summary: await jobs.run('import', { ...source, store }, controls) };
}

/** Imports each file of a spec once, and restates the spec on the datasets: for a project, and for a fit before it joins one. */
export async function stageSpec(
  jobs: JobRunner,
  spec: FileSpec,
): Promise<{ staged: Staged[]; inProject: ProjectSpec; inScratch: JobSpec }> {
  const staged: Record<string, Staged> = {};
  const byContent: Record<string, Staged> = {};
  for (const input of inputsOf(spec)) {
    const one = (staged[sourceKey(input)] ??= await stageFile(
      jobs,
      fileSourceOf(input, basename(input.file)),
    ));
    byContent[one.summary.id] ??= one;
  }
  const inProject = mapInputs(spec, (input) => ({
    dataset: staged[sourceKey(input)].summary.id,
    columns: input.columns,
  }));
  const inScratch = mapInputs(inProject, (input) => ({ ...input, store: byContent[input.dataset].store }));
  return { staged: Object.values(byContent), inProject, inScratch };
}
