// The envelope at the dimensions that the options give, or that a criterion chooses.
import { InputError } from '../../../src-shared/errors.ts';
import { dimensionLimits, requireDimensions, warnOfLimits } from '../../definition/cells.ts';
import { planFolds } from '../../definition/common-options.ts';
import { subtract } from '../../linalg/elementwise.ts';
import { hasIndependentColumns, sumOfSquares } from '../../linalg/matrices.ts';
import { selectRows } from '../../linalg/matrix.ts';
import { asStack, type Tensor } from '../../linalg/tensor.ts';
import { lowestBy, sum, vectorOf } from '../../linalg/vector.ts';
import {
  type Algorithm,
  type ArraySample,
  chooseBySequentialBic,
  criteriaAt,
  DirectBases,
  type EnvelopeTask,
  type Estimate,
  fitEnvelope,
  fitFromNeighbour,
  freeMean,
  leastSquaresByCell,
  type Likelihood,
  type MeanModel,
  polishBasis,
  searchDimensions,
  separableLikelihood,
  settle,
  type Trial,
} from '../../models/tensor-envelope/index.ts';
import { defineCrossValidation } from '../../resample/cross-validation.ts';
import { Random, type StreamKey } from '../../resample/random.ts';
import { defineTask, type Run } from '../../resample/run.ts';
import type { SelectionRow } from '../../stats/criteria.ts';
import { bilinearMean } from './bilinear-mean.ts';
import { meanResponses, withIntercept } from './coefficients.ts';
import type { EnvelopeOptions } from './options.ts';

export const meanModel = (sample: ArraySample): MeanModel =>
  sample.structure === 'free' ? freeMean(sample) : bilinearMean(sample);

interface Candidates {
  readonly sample: ArraySample;
  readonly algorithm: Algorithm;
  readonly candidates: number[][];
}

/** The nested 1D bases depend on the full fit alone, so a worker keeps them from one candidate to the next. */
const directBases = new WeakMap<Estimate, DirectBases>();

function screening(
  likelihood: Likelihood,
  full: Estimate,
  algorithm: Algorithm,
  { random }: Run,
): EnvelopeTask {
  const direct = directBases.get(full) ?? new DirectBases(likelihood, full);
  directBases.set(full, direct);
  return { likelihood, full, direct, algorithm, effort: 'screen', random };
}

const screenTask = defineTask(
  'matrix-envelope/screen',
  ({ sample, algorithm, candidates, full }: Candidates & { full: Estimate }, index, run) =>
    fitEnvelope(screening(meanModel(sample), full, algorithm, run), candidates[index]),
);

interface Contenders extends Omit<Candidates, 'candidates'> {
  readonly full: Estimate;
  readonly contenders: readonly { readonly u: readonly number[]; readonly estimate?: Estimate }[];
  /** The fit's own stream, so that a contender is fitted as if its dimensions had been given. */
  readonly key: StreamKey;
}

const refitTask = defineTask(
  'matrix-envelope/refit',
  ({ sample, algorithm, full, contenders, key }: Contenders, index, run) => {
    const { u, estimate: screened } = contenders[index];
    const model = meanModel(sample);
    const fresh = fitEnvelope(
      { ...screening(model, full, algorithm, run), effort: 'thorough', random: new Random(key) },
      u,
    );
    const luckier = algorithm === 'ml' && screened && screened.logLik > fresh.logLik;
    return luckier ? settle(model, screened, polishBasis, 1e-6) : fresh;
  },
);

interface QuickCandidates {
  readonly full: Estimate;
  readonly effects: Tensor;
  readonly count: number;
  readonly candidates: number[][];
  /** The best fit so far, if there is one. */
  readonly leader?: Estimate;
}

const quickTask = defineTask(
  'matrix-envelope/quick-screen',
  ({ full, effects, count, candidates, leader }: QuickCandidates, index, run) => {
    const likelihood = separableLikelihood(full, effects, count);
    const u = candidates[index];
    return leader
      ? fitFromNeighbour(likelihood, leader, u)
      : fitEnvelope(screening(likelihood, full, 'ml', run), u);
  },
);

/** From this many multiplications in a sweep, the automatic search is the quick one. */
const LARGE_SWEEP = 2e8;

function isQuick(
  { structure, Y, shape }: ArraySample,
  { search, algorithm, select }: EnvelopeOptions,
): boolean {
  const applies = structure === 'free' && algorithm === 'ml' && (select === 'bic' || select === 'aic');
  if (search === 'quick' && !applies) {
    throw new InputError(
      'The option "search" is "quick", which needs the free mean, the "algorithm" ml, and BIC or AIC. Set it to "auto".',
    );
  }
  const isLarge = shape.length > 1 && Y.data.length * sum(shape) >= LARGE_SWEEP;
  return search === 'auto' ? applies && isLarge : search === 'quick';
}

const crossValidate = defineCrossValidation(
  'matrix-envelope',
  ({ sample, algorithm, candidates }: Candidates, { train, test }, run) => {
    const X = selectRows(sample.X, train);
    if (sample.structure === 'free' && !hasIndependentColumns(X)) {
      throw new InputError(
        'A predictor is constant or collinear in the training rows of a fold. Use more "folds", or set "select" to "bic".',
      );
    }
    const model = meanModel({ ...sample, X, Y: selectRows(sample.Y, train) });
    const task = screening(model, model.fitFull({ random: run.random, tolerance: 1e-5 }), algorithm, run);
    const newX = selectRows(sample.X, test);
    const newY = selectRows(sample.Y, test);
    return vectorOf(candidates.length, (index) => {
      const regression = withIntercept(model.coefficients(fitEnvelope(task, candidates[index])), model);
      return sumOfSquares(subtract(newY, meanResponses(regression, newX))) / newY.cols;
    });
  },
);

export interface Selected {
  readonly estimate: Estimate;
  readonly selection?: SelectionRow[];
  readonly search?: 'exact' | 'quick';
  /** For each mode, the 1D criterion at u = 1, 2, …. */
  readonly sequentialBic?: Float64Array[];
}

export async function selectEnvelope(
  sample: ArraySample,
  model: MeanModel,
  full: Estimate,
  options: EnvelopeOptions,
  run: Run,
): Promise<Selected> {
  const { shape } = sample;
  const { algorithm, select } = options;
  const task = { ...screening(model, full, algorithm, run), effort: 'thorough' } as const;
  // With concomitant predictors only the rows are reduced.
  const pinned = (u: readonly number[]): number[] =>
    sample.structure === 'concomitant' ? [u[0], shape[1]] : [...u];
  const none = pinned(shape.map(() => 0));

  if (options.u !== 'auto') {
    const u = options.u.length === 1 ? pinned(options.u) : options.u;
    requireDimensions(u, shape, 'y');
    if (String(pinned(u)) !== String(u)) {
      throw new InputError(
        `With concomitant predictors only the rows are reduced, so the option "u" must be ${u[0]} or [${u[0]}, ${shape[1]}].`,
      );
    }
    return { estimate: fitEnvelope(task, u.includes(0) ? none : u) };
  }

  const quick = isQuick(sample, options);
  const limits = pinned(dimensionLimits(options.maxU, shape));
  if (select === '1d-bic') {
    const { u, criteria } = chooseBySequentialBic(task.direct, limits, sample.X.cols);
    warnOfLimits(u, limits, limits, shape, run);
    return { estimate: fitEnvelope(task, u), sequentialBic: criteria };
  }

  type Tried = Trial & { row: SelectionRow; estimate?: Estimate };
  const trialOf = (u: readonly number[], estimate: Estimate): Tried => {
    const { logLik, aic, bic } = criteriaAt(model, estimate.logLik, model.slopeCount(u));
    return { u, criterion: select === 'aic' ? aic : bic, row: { u, logLik, aic, bic }, estimate };
  };
  const effects = quick ? asStack(leastSquaresByCell(sample).effects, shape) : null;
  let leader: Tried | undefined;
  async function screen(candidates: number[][]): Promise<Tried[]> {
    const shared = { sample, algorithm, candidates };
    if (select === 'cv') {
      const { meanLoss } = await crossValidate(run, shared, planFolds(model.count, options, run));
      return candidates.map((u, i) => ({ u, criterion: meanLoss[i], row: { u, cvError: meanLoss[i] } }));
    }
    if (effects) {
      const known = { full, effects, count: model.count, candidates, leader: leader?.estimate };
      const fits = await run.map('Comparing dimensions', quickTask, known, candidates.length);
      const trials = fits.map((estimate, i) => trialOf(candidates[i], estimate));
      const rivals = [...(leader ? [leader] : []), ...trials.filter(({ u }) => !u.includes(0))];
      leader = lowestBy(rivals, ({ criterion }) => criterion);
      return trials;
    }
    const estimates = await run.map(
      'Comparing dimensions',
      screenTask,
      { ...shared, full },
      candidates.length,
    );
    return estimates.map((estimate, i) => trialOf(candidates[i], estimate));
  }
  async function refit(contenders: Tried[]): Promise<Tried[]> {
    const [{ u, estimate: screened }] = contenders;
    if (effects && screened && !u.includes(0)) {
      const likelihood = separableLikelihood(full, effects, model.count);
      const searched = fitEnvelope({ ...task, likelihood, effort: 'wide' }, u);
      return [
        trialOf(u, settle(model, searched.logLik > screened.logLik ? searched : screened, polishBasis, 1e-6)),
      ];
    }
    const shared = { sample, algorithm, full, contenders, key: run.random.key };
    const estimates = await run.map('Refitting the best dimensions', refitTask, shared, contenders.length);
    return estimates.map((estimate, i) => trialOf(contenders[i].u, estimate));
  }

  const searched = await searchDimensions({
    lowest: pinned(shape.map(() => 1)),
    limits,
    none,
    screen,
    ceilings: options.maxU === 'auto' ? shape : limits,
    refit: select === 'cv' ? undefined : refit,
    contenders: quick ? 1 : undefined,
  });
  const { u, estimate = fitEnvelope(task, u) } = searched.best;
  warnOfLimits(u, limits, searched.limits, shape, run);
  return { estimate, selection: searched.trials.map(({ row }) => row), search: quick ? 'quick' : 'exact' };
}
