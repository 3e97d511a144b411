import { range } from '../linalg/vector.ts';
import type { Random } from './random.ts';

export interface FoldPlan {
  readonly rows: number;
  /** As many folds as rows is leave-one-out. */
  readonly folds: number;
  readonly repeats: number;
  /** A class for each row; every fold then gets its share of each class. */
  readonly strata?: ArrayLike<number>;
}

/** Row numbers, each list in ascending order. */
export interface Fold {
  readonly train: number[];
  readonly test: number[];
}

/** For each repeat, the fold in which each row is held out. Sizes differ by one at most. */
export function assignFolds({ rows, folds, repeats, strata }: FoldPlan, random: Random): Int32Array[] {
  if (folds === rows) return [Int32Array.from(range(0, rows))];
  return range(0, repeats).map((repeat) => {
    const order = random.split(repeat).permutation(rows);
    if (strata) order.sort((a, b) => strata[a] - strata[b]);
    const assignment = new Int32Array(rows);
    order.forEach((row, position) => (assignment[row] = position % folds));
    return assignment;
  });
}

export function foldAt(assignment: Int32Array, fold: number): Fold {
  const train: number[] = [];
  const test: number[] = [];
  for (let row = 0; row < assignment.length; row++) (assignment[row] === fold ? test : train).push(row);
  return { train, test };
}

/** Fold number `index`, counted through all the repeats. */
export function nthFold(assignments: readonly Int32Array[], folds: number, index: number): Fold {
  return foldAt(assignments[Math.floor(index / folds)], index % folds);
}

export function smallestTrainingSize({ rows, folds }: FoldPlan): number {
  return rows - Math.ceil(rows / folds);
}
