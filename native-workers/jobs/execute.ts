import { InputError, messageOf } from '../../src-shared/errors.ts';
import type { FitOutcome, Job, JobTypes } from '../../src-shared/jobs.ts';
import { unpack } from '../../src-shared/packed.ts';
import type { Report } from '../data/data-file.ts';
import { prepare } from '../data/prepare/prepare.ts';
import { previewFile } from '../data/preview.ts';
import { readDataFile } from '../data/read-file.ts';
import { loadSources } from '../data/sources.ts';
import { NumericalError } from '../linalg/errors.ts';
import type { RunHooks } from '../resample/run.ts';
import { checkSpec, runFit, type SavedModel } from './fit.ts';

async function fit(
  { spec, views, resumed }: JobTypes['fit']['input'],
  hooks: RunHooks,
  report: Report,
): Promise<FitOutcome> {
  checkSpec(spec);
  const loaded = await loadSources(spec, report);
  const standardizes = Object.values(loaded.inputs).find(({ dataset }) =>
    dataset.columns.some(({ standardize }) => standardize),
  );
  if (resumed && standardizes) {
    throw new InputError(
      `The recipe of ${standardizes.dataset.name} standardises by its own rows, which a fit that is trained further cannot follow. Remove that step.`,
    );
  }
  return runFit(loaded, views, { ...hooks, resumed: resumed && (unpack(resumed) as SavedModel).model });
}

export async function executeJob(job: Job, hooks: RunHooks): Promise<unknown> {
  const report: Report = (fraction) => hooks.progress?.('Reading the data', fraction);
  report(0);
  if (job.kind === 'fit') return fit(job.input, hooks, report);
  if (job.kind === 'preview') return previewFile(job.input, report);

  const { exploreDataset, loadDataset, stageDataset } = await import('../data/store.ts');
  if (job.kind === 'explore') return exploreDataset(job.input.store, job.input.dataset, job.input.question);
  if (job.kind === 'import') {
    const dataset = await readDataFile(job.input, report);
    hooks.progress?.('Storing the data', 1);
    return stageDataset(dataset, job.input.store);
  }
  const { source, preparation, name, store } = job.input;
  const prepared = prepare(loadDataset(source.store, source.dataset), preparation);
  if (!prepared.prepared)
    throw new InputError('There is nothing to prepare. Change a variable or add a step.');
  return stageDataset({ ...prepared, name }, store, source.dataset);
}

export function describeFailure(error: unknown): { message: string; expected: boolean; stack?: string } {
  const message = messageOf(error);
  if (error instanceof InputError) return { message, expected: true };
  if (error instanceof NumericalError) {
    const advice =
      'Look for variables that are nearly constant, nearly dependent or on extremely different scales.';
    return { message: `The fit failed because ${message}. ${advice}`, expected: true };
  }
  if (error instanceof RangeError && /allocation failed|typed array length|memory/i.test(message)) {
    return { message: 'There is not enough memory for this. Use fewer variables or rows.', expected: true };
  }
  return { message, expected: false, stack: error instanceof Error ? error.stack : undefined };
}
