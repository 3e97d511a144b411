import { fromRows } from '../linalg/matrix.ts';
import { columnDeviations, columnMeans } from '../linalg/moments.ts';
import { addScaledInPlace, indexOfMin, range, zeroVector } from '../linalg/vector.ts';
import { assignFolds, type Fold, type FoldPlan, nthFold } from './folds.ts';
import { restandardized } from './restandardize.ts';
import { defineTask, type Run } from './run.ts';

/**
 * Fits on `fold.train`, centring and tuning included, and gives each candidate's loss summed over `fold.test`.
 * An input matrix that a recipe standardised arrives standardised by the training rows, so anything in `shared`
 * that was computed from it beforehand no longer matches it: see `isStandardized`.
 */
export type FoldLoss<Shared> = (shared: Shared, fold: Fold, run: Run) => Float64Array | Promise<Float64Array>;

export interface CrossValidated {
  /** For each candidate, the mean loss of a held-out row. */
  readonly meanLoss: Float64Array;
  /** For each fold of each repeat, what `FoldLoss` returned. */
  readonly foldLosses: Float64Array[];
}

export type CrossValidation<Shared> = (run: Run, shared: Shared, plan: FoldPlan) => Promise<CrossValidated>;

interface Splits<Shared> {
  readonly shared: Shared;
  readonly assignments: Int32Array[];
  readonly folds: number;
}

/** The splits depend on the seed and the plan alone, so all candidates, and all methods, meet the same folds. */
export function sharedFolds(plan: FoldPlan, run: Run): Int32Array[] {
  return assignFolds(plan, run.random.split('folds'));
}

/** For a fit that is quicker on up to `size` folds at once. Its inputs are not standardised afresh, so it must take no marked one. */
export function defineGroupedCrossValidation<Shared>(
  name: string,
  size: number,
  losses: (shared: Shared, folds: Fold[], run: Run) => Float64Array[] | Promise<Float64Array[]>,
): CrossValidation<Shared> {
  const task = defineTask(`${name}/fold`, ({ shared, assignments, folds }: Splits<Shared>, group, run) => {
    const indices = range(group * size, Math.min((group + 1) * size, assignments.length * folds));
    return losses(
      shared,
      indices.map((index) => nthFold(assignments, folds, index)),
      run,
    );
  });
  return async (run, shared, plan) => {
    const assignments = sharedFolds(plan, run);
    const splits = { shared, assignments, folds: plan.folds };
    const groups = Math.ceil((assignments.length * plan.folds) / size);
    const foldLosses = (await run.map('Cross-validating', task, splits, groups)).flat();
    const meanLoss = zeroVector(foldLosses[0].length);
    for (const losses of foldLosses) addScaledInPlace(meanLoss, 1 / (plan.rows * assignments.length), losses);
    return { meanLoss, foldLosses };
  };
}

export function defineCrossValidation<Shared>(name: string, loss: FoldLoss<Shared>): CrossValidation<Shared> {
  return defineGroupedCrossValidation(name, 1, async (shared: Shared, [fold], run) => [
    await loss(restandardized(shared, fold.train), fold, run),
  ]);
}

/** Each candidate's mean over the folds, and its standard error as the mean of `independent` of them. */
export function foldSummary(
  byFold: readonly ArrayLike<number>[],
  independent: number,
): { means: Float64Array; errors: Float64Array } {
  const losses = fromRows(byFold);
  return {
    means: columnMeans(losses),
    errors: columnDeviations(losses).map((deviation) => deviation / Math.sqrt(independent)),
  };
}

/** The first candidate whose loss is within one standard error of the least. List the simplest first. */
export function firstWithinOneError(losses: ArrayLike<number>, errors: ArrayLike<number>): number {
  const best = indexOfMin(losses);
  return Array.from(losses).findIndex((loss) => loss <= losses[best] + errors[best]);
}
