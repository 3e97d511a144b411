// A step is a job that takes the analysis as far as it can: it gathers the last array, runs the fit on to the next long
// batch, and submits that as an array with another step to follow. So nothing waits on the cluster, and nothing here
// needs the computer that sent the job.
import { setTimeout as delay } from 'node:timers/promises';
import { counted, formatCount, sentences } from '../../../src-shared/wording.ts';
import type { JobFolder, State } from './folder.ts';
import { BatchOutcomes } from './outcomes.ts';
import { cutInto, gapsIn, lengthOf } from './ranges.ts';
import { replay } from './replay.ts';
import { Slurm, SlurmError } from './slurm.ts';
import { failureOf } from './workers.ts';

/** Of a step, and of a batch's missing tasks: the first try and three more. */
export const MAX_ATTEMPTS = 4;
/** The waits for a controller that does not answer. */
const PATIENCE_SECONDS = [10, 30, 60, 120, 240];

async function patiently<Value>(command: () => Value): Promise<Value> {
  for (const seconds of PATIENCE_SECONDS) {
    try {
      return command();
    } catch (error) {
      if (!(error instanceof SlurmError && error.temporary)) throw error;
      await delay(1000 * seconds);
    }
  }
  return command();
}

/** What the logs whose names start so tell of an early end, with the remedy if they show one. */
export function diagnosis(folder: JobFolder, logs: string): string {
  const words = folder.lastWords(logs);
  if (!words) return `The logs in ${folder.file('logs')} give no reason.`;
  if (/TIME LIMIT/.test(words)) {
    return 'The time limit was reached. Ask for more with the sbatch option --time.';
  }
  if (/oom.kill|out of memory/i.test(words)) {
    return 'Memory ran out. Ask for more with the sbatch option --mem.';
  }
  return `The log ends with “${words}”.`;
}

/** Submits what is missing of a batch, and gives the arrays' ids; none if the job stops here. */
async function submitMissing(folder: JobFolder, slurm: Slurm, state: State, turn: number): Promise<string[]> {
  const batch = state.batches[turn];
  const missing = gapsIn([0, batch.count], new BatchOutcomes(folder, turn).ranges());
  if (batch.attempts >= MAX_ATTEMPTS) {
    const tasks = missing.reduce((sum, range) => sum + lengthOf(range), 0);
    state.stopped = sentences(
      `After ${batch.attempts} attempts, the stage “${batch.stage}” still lacks ${formatCount(tasks)} of its ${counted(batch.count, 'task')}.`,
      diagnosis(folder, `part-${turn}-${batch.rounds.length - 1}-`),
    );
    return [];
  }
  const parts = cutInto(missing, folder.manifest().jobs ?? batch.width);
  const round = batch.rounds.push(parts) - 1;
  batch.attempts++;
  batch.submitted = false;
  // The parts read their ranges from the state.
  folder.save(state);
  const arrays: string[] = [];
  for (let first = 0; first < parts.length; first += state.arrayLimit) {
    const size = Math.min(state.arrayLimit, parts.length - first);
    arrays.push(await patiently(() => slurm.submitArray(state, turn, round, first, size)));
  }
  batch.submitted = true;
  return arrays;
}

/** Gives the arrays that the next step must wait for; none if the job has ended or stopped. */
async function advance(folder: JobFolder, slurm: Slurm, state: State): Promise<string[]> {
  const open = (): number => state.batches.findIndex(({ complete }) => !complete);
  if (open() >= 0) {
    const batch = state.batches[open()];
    const { missing, failure } = new BatchOutcomes(folder, open()).gather(batch.count);
    state.failed = failure;
    if (failure) return [];
    if (missing.length > 0) return submitMissing(folder, slurm, state, open());
    batch.complete = true;
    folder.save(state);
  }
  try {
    state.finished = await replay(folder, state);
  } catch (error) {
    state.failed = failureOf(error);
    if (!state.failed) throw error;
  }
  return state.finished || state.failed ? [] : submitMissing(folder, slurm, state, open());
}

export async function runStep(folder: JobFolder): Promise<void> {
  const state = folder.state();
  if (state.finished || state.failed || state.stopped) return;
  if (state.unfinishedSteps >= MAX_ATTEMPTS) {
    const stopped = `The job that fits and gathers ended early ${MAX_ATTEMPTS} times. ${diagnosis(folder, 'step')}`;
    return folder.save({ ...state, stopped });
  }
  state.began ??= Date.now();
  state.unfinishedSteps++;
  folder.save(state);

  const slurm = new Slurm(folder);
  let next: string | undefined;
  let arrays: string[] = [];
  try {
    const queue = (await patiently(() => slurm.queue())).filter((job) => job.state !== 'COMPLETING');
    // Submitted first, the next step takes over if this one is killed.
    next = queue.find(({ isPart, state }) => !isPart && state === 'PENDING')?.id;
    next ??= await patiently(() => slurm.submitStep(state));
    // A dependency can count as met while parts still run.
    arrays = [...new Set(queue.filter(({ isPart }) => isPart).map(({ id }) => id))];
    if (arrays.length === 0) arrays = await advance(folder, slurm, state);
  } catch (error) {
    // The next step can start only when the controller is back.
    if (!(error instanceof SlurmError) || (error.temporary && next)) throw error;
    state.stopped = error.message;
  }
  folder.save({ ...state, unfinishedSteps: 0 });
  // If either command fails, the next step starts early, and sees for itself.
  if (next && arrays.length > 0) slurm.postpone(next, arrays);
  else if (next) slurm.cancel(next);
}
