// Runs the fit from its start. Batches that are done are read from the folder, so a fit is taken up where it was left,
// for the price of repeating the work between its batches. That work is seeded, and asks for the same batches each time.
import { createHash } from 'node:crypto';
import { createReadStream, readFileSync } from 'node:fs';
import type { Pace } from '../../../src-shared/cluster.ts';
import { InputError } from '../../../src-shared/errors.ts';
import type { SpreadRequest } from '../../../src-shared/jobs.ts';
import { LONG_SECONDS, LongBatch, unlessLong } from '../../jobs/pace.ts';
import type { JobControls } from '../../jobs/runner.ts';
import { arithmeticOf } from '../arithmetic.ts';
import type { Finished } from '../messages.ts';
import { type BatchState, type JobFolder, type State, writeAtomically } from './folder.ts';
import { BatchOutcomes, Checkpoints } from './outcomes.ts';
import { workersFor } from './workers.ts';

/** Few clusters refuse a user this many jobs. */
export const DEFAULT_WIDTH = 100;

/** Parts of about half a minute, since shorter ones would be mostly overhead. */
export function widthFor({ seconds, atLeast }: Pace): number {
  return atLeast ? DEFAULT_WIDTH : Math.min(Math.ceil(seconds / LONG_SECONDS), DEFAULT_WIDTH);
}

/** Ends the fit at a batch that needs an array. */
class Unfinished extends Error {}

async function sha256Of(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path)) hash.update(chunk as Buffer);
  return hash.digest('hex');
}

/** Gives undefined when it has come to a batch of `state` that is not complete. */
export async function replay(folder: JobFolder, state: State): Promise<Finished | undefined> {
  const { method, jobs: fixedWidth } = folder.manifest();
  const jobs = workersFor(folder);
  const arithmetics = new Set<string>();
  let own = '';
  let turn = 0;

  function enter({ stage, count, payload }: SpreadRequest, outcomes: BatchOutcomes): BatchState {
    writeAtomically(outcomes.payload, 'bytes' in payload ? payload.bytes : readFileSync(payload.path));
    const batch = {
      stage,
      count,
      width: DEFAULT_WIDTH,
      rounds: [],
      submitted: false,
      attempts: 0,
      complete: false,
    };
    state.batches.push(batch);
    return batch;
  }

  const spread: JobControls['spread'] = async (request, here) => {
    if (request.count === 0) return [];
    const outcomes = new BatchOutcomes(folder, turn);
    const known = state.batches[turn++] as BatchState | undefined;
    if (known) {
      if (known.stage !== request.stage || known.count !== request.count) {
        throw new InputError(
          'The fit took another course when it was taken up on another node. Choose nodes of one kind, with the sbatch option --constraint or --partition.',
        );
      }
      const gathered = outcomes.gather(known.count);
      known.complete = gathered.missing.length === 0;
      if (!known.complete) throw new Unfinished();
      for (const arithmetic of gathered.arithmetics) arithmetics.add(arithmetic);
      return gathered.results;
    }
    if (fixedWidth !== undefined) {
      enter(request, outcomes);
      throw new Unfinished();
    }
    const checkpoints = new Checkpoints(outcomes, 0, own);
    try {
      const results = await unlessLong(request, jobs.workers, (onFinished) =>
        here({
          onResults(start, part) {
            checkpoints.add(start, part);
            onFinished(part.length);
          },
        }),
      ).finally(() => checkpoints.save());
      enter(request, outcomes).complete = true;
      folder.save(state);
      return results;
    } catch (error) {
      if (!(error instanceof LongBatch)) throw error;
      enter(request, outcomes).width = widthFor(error.pace);
      throw new Unfinished();
    }
  };

  try {
    arithmetics.add((own = await arithmeticOf(jobs)));
    const outcome = folder.file('outcome');
    if (method) await jobs.run('packed-fit', { method, path: folder.file('input'), outcome }, { spread });
    return {
      sha256: method ? await sha256Of(outcome) : '',
      seconds: (Date.now() - (state.began ?? Date.now())) / 1000,
      node: process.versions.node,
      arithmetics: [...arithmetics],
    };
  } catch (error) {
    if (error instanceof Unfinished) return undefined;
    throw error;
  } finally {
    jobs.close();
  }
}
