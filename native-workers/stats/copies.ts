// Rows that were listed more than once. Leaving one out must not leave its copy in, and a test must count it once.
import type { Correction } from '../../src-shared/catalogue.ts';
import { counted } from '../../src-shared/wording.ts';
import { choiceOption } from '../definition/options.ts';
import { stream } from '../kernels/passes.ts';
import { type Matrix, row } from '../linalg/matrix.ts';
import { range, vectorOf, zeroVector } from '../linalg/vector.ts';
import type { Run } from '../resample/run.ts';
import { hasGroups } from '../resample/sample.ts';

/** Equal rows are copies when they outnumber by this factor those that coincidence would give. */
const EXCESS = 20;

export type RepeatedRows = 'once' | 'each';

export const repeatedRowsOption = choiceOption<RepeatedRows>({
  label: 'Count repeated rows',
  help: 'By default, exact copies of a row count once in the test of no relation, and are held out together. The estimates always use every row.',
  choices: { once: 'Once', each: 'As independent rows' },
  default: 'once',
  advanced: true,
});

/** For a method that has `repeatedRowsOption` as its option `repeatedRows`. */
export const COPIES_CORRECTION: Correction = {
  since: '0.2.0',
  what: 'A held-out row no longer leaves its exact copies among the training rows.',
  former: { repeatedRows: 'each' },
};

export interface Copies {
  /** The first row of each set of equal ones. */
  readonly distinct: readonly number[];
  /** For each row, the position of its set in `distinct`. */
  readonly groups: Int32Array;
}

/** Equal rows get equal keys. */
function keysOf(blocks: readonly Matrix[]): Float64Array {
  const into = zeroVector(blocks[0].rows);
  blocks.forEach((block, b) => {
    const given = vectorOf(block.cols, (j) => Math.sqrt(j + Math.PI * (b + 1)));
    stream(block, { kernel: 'rowProducts', given, givenPer: 'column', into, intoPer: 'row' });
  });
  return into;
}

function hasTies(keys: Float64Array): boolean {
  const sorted = keys.toSorted();
  for (let i = 1, end = sorted.length; i < end; i++) if (sorted[i] === sorted[i - 1]) return true;
  return false;
}

function equalRows(blocks: readonly Matrix[], keys: Float64Array): Copies {
  const byKey = new Map<number, number[]>();
  const distinct: number[] = [];
  const areEqual = (a: number, b: number): boolean =>
    blocks.every((block) => row(block, a).every((value, j) => value === block.data[b * block.cols + j]));
  const groups = Int32Array.from(keys, (key, i) => {
    const candidates = byKey.get(key) ?? [];
    const known = candidates.find((group) => areEqual(distinct[group], i));
    if (known !== undefined) return known;
    byKey.set(key, [...candidates, distinct.length]);
    return distinct.push(i) - 1;
  });
  return { distinct, groups };
}

/** Whether fewer than `limit` pairs of rows would be equal if the columns were independent. */
function isCoincidenceBelow(blocks: readonly Matrix[], { distinct }: Copies, limit: number): boolean {
  const n = blocks[0].rows;
  let expected = (n * (n - 1)) / 2;
  for (const { cols, data } of blocks) {
    for (let j = 0; j < cols && expected >= limit; j++) {
      const counts = new Map<number, number>();
      for (const i of distinct) counts.set(data[i * cols + j], (counts.get(data[i * cols + j]) ?? 0) + 1);
      expected *= [...counts.values()].reduce((total, count) => total + (count / distinct.length) ** 2, 0);
    }
  }
  return expected < limit;
}

/** Null when no row repeats, or when the variables take so few values that rows are bound to. */
export function findCopies(blocks: readonly Matrix[]): Copies | null {
  const keys = keysOf(blocks);
  if (!hasTies(keys)) return null;
  const copies = equalRows(blocks, keys);
  const extra = blocks[0].rows - copies.distinct.length;
  return extra > 0 && isCoincidenceBelow(blocks, copies, extra / EXCESS) ? copies : null;
}

/** The copies that the option asks to count once, with a warning. The user's own groups of rows take their place. */
export function copiesOf(blocks: readonly Matrix[], counting: RepeatedRows, run: Run): Copies | null {
  const copies = counting === 'once' && !hasGroups(run) ? findCopies(blocks) : null;
  if (!copies) return null;
  const extra = counted(
    copies.groups.length - copies.distinct.length,
    'row is an exact copy of another',
    'rows are exact copies of others',
  );
  run.warn(
    `${extra}. Copies count once in the test of no relation and are held out together, but other tests and criteria take them as independent. Remove them if they are not separate observations.`,
  );
  return copies;
}

export function distinctRows(rows: number, copies: Copies | null): readonly number[] {
  return copies?.distinct ?? range(0, rows);
}

/** For planning folds that keep copies together. */
export function withCopiesAsGroups(run: Run, copies: Copies | null): Run {
  return copies ? { ...run, sample: { ...run.sample, groups: copies.groups } } : run;
}
