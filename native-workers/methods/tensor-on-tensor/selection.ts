// Rank and λ, by cross-validation or by DIC.
import { planFolds } from '../../definition/common-options.ts';
import { atLimit } from '../../definition/warnings.ts';
import { scaleColumns, shiftRows, subtract } from '../../linalg/elementwise.ts';
import { about, storedRows } from '../../linalg/implicit-rows.ts';
import { sumOfSquares } from '../../linalg/matrices.ts';
import { type Matrix, selectRows } from '../../linalg/matrix.ts';
import { multiply } from '../../linalg/multiply.ts';
import { lowestBy, range, reciprocals, sum } from '../../linalg/vector.ts';
import { cutFolds, defineFolds, foldSummary } from '../../resample/cross-validation.ts';
import { smallestTrainingSize } from '../../resample/folds.ts';
import { defineTask, type Run } from '../../resample/run.ts';
import { applyCp, type Cp, randomCp } from './cp.ts';
import {
  axisMoments,
  closedForm,
  descend,
  needsAlternation,
  optimize,
  type Rank,
  ridgeOnAxes,
  ROUGH_TOLERANCE,
  withRandomComponents,
} from './optimize.ts';
import type { TensorOptions } from './options.ts';
import {
  type Arrays,
  gramSpectrumOf,
  largestRank,
  needsRidge,
  type Problem,
  problemOf,
  roughly,
} from './problem.ts';
import { sampleChain } from './sampler.ts';

/** In units of s, from large to small. */
const LAMBDA_GRID = [10, 3, 1, 0.3, 0.1, 0.03, 0.01, 0.001];
/** Tried in turn, while the largest so far wins. */
const LAMBDA_EXTENSIONS = [
  [100, 30],
  [1000, 300],
  [10_000, 3000],
];
const DEFAULT_MAX_RANK = 20;
const FOLD_SWEEPS = 100;
const DIC_SAMPLES = 1000;

/** `error` is the mean squared error of a held-out cell, after any scaling. */
export interface Candidate {
  readonly rank: Rank;
  readonly lambda: number;
  readonly error?: number;
  readonly se?: number;
  readonly dic?: number;
  readonly pD?: number;
}

/** Scores one rank at each λ, from large to small. */
type Scorer = (rank: Rank, lambdas: readonly number[]) => Promise<Candidate[]>;

export const criterionOf = ({ error, dic }: Candidate): number => error ?? dic ?? NaN;

interface FoldPath {
  readonly data: Arrays;
  readonly options: TensorOptions;
  readonly rank: Rank;
  readonly lambdas: readonly number[];
  /** Each fold's own last fit at the largest λ; never the fit to all rows, which has seen the held-out ones. */
  readonly starts: readonly (Cp | null)[];
}

/** Predicts the centred rows `newX` at each λ in turn. Ridge regression needs their scores on the axes of x only once. */
function ridgePath(problem: Problem, newX: Matrix): (lambda: number) => Matrix {
  const [scores, moments] = [multiply(newX, gramSpectrumOf(problem).vectors), axisMoments(problem)];
  return (lambda) => multiply(scores, ridgeOnAxes(problem, moments, lambda));
}

const inFolds = defineFolds('tensor-on-tensor/fold', (path: FoldPath, { train, test, index }, { random }) => {
  const { data, options, rank } = path;
  const problem = problemOf(data, options, train);
  const newX = storedRows(about({ X: data.X, rows: test }, problem.xMeans));
  const newY = scaleColumns(
    shiftRows(selectRows(data.Y, test), problem.yMeans, -1),
    reciprocals(problem.yScales),
  );
  const fits: Cp[] = [];
  function limitedRank(lambda: number): Matrix {
    if (!needsAlternation(problem, rank)) return applyCp(closedForm(problem, rank, lambda).cp, newX);
    const earlier = path.starts[index] ?? randomCp(problem.xShape, problem.yShape, 0, random);
    const start = withRandomComponents(problem, fits.at(-1) ?? earlier, rank, random);
    // A path from a large λ is its own tempering.
    const temper = path.lambdas.length === 1 ? options.temper : 0;
    const descent = { lambda, temper, tolerance: ROUGH_TOLERANCE, maxIterations: FOLD_SWEEPS };
    const { cp } = descend(roughly(problem), start, descent, random);
    fits.push(cp);
    return applyCp(cp, newX);
  }
  const predict =
    rank === 'full' && problem.total > 0 && problem.unit > 0 ? ridgePath(problem, newX) : limitedRank;
  const errors = path.lambdas.map(
    (whole) => sumOfSquares(subtract(newY, predict((whole * train.length) / data.X.rows))) / newY.cols,
  );
  return { errors, rows: test.length, first: fits[0] ?? null };
});

function byCrossValidation(data: Arrays, options: TensorOptions, run: Run): Scorer {
  const folds = cutFolds(planFolds(data.X.rows, options, run), run);
  const { plan, assignments } = folds;
  let [starts, reached]: [(Cp | null)[], Rank] = [[], 0];
  return async (rank, lambdas) => {
    const path = { data, options, rank, lambdas, starts };
    const parts = await inFolds(run, path, folds, { stage: `Cross-validating rank ${rank}` });
    if (rank !== reached) [starts, reached] = [parts.map(({ first }) => first), rank];
    const byFold = parts.map(({ errors, rows }) => errors.map((error) => error / rows));
    const { errors: se } = foldSummary(byFold, plan.folds);
    return lambdas.map((lambda, j) => {
      const error = sum(parts.map(({ errors }) => errors[j])) / (plan.rows * assignments.length);
      return { rank, lambda, error, se: se[j] };
    });
  };
}

const dicTask = defineTask(
  'tensor-on-tensor/dic',
  async (
    shared: { problem: Problem; options: TensorOptions; rank: Rank; lambdas: readonly number[] },
    index,
    run,
  ): Promise<Candidate> => {
    const { problem, options, rank } = shared;
    const lambda = shared.lambdas[index];
    const mode = await optimize(problem, { ...options, rank, lambda, tolerance: ROUGH_TOLERANCE }, run);
    const { dic, pD } = sampleChain(
      problem,
      mode,
      { ...options, lambda, samples: options.samples || DIC_SAMPLES },
      run,
    );
    return { rank, lambda, dic, pD };
  },
);

export interface Chosen {
  readonly rank: Rank;
  readonly lambda: number;
  readonly selection?: Candidate[];
  /** Cross-validation of the fit with no rank limit, for comparison alone. */
  readonly fullRank?: Candidate[];
}

/** The first wins a tie, so lists run from small ranks to large, and from large λ to small. */
const bestOf = (candidates: readonly Candidate[]): Candidate => lowestBy(candidates, criterionOf);

export async function chooseRankAndLambda(
  data: Arrays,
  problem: Problem,
  options: TensorOptions,
  run: Run,
): Promise<Chosen> {
  const cap = largestRank(problem);
  const given = typeof options.rank === 'number' ? Math.min(options.rank, cap) : options.rank;
  if (given !== 'auto' && options.lambda !== 'auto') return { rank: given, lambda: options.lambda };
  if (problem.total === 0 || problem.unit === 0) {
    return { rank: 0, lambda: options.lambda === 'auto' ? 0 : options.lambda };
  }
  const crossValidated = options.select === 'cv';
  const score: Scorer = crossValidated
    ? byCrossValidation(data, options, run)
    : (rank, lambdas) =>
        run.map(`Sampling rank ${rank}`, dicTask, { problem, options, rank, lambdas }, lambdas.length);
  const rows = crossValidated ? smallestTrainingSize(planFolds(data.X.rows, options, run)) : data.X.rows;
  const inUnits = (multiples: readonly number[]): number[] =>
    multiples.map((multiple) => multiple * problem.unit);

  async function scoreRank(rank: Rank): Promise<Candidate[]> {
    if (options.lambda !== 'auto') return score(rank, [options.lambda]);
    if (rank === 0) return score(rank, inUnits(LAMBDA_GRID.slice(0, 1)));
    let row = await score(rank, inUnits(needsRidge(problem, rank, rows) ? LAMBDA_GRID : [...LAMBDA_GRID, 0]));
    for (const larger of LAMBDA_EXTENSIONS) {
      if (bestOf(row) === row[0]) row = [...(await score(rank, inUnits(larger))), ...row];
    }
    return row;
  }

  const limit = Math.min(options.maxRank === 'auto' ? DEFAULT_MAX_RANK : options.maxRank, cap);
  const selection: Candidate[] = [];
  let failures = 0;
  for (const rank of given === 'auto' ? range(0, limit + 1) : [given]) {
    selection.push(...(await scoreRank(rank)));
    failures = bestOf(selection).rank === rank ? 0 : failures + 1;
    if (failures === 2) break;
  }
  const { rank, lambda } = bestOf(selection);
  if (given === 'auto' && rank === limit && limit < cap) run.warn(atLimit(rank, 'rank', 'maxRank'));
  return {
    rank,
    lambda,
    selection,
    fullRank: crossValidated && given !== 'full' ? await scoreRank('full') : undefined,
  };
}
