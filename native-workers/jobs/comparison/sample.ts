// The rows that every method of a comparison meets.
import type { MethodInfo } from '../../../src-shared/catalogue.ts';
import { comparisonRoles, SPLIT_ROLE } from '../../../src-shared/comparison.ts';
import type { Column } from '../../../src-shared/dataset.ts';
import { InputError } from '../../../src-shared/errors.ts';
import type { SpecOn } from '../../../src-shared/spec.ts';
import { counted, formatCount, quotedList } from '../../../src-shared/wording.ts';
import { type Facts, factsOf } from '../../data/design/facts.ts';
import { selectSample } from '../../data/design/inputs.ts';
import { type Filled, learnDesign } from '../../data/design/learning.ts';
import { requireMemoryToCompare } from '../../data/design/memory.ts';
import type { SettledRows } from '../../data/design/rows.ts';
import {
  checkRoleNames,
  type LoadedInput,
  type Selected,
  type SettledInput,
} from '../../data/design/selection.ts';
import type { Fold } from '../../resample/folds.ts';
import { fingerprintsOf } from '../prediction/fitted-rows.ts';
import { COMPARISON } from './definition.ts';

export interface ComparisonSample {
  /** With their recipes run. */
  readonly inputs: Readonly<Record<string, SettledInput>>;
  readonly selections: readonly Selected[];
  readonly outcomes: readonly Column[];
  readonly splitBy?: Column;
  readonly settled: SettledRows;
  /** The fitted rows: complete in every role, whichever methods use it. */
  readonly rows: number[];
  readonly filled: readonly Filled[];
  readonly facts: Facts;
}

export function commonSample(methods: readonly MethodInfo[], spec: SpecOn<LoadedInput>): ComparisonSample {
  // Each method that takes arrays refuses the terms for itself.
  const roles = comparisonRoles(COMPARISON, methods).map((role) =>
    spec.inputs[role.key]?.terms?.length && !role.outcome ? { ...role, array: false } : role,
  );
  const comparison = { ...COMPARISON, roles };
  checkRoleNames(comparison, spec.inputs);
  const study = { rows: spec.rows, seed: spec.seed, classes: methods.some(({ needs }) => needs?.classes) };
  const { inputs, selections, settled } = selectSample(comparison, spec.inputs, study);
  const columnsOf = (key: string): readonly Column[] =>
    selections.find(({ role }) => role.key === key)?.columns ?? [];
  const { rows } = settled;
  for (const method of methods) requireMemoryToCompare(method, selections, rows.length);
  const { filled = [] } = selections.some(({ unfilled }) => unfilled)
    ? learnDesign(
        comparison,
        selections.filter(({ role }) => role.key !== SPLIT_ROLE.key),
        rows,
      )
    : {};
  const facts = factsOf(selections, settled, study, filled);
  return {
    inputs,
    selections,
    settled,
    rows,
    filled,
    facts,
    outcomes: columnsOf('y'),
    splitBy: columnsOf(SPLIT_ROLE.key)[0],
  };
}

/** Fewer distinct values than this in every column make equal rows a matter of course. */
const MIN_DISTINCT = 12;
const MIN_SHARE_REPEATED = 0.03;

/** A held-out row whose copy is among the training rows flatters every method that can memorise. */
export function warnOfRepeatedRows(
  { selections, rows }: ComparisonSample,
  folds: readonly Fold[],
  warn: (message: string) => void,
): void {
  const columns = selections.flatMap((selected) =>
    selected.role.key === SPLIT_ROLE.key ? [] : selected.columns,
  );
  if (!columns.some(({ values }) => new Set(rows.map((row) => values[row])).size >= MIN_DISTINCT)) return;
  const fingerprints = fingerprintsOf({ inputs: {}, rows }, columns);
  const ofRow = new Map(rows.map((row, i) => [row, fingerprints[i]]));
  const copies = [...Map.groupBy(rows, (row) => ofRow.get(row)).values()].filter(({ length }) => length > 1);
  const divided = new Set<number>();
  for (const { train, test } of copies.length > 0 ? folds : []) {
    const trained = new Set(train.map((row) => ofRow.get(row)));
    for (const row of test) if (trained.has(ofRow.get(row))) divided.add(row);
  }
  if (divided.size < MIN_SHARE_REPEATED * rows.length) return;
  warn(
    `Of the held-out rows, ${formatCount(divided.size)} repeat a training row exactly, so the errors may be far too low. Remove the repeated rows, or name a column of "groups" that keeps them together.`,
  );
}

/** The folds in row numbers, without the held-out rows that have a level of a predictor that their training rows lack. */
export function predictableFolds(
  { selections, rows }: ComparisonSample,
  folds: readonly Fold[],
  warn: (message: string) => void,
): Fold[] {
  const factors = selections
    .filter(({ role }) => !role.outcome && role.key !== SPLIT_ROLE.key)
    .flatMap(({ columns }) => columns.filter(({ levels }) => levels));
  const dropped = new Set<number>();
  const blamed = new Set<string>();
  const usable = folds.flatMap((fold) => {
    const train = fold.train.map((position) => rows[position]);
    const seen = factors.map(({ values }) => new Set(train.map((row) => values[row])));
    const test = fold.test
      .map((position) => rows[position])
      .filter((row) => {
        const unseen = factors.find(({ values }, k) => !seen[k].has(values[row]));
        if (!unseen) return true;
        dropped.add(row);
        blamed.add(unseen.name);
        return false;
      });
    return test.length > 0 ? { train, test } : [];
  });
  if (usable.length < 2) {
    throw new InputError(
      `The held-out rows have levels of ${quotedList([...blamed])} that the training rows lack. Remove that from the predictors, or split another way.`,
    );
  }
  if (dropped.size > 0) {
    warn(
      `No method is scored on ${counted(dropped.size, 'row')} with a level of ${quotedList([...blamed])} that the training rows lack.`,
    );
  }
  return usable;
}
