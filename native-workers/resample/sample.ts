// What resampling must know of the rows, beyond the numbers that a method sees. It travels with the run, into every task.
import { InputError } from '../../src-shared/errors.ts';

export interface Sample {
  /** For each row, its group of rows that are not independent. Absent when the user named none. */
  readonly groups?: Int32Array;
  /** Inside a fold or a resample, `groups` are those of its own rows, and these are those of the rows it was cut from. */
  readonly outerGroups?: Int32Array;
  /** The responses are the same throughout each group, which decides how they are shuffled. */
  readonly constantWithinGroups?: boolean;
  /** What the recipe learnt from the fitted rows: only means and standard deviations, or more. */
  readonly learnt?: 'scales' | 'steps';
  /** A test on all columns, where the recipe chose some of them by the response and so spoilt the method's own. */
  readonly overall?: {
    readonly test: string;
    readonly statistic: number;
    readonly pValue: number;
    readonly respectsGroups?: boolean;
  };
}

/** The sample that the given rows make up. */
export function narrowed(sample: Sample, rows: readonly number[], total: number): Sample {
  const groups = groupsOf({ sample }, total);
  return groups
    ? { ...sample, groups: Int32Array.from(rows, (row) => groups[row]), outerGroups: groups }
    : sample;
}

export function hasGroups({ sample }: { readonly sample: Sample }): boolean {
  return sample.groups !== undefined;
}

/** The group of each of the `rows` rows that are about to be split; undefined without groups. */
export function groupsOf({ sample }: { readonly sample: Sample }, rows: number): Int32Array | undefined {
  if (!sample.groups) return undefined;
  const groups = [sample.groups, sample.outerGroups].find((candidate) => candidate?.length === rows);
  if (groups) return groups;
  throw new InputError(
    'With these options the method cannot keep the groups together. Change its options, or remove "groups" from "rows".',
  );
}

/** The positions that each group has in `groups`, from the lowest group up. */
export function membersOf(groups: ArrayLike<number>): number[][] {
  const members: number[][] = [];
  for (let row = 0; row < groups.length; row++) (members[groups[row]] ??= []).push(row);
  return members.filter(() => true);
}

/** The commonest stratum of the given rows; the lower one in a tie. */
export function commonestStratum(rows: readonly number[], strata: ArrayLike<number>): number {
  const tally = [...Map.groupBy(rows, (row) => strata[row])];
  return tally.sort(([a, first], [b, second]) => second.length - first.length || a - b)[0][0];
}
