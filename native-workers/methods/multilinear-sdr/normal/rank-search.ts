// The fits at the candidate ranks, as tasks where the data are large.
import { InputError } from '../../../../src-shared/errors.ts';
import { counted } from '../../../../src-shared/wording.ts';
import { NumericalError } from '../../../linalg/errors.ts';
import { sizeOf } from '../../../linalg/tensor.ts';
import { defineTask, type Run } from '../../../resample/run.ts';
import type { ArrayProblem } from '../frame/problem.ts';
import {
  type Dims,
  rankBounds,
  type RankChoice,
  type RankSpace,
  type RankTrial,
  rankWaves,
} from '../frame/ranks.ts';
import { fitNormal, type NormalFit, type NormalModel } from './ascent.ts';
import { withoutOtherRows } from './fold-start.ts';
import { type NormalMoments, normalMoments } from './moments.ts';

export type NormalSettings = Omit<NormalModel, 'dims'>;

function requireEnoughRows(
  { n, p, rank }: NormalMoments,
  structures: readonly string[],
  { modes }: ArrayProblem,
): void {
  const needs = p.map(
    (length, k) => 1 + rank + (structures[k] === 'full' ? Math.ceil(length ** 2 / sizeOf(p)) : 1),
  );
  const k = needs.findIndex((needed) => n < needed);
  if (k < 0) return;
  throw new InputError(
    `The covariance along "${modes[k].name}" needs at least ${counted(needs[k], 'row')}, but the data have ${n}. Set "shrinkage" to 0.1, use "prescreen", or choose a simpler "structure".`,
  );
}

interface Wave {
  readonly problem: Parameters<typeof normalMoments>[0];
  readonly functions: Parameters<typeof normalMoments>[1];
  readonly settings: Omit<NormalSettings, 'moments'>;
  readonly trials: readonly RankTrial<NormalFit>[];
}

/** Null where a covariance became singular. */
const rankTask = defineTask('gmlm-normal/ranks', ({ problem, functions, settings, trials }: Wave, index) => {
  const { ranks, larger } = trials[index];
  try {
    return fitNormal({ ...settings, moments: normalMoments(problem, functions), dims: ranks }, larger);
  } catch (error) {
    if (error instanceof NumericalError) return null;
    throw error;
  }
});

/** A task takes the moments anew, which is worth it from this many numbers in x and this many for each row. */
const SPREAD_SIZE = 2 ** 18;
const SPREAD_CELLS = 2 ** 11;

/** The moment estimator has no likelihood to compare, so its ranks come from the MLE. */
export async function fitAtBestRanks(
  problem: ArrayProblem,
  functions: Wave['functions'],
  { moments, ...given }: NormalSettings,
  space: RankSpace,
  asked: Dims,
  run: Run,
): Promise<RankChoice<NormalFit>> {
  const { X, center, shape } = problem;
  // The mean can have local maxima, so a fold finds it from its own rows alone.
  const start = problem.start && { precisions: withoutOtherRows(problem, problem.start) };
  const progress = (sweeps: number): void => run.progress('Fitting', sweeps / (sweeps + 10));
  const isSpread = !problem.resample && X.data.length >= SPREAD_SIZE && X.cols >= SPREAD_CELLS;

  async function fitWave(settings: Wave['settings'], trials: Wave['trials']): Promise<NormalFit[]> {
    if (!isSpread || trials.length < 2) {
      return trials.map(({ ranks, larger }) =>
        fitNormal({ ...settings, moments, dims: ranks }, larger ?? start, progress),
      );
    }
    const wave = { problem: { X, center, shape }, functions, settings, trials };
    const fits = await run.map('Fitting the dimensions', rankTask, wave, trials.length);
    if (fits.every((fit) => fit !== null)) return fits;
    throw new NumericalError("a mode's covariance is singular");
  }

  async function search(estimator: NormalModel['estimator'], dims: Dims): Promise<RankChoice<NormalFit>> {
    if (estimator === 'mle' && given.shrinkage === 0) requireEnoughRows(moments, given.structures, problem);
    const waves = rankWaves<NormalFit>(space, dims, run);
    let step = waves.next();
    while (!step.done) step = waves.next(await fitWave({ ...given, estimator }, step.value));
    return step.value;
  }

  const [least, most] = rankBounds(space, asked);
  if (given.estimator === 'mle' || String(least) === String(most)) return search(given.estimator, asked);
  const { dims, criterion } = await search('mle', asked);
  return { ...(await search('moment', dims)), criterion };
}
