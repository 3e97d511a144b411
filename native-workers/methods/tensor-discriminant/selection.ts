// The dimensions of DATE.
import { dimensionLimits, gridBetween, type PerMode, warnOfLimits } from '../../definition/cells.ts';
import type { FoldOptions } from '../../definition/common-options.ts';
import { subtract } from '../../linalg/elementwise.ts';
import { type Matrix, selectRows, zeros } from '../../linalg/matrix.ts';
import { multiply } from '../../linalg/multiply.ts';
import { asRows, asStack, multiplyModes, sizeOf } from '../../linalg/tensor.ts';
import { lowestBy, sum } from '../../linalg/vector.ts';
import {
  chooseBySequentialBic,
  criteriaAt,
  DirectBases,
  type Effort,
  type Estimate,
  fitEnvelope,
  searchDimensions,
} from '../../models/tensor-envelope/index.ts';
import { defineCrossValidation, foldSummary } from '../../resample/cross-validation.ts';
import { Random, type StreamKey } from '../../resample/random.ts';
import { defineTask, type Run } from '../../resample/run.ts';
import { bestClasses, errorRate } from '../../stats/classes.ts';
import type { Separable } from '../../stats/separable.ts';
import {
  estimate,
  type EstimatorSettings,
  reduce,
  type Reduction,
  whiteningProjections,
} from './estimators.ts';
import { classifierOf, logPosteriors, ruleFor, type RuleSettings } from './rule.ts';
import { splitRows } from './splits.ts';
import { type Labelled, Training } from './training.ts';

export interface DiscriminantSettings extends EstimatorSettings, RuleSettings, FoldOptions {
  readonly u: PerMode;
  readonly select: 'cv' | '1d-bic' | 'bic';
  readonly maxU: PerMode;
}

/** Turns the entries of each array of `shape` in `values` into sums over the leading block that they close. */
function cumulateInPlace(values: Float64Array, shape: readonly number[], width: number): void {
  shape.forEach((length, m) => {
    const stride = sizeOf(shape.slice(m + 1)) * width;
    for (let start = 0; start < values.length; start += length * stride) {
      for (let at = start + stride; at < start + length * stride; at++) values[at] += values[at - stride];
    }
  });
}

/** The scores (n × (K − 1)) at any dimensions within a nested reduction, from one projection of the data. */
export function nestedScores(training: Training, reduction: Reduction): (u: readonly number[]) => Matrix {
  const { X, Z, shape } = training.data;
  const projections = whiteningProjections(reduction);
  const coreOf = (A: Matrix): Matrix => asRows(multiplyModes(asStack(A, shape), projections));
  const cores = subtract(coreOf(X), multiply(Z, coreOf(training.alpha)));
  const differences = coreOf(training.differences());
  const [n, size, width] = [X.rows, cores.cols, differences.rows];
  const all = zeros(size, n * width).data;
  for (let cell = 0, at = 0; cell < size; cell++) {
    for (let i = 0; i < n; i++) {
      for (let k = 0; k < width; k++) {
        all[at++] = cores.data[i * size + cell] * differences.data[k * size + cell];
      }
    }
  }
  const lengths = projections.map(({ rows }) => rows);
  cumulateInPlace(all, lengths, n * width);
  return (u) => {
    const cell = lengths.reduce((offset, length, m) => offset * length + Math.min(u[m], length) - 1, 0);
    return { rows: n, cols: width, data: all.subarray(cell * n * width, (cell + 1) * n * width) };
  };
}

interface Grid {
  readonly data: Labelled;
  readonly settings: DiscriminantSettings;
  readonly limits: readonly number[];
  readonly candidates: readonly number[][];
  readonly start?: Separable;
}

/** Gives error rates, not counts, since the standard error is over folds. */
const crossValidate = defineCrossValidation('date', (grid: Grid, { train, test }, { random }) => {
  const { data, limits, candidates } = grid;
  const settings = { ...grid.settings, algorithm: '1d' } as const;
  const training = new Training(data, train, grid.start);
  const scoresAt = nestedScores(training, reduce(training, settings, limits, random, true));
  const truth = test.map((i) => data.codes[i]);
  const newZ = selectRows(data.Z, test);
  return Float64Array.from(candidates, (u) => {
    const scores = u.every((value, m) => value <= limits[m])
      ? scoresAt(u)
      : classifierOf(training, estimate(training, settings, u, random).coefficients, settings).scores;
    const rule = ruleFor(training, scores, settings);
    return errorRate(truth, bestClasses(logPosteriors(rule, selectRows(scores, test), newZ)));
  });
});

export interface Candidate {
  readonly u: readonly number[];
  readonly error?: number;
  readonly se?: number;
  readonly logLik?: number;
  readonly aic?: number;
  readonly bic?: number;
}

export interface Chosen {
  readonly u: readonly number[];
  readonly selection?: Candidate[];
  readonly sequentialBic?: Float64Array[];
  readonly folds?: number;
}

/** The smallest model within one standard error of the best. */
export function withinOneError<T extends { u: readonly number[]; error: number; se: number }>(
  candidates: readonly T[],
): T {
  const best = lowestBy(candidates, ({ error }) => error);
  return candidates
    .filter(({ error }) => error <= best.error + best.se + 1e-12)
    .sort((a, b) => sizeOf(a.u) - sizeOf(b.u) || sum(a.u) - sum(b.u) || a.error - b.error)[0];
}

async function byCrossValidation(
  training: Training,
  settings: DiscriminantSettings,
  limits: number[],
  run: Run,
): Promise<Chosen> {
  const { data } = training;
  const plan = splitRows(data, training.rows, settings, run);
  const candidates = gridBetween(
    limits.map(() => 1),
    limits,
  );
  if (String(limits) !== String(data.shape)) candidates.push([...data.shape]);
  const fitted = settings.estimator === 'DATE-L' ? training.separable(settings.ridge, run.random) : undefined;
  const grid = { data, limits, candidates, start: fitted?.full };
  const ridge = fitted?.ridge ?? settings.ridge;
  const { foldLosses } = await crossValidate(run, { ...grid, settings: { ...settings, ridge } }, plan);
  const { means, errors } = foldSummary(foldLosses, plan.folds);
  const selection = candidates.map((u, j) => ({ u, error: means[j], se: errors[j] }));
  const { u } = withinOneError(selection);
  if (String(u) !== String(data.shape)) warnOfLimits(u, limits, limits, data.shape, run);
  return { u, selection, folds: plan.folds };
}

interface Dimensions extends Pick<EstimatorSettings, 'algorithm' | 'ridge'> {
  readonly data: Labelled;
  readonly rows: readonly number[];
  readonly full: Estimate;
  readonly candidates: readonly (readonly number[])[];
  readonly effort: Effort;
  /** The fit's own stream, so that a candidate is fitted as if its dimensions had been given. */
  readonly key: StreamKey;
}

/** The class means and the nested 1D bases serve every candidate, so a worker keeps them. */
const prepared = new WeakMap<Estimate, { training: Training; direct: DirectBases }>();

const dimensionTask = defineTask('date/dimensions', (shared: Dimensions, index) => {
  const { full, algorithm, effort } = shared;
  const training = prepared.get(full)?.training ?? new Training(shared.data, shared.rows);
  const likelihood = training.likelihood(shared.ridge);
  const direct = prepared.get(full)?.direct ?? new DirectBases(likelihood, full);
  prepared.set(full, { training, direct });
  const task = { likelihood, full, direct, algorithm, effort, random: new Random(shared.key) };
  return fitEnvelope(task, shared.candidates[index]).logLik;
});

async function byBic(
  training: Training,
  settings: DiscriminantSettings,
  limits: number[],
  run: Run,
): Promise<Chosen> {
  const { shape, classes } = training.data;
  const { likelihood, full, direct, ridge } = training.separable(settings.ridge, run.random);
  prepared.set(full, { training, direct });
  const known = {
    data: training.data,
    rows: training.rows,
    full,
    ridge,
    algorithm: settings.algorithm,
    key: run.random.key,
  };
  async function trials(candidates: (readonly number[])[], effort: Effort) {
    const logLiks = await run.map(
      'Comparing dimensions',
      dimensionTask,
      { ...known, candidates, effort },
      candidates.length,
    );
    return candidates.map((u, i) => {
      const { logLik, aic, bic } = criteriaAt(likelihood, logLiks[i], (classes - 1) * (1 + sizeOf(u)));
      return { u, criterion: bic, logLik, aic, bic };
    });
  }
  const searched = await searchDimensions({
    lowest: shape.map(() => 1),
    none: shape.map(() => 0),
    limits,
    ceilings: settings.maxU === 'auto' ? shape : limits,
    screen: (candidates) => trials(candidates, 'screen'),
    refit: (contenders) =>
      trials(
        contenders.map(({ u }) => u),
        'thorough',
      ),
  });
  warnOfLimits(searched.best.u, limits, searched.limits, shape, run);
  return {
    u: searched.best.u,
    selection: searched.trials.map(({ u, logLik, aic, bic }) => ({ u, logLik, aic, bic })),
  };
}

export async function chooseDimensions(
  training: Training,
  settings: DiscriminantSettings,
  run: Run,
): Promise<Chosen> {
  const { shape, classes } = training.data;
  if (!settings.estimator.startsWith('DATE')) return { u: shape };
  if (settings.u !== 'auto') return { u: settings.u };
  const limits = dimensionLimits(settings.maxU, shape);
  if (settings.select === 'cv' || settings.estimator === 'DATE-D') {
    return byCrossValidation(training, settings, limits, run);
  }
  if (settings.select === 'bic') return byBic(training, settings, limits, run);
  const { u, criteria } = chooseBySequentialBic(
    training.separable(settings.ridge, run.random).direct,
    limits,
    classes - 1,
  );
  warnOfLimits(u, limits, limits, shape, run);
  return { u, sequentialBic: criteria };
}
