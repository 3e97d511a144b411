// One job of an array: it runs a range of tasks, and writes its own outcome.
import { arithmeticOf } from '../arithmetic.ts';
import type { JobFolder } from './folder.ts';
import { BatchOutcomes, Checkpoints } from './outcomes.ts';
import { gapsIn } from './ranges.ts';
import { failureOf, workersFor } from './workers.ts';

const CHECKPOINT_MS = 30_000;
/** After this many requeues by Slurm the part gives up, and so counts against its batch's rounds. */
const MAX_RESTARTS = 3;

export async function runPart(folder: JobFolder, batch: number, round: number, part: number): Promise<void> {
  if (Number(process.env.SLURM_RESTART_COUNT) > MAX_RESTARTS) {
    throw new Error(`Slurm requeued this part more than ${MAX_RESTARTS} times`);
  }
  const { stage, rounds } = folder.state().batches[batch];
  const outcomes = new BatchOutcomes(folder, batch);
  const jobs = workersFor(folder);
  let checkpoints: Checkpoints | undefined;
  const timer = setInterval(() => checkpoints?.save(), CHECKPOINT_MS);
  // Slurm sends this at the time limit, and before it cancels or requeues.
  process.once('SIGTERM', () => {
    checkpoints?.save();
    jobs.close();
    process.exit(1);
  });
  try {
    const arithmetic = await arithmeticOf(jobs);
    // A requeued part goes on from what it had saved.
    for (const [first, count] of gapsIn(rounds[round][part], outcomes.ranges())) {
      const own = (checkpoints = new Checkpoints(outcomes, first, arithmetic));
      const onResults = (start: number, results: unknown[]): void => own.add(start, results);
      await jobs.runTasks({ stage, count, payload: { path: outcomes.payload } }, { first, onResults });
      own.save();
    }
  } catch (error) {
    checkpoints?.save();
    const failure = failureOf(error);
    if (!failure) throw error;
    outcomes.fail(failure);
  } finally {
    clearInterval(timer);
    jobs.close();
  }
}
