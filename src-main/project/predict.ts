import { InputError } from '../../src-shared/errors.ts';
import type { JobSpec, Predictions } from '../../src-shared/jobs.ts';
import { methodInfo } from '../installation.ts';
import type { JobControls, JobRunner } from '../jobs/runner.ts';
import type { ProjectFile } from './project-file.ts';

/** What a prediction needs of an analysis' last finished fit. `bytes` is its model. */
export interface StoredFit {
  readonly method: string;
  readonly rows: number;
  readonly bytes: Uint8Array;
}

export function storedFit(project: ProjectFile, id: number): StoredFit {
  const { name } = project.analysis(id);
  const { method, data } = project.storedRun(id).overview().result;
  if (!methodInfo(method).predicts) {
    throw new InputError(`"${name}" does not predict. Choose the fit of a single method.`);
  }
  return { method, rows: data.rowsUsed, bytes: project.model(id) };
}

export function predictFrom(
  { method, rows, bytes }: StoredFit,
  inputs: JobSpec['inputs'],
  jobs: JobRunner,
  { filter, ...controls }: JobControls & { readonly filter?: boolean } = {},
): Promise<Predictions> {
  return jobs.run('predict', { method, rows, model: bytes, inputs, filter }, controls);
}
