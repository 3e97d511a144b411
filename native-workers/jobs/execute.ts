import { InputError, messageOf } from '../../src-shared/errors.ts';
import type { Job } from '../../src-shared/jobs.ts';
import { unpack } from '../../src-shared/packed.ts';
import { previewOf, readDataFile } from '../data/read-file.ts';
import { loadSources } from '../data/sources.ts';
import { NumericalError } from '../linalg/errors.ts';
import type { RunHooks } from '../resample/run.ts';
import { checkSpec, runFit, type SavedModel } from './fit.ts';

export async function executeJob(job: Job, hooks: RunHooks): Promise<unknown> {
  hooks.progress?.('Reading the data', 0);
  switch (job.kind) {
    case 'fit':
      checkSpec(job.input.spec);
      return runFit(await loadSources(job.input.spec), job.input.views, {
        ...hooks,
        resumed: job.input.resumed && (unpack(job.input.resumed) as SavedModel).model,
      });
    case 'preview':
      return previewOf(readDataFile(job.input));
    case 'import': {
      const { stageDataset } = await import('../data/store.ts');
      return stageDataset(readDataFile(job.input), job.input.store);
    }
  }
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
