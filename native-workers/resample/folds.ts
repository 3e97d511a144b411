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

/** The rows of each stratum in their given order, from the lowest stratum up. Only the strata are sorted. */
function byStratum(rows: readonly number[], strata: ArrayLike<number>): number[][] {
  const groups = Map.groupBy(rows, (row) => strata[row]);
  return [...groups].sort(([a], [b]) => a - b).map(([, members]) => members);
}

/** For each repeat, the fold in which each row is held out. Sizes differ by one at most. */
export function assignFolds({ rows, folds, repeats, strata }: FoldPlan, random: Random): Int32Array[] {
  if (folds === rows) return [Int32Array.from(range(0, rows))];
  return range(0, repeats).map((repeat) => {
    const order = random.split(repeat).permutation(rows);
    const groups = strata ? byStratum(order, strata) : [order];
    const assignment = new Int32Array(rows);
    let position = 0;
    for (const group of groups) {
      for (const row of group) assignment[row] = position++ % folds;
    }
    return assignment;
  });
}

export function foldAt(assignment: Int32Array, fold: number): Fold {
  // A list that grows by pushing leaves several times its size as garbage, which is slow to collect once it is large.
  const test: number[] = [];
  const train = new Array<number>(assignment.length).fill(0);
  for (let row = 0; row < assignment.length; row++) {
    if (assignment[row] === fold) test.push(row);
    else train[row - test.length] = row;
  }
  train.length -= test.length;
  return { train, test };
}

/** Fold number `index`, counted through all the repeats. */
export function nthFold(assignments: readonly Int32Array[], folds: number, index: number): Fold {
  return foldAt(assignments[Math.floor(index / folds)], index % folds);
}

export function smallestTrainingSize({ rows, folds }: FoldPlan): number {
  return rows - Math.ceil(rows / folds);
}
