import { InputError } from '../../src-shared/errors.ts';
import type { JobSpec, Predictions } from '../../src-shared/jobs.ts';
import { methodInfo } from '../installation.ts';
import type { JobControls, JobRunner } from '../jobs/runner.ts';
import type { ProjectFile } from './project-file.ts';

/** Applies an analysis' last finished fit to new rows. `model` is its model, if that has been read already. */
export function predictFrom(
  project: ProjectFile,
  id: number,
  inputs: JobSpec['inputs'],
  jobs: JobRunner,
  {
    filter,
    model,
    ...controls
  }: JobControls & { readonly filter?: boolean; readonly model?: Uint8Array } = {},
): Promise<Predictions> {
  const { name } = project.analysis(id);
  const { method, data } = project.storedRun(id).overview().result;
  if (!methodInfo(method).predicts) {
    throw new InputError(`"${name}" does not predict. Choose the fit of a single method.`);
  }
  return jobs.run(
    'predict',
    { method, rows: data.rowsUsed, model: model ?? project.model(id), inputs, filter },
    controls,
  );
}
