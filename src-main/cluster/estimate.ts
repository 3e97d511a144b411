import type { Pace } from '../../src-shared/cluster.ts';
import type { FitOutcome, JobTypes } from '../../src-shared/jobs.ts';
import { LongBatch, unlessLong } from '../jobs/pace.ts';
import type { JobControls, JobRunner } from '../jobs/runner.ts';

/** Runs a fit on this computer, until it ends or one of its batches proves long enough for a cluster. */
export async function tryHere(
  jobs: JobRunner,
  fit: JobTypes['fit']['input'],
  controls: JobControls,
): Promise<{ outcome: FitOutcome } | { long: Pace }> {
  const spread: JobControls['spread'] = (batch, here) =>
    unlessLong(batch, jobs.workers, (onFinished) =>
      here({ onResults: (_start, results) => onFinished(results.length) }),
    );
  try {
    return { outcome: await jobs.run('fit', fit, { ...controls, spread }) };
  } catch (error) {
    if (error instanceof LongBatch) return { long: error.pace };
    throw error;
  }
}
