// The test of no relation for a reduction. No one test finds all that these methods can, so several share the level, by
// a weighted Bonferroni rule: p = min p_k / w_k. They run from the cheapest on, and a clear relation ends the search.
import type { OverallTest } from '../../../definition/chance.ts';
import { type Matrix, selectRows, zeros } from '../../../linalg/matrix.ts';
import { sum } from '../../../linalg/vector.ts';
import type { Random } from '../../../resample/random.ts';
import { type Run, runOnRows } from '../../../resample/run.ts';
import { groupsOf, membersOf } from '../../../resample/sample.ts';
import { someRows } from '../../../resample/subsample.ts';
import { type Copies, distinctRows } from '../../../stats/copies.ts';
import { type Response, responseRows } from '../response.ts';
import { leastSquaresTest, splitTest } from './direct-tests.ts';
import { levelFeatures, responseColumns, shapeFeatures, whitened } from './features.ts';
import { permutationTest } from './permutation-test.ts';

/** Below this, the remaining tests could only lower a p-value that prints as "< 0.001" already. */
const CLEAR = 0.001;
const FIRST_LOOK_ROWS = 1000;
const MAX_PERMUTED_ROWS = 400;
/** With groups there is no other test, so the permutations get more rows. */
const MAX_GROUPED_ROWS = 1000;
/** Least squares is quick up to the first number of variables, and is left out above the second. */
const QUICK_VARIABLES = 200;
const MAX_VARIABLES = 4000;

/** The F test's weight makes a finding of every F at p ≤ 0.001. More would cost the level on skewed data. */
const WEIGHTS = { firstLook: 0.01, leastSquares: 0.02, split: 0.03, heldOut: 0.15 };

/**
 * What a method can find, and so what is tested. A "trend" moves the mean of the predictors with the response, a "mean"
 * is a mean response of any shape, "any" is either, and "linear" is what they share.
 */
export type Signal = 'linear' | 'trend' | 'mean' | 'any';

const hasCurves = (signal: Signal): boolean => signal === 'mean' || signal === 'any';
const hasShapes = (signal: Signal): boolean => signal === 'trend' || signal === 'any';

export interface RelationData {
  readonly X: Matrix;
  /** Of one row, where the method treats it as an array. */
  readonly shape?: readonly number[];
  readonly response: Response;
  /** The user's functions of the response. */
  readonly f?: { readonly matrix: Matrix } | null;
  readonly copies: Copies | null;
  /** The p-value of the method's own predictions of held-out rows. It is ignored with groups of rows. */
  readonly heldOutP?: number;
}

interface Part {
  readonly weight: number;
  pValue(): number;
}

function once<Value>(compute: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= compute());
}

/** The tests on the given rows, each computed on demand. */
function testsOn(data: RelationData, signal: Signal, rowsOf: () => readonly number[], run: Run) {
  const rows = once(rowsOf);
  const isWhole = (): boolean => rows().length === data.X.rows && rows().every((row, i) => row === i);
  const X = once(() => (isWhole() ? data.X : selectRows(data.X, rows())));
  const response = once(() => responseRows(data.response, rows()));
  const level = once(() => levelFeatures(response()));
  const shapes = once(() =>
    !hasShapes(signal)
      ? zeros(rows().length, 0)
      : shapeFeatures(response(), data.f ? selectRows(data.f.matrix, rows()) : null),
  );
  const regression = once(() => leastSquaresTest(X()));
  return {
    leastSquares: () => regression()(whitened(responseColumns(response()))),
    ranks: () => regression()(level()),
    shapes: () => regression()(shapes()),
    linear: () => splitTest(data.X, level(), false, rows()),
    quadratic: () => splitTest(data.X, level(), true, rows()),
    permutation: () =>
      permutationTest(
        data.X,
        rows(),
        { shape: data.shape ?? [data.X.cols], level: level(), shapes: shapes(), curved: hasCurves(signal) },
        runOnRows(run, rows(), data.X.rows),
      ),
  };
}

/** Whole groups, thinned alike where they are large. */
function someOfEachGroup(groups: Int32Array, run: Run): number[] {
  const members = membersOf(groups);
  const kept = someRows(members.length, MAX_GROUPED_ROWS, run.random.split('relation'));
  const most = groups.length > MAX_GROUPED_ROWS ? Math.floor(MAX_GROUPED_ROWS / kept.length) : Infinity;
  return kept.flatMap((group) => members[group].slice(0, most));
}

/** One row from each of `count` equal stretches of the data, in random order. */
function spreadSample(rows: readonly number[], count: number, random: Random): number[] {
  const size = Math.min(count, rows.length);
  const offset = random.uniform();
  return random
    .permutation(size)
    .map((k) => rows[Math.floor((k * rows.length + Math.floor(offset * rows.length)) / size)]);
}

function partsOf(data: RelationData, signal: Signal, run: Run): Part[] {
  const groups = groupsOf(run, data.X.rows);
  if (groups) {
    return [
      { weight: 1, pValue: testsOn(data, signal, () => someOfEachGroup(groups, run), run).permutation },
    ];
  }
  const distinct = distinctRows(data.X.rows, data.copies);
  const [n, p] = [distinct.length, data.X.cols];
  const onSome = (count: number) =>
    testsOn(data, signal, () => spreadSample(distinct, count, run.random.split('relation')), run);
  const [look, all] = [onSome(FIRST_LOOK_ROWS), onSome(n)];
  // A regression does not need the rows shuffled, nor therefore a copy of them.
  const whole = testsOn(data, signal, () => distinct, run);
  const curved = hasCurves(signal);
  const [isLong, isLarge] = [n > FIRST_LOOK_ROWS, n > MAX_PERMUTED_ROWS];
  const variables = p + (data.response.classes?.length ?? data.response.matrix.cols);
  const canRegress = variables < n && variables <= MAX_VARIABLES;
  const isQuick = canRegress && variables <= QUICK_VARIABLES;
  const { heldOutP } = data;
  const part = (applies: boolean, weight: number, pValue: () => number): Part[] =>
    applies ? [{ weight, pValue }] : [];
  const fixed = [
    ...part(heldOutP !== undefined, WEIGHTS.heldOut, () => heldOutP ?? NaN),
    ...part(isQuick && isLong, WEIGHTS.firstLook, look.leastSquares),
    ...part(isQuick && !isLong, WEIGHTS.leastSquares, whole.leastSquares),
    ...part(!isQuick, WEIGHTS.split, look.linear),
    ...part(curved, WEIGHTS.split, look.quadratic),
    ...part(canRegress && (isLong || !isQuick), WEIGHTS.leastSquares, whole.leastSquares),
  ];
  // These share what is left of the level.
  const rest = [
    ...part(isLarge, 2, canRegress ? whole.ranks : all.linear),
    ...part(isLarge && canRegress && hasShapes(signal) && !data.response.classes, 1, whole.shapes),
    ...part(isLarge && curved, 1, all.quadratic),
    ...part(true, 1, (isLarge ? onSome(MAX_PERMUTED_ROWS) : all).permutation),
  ];
  const weightOf = (parts: readonly Part[]): number => sum(parts.map(({ weight }) => weight));
  const unit = (1 - weightOf(fixed)) / weightOf(rest);
  return [...fixed, ...rest.map(({ weight, pValue }) => ({ weight: weight * unit, pValue }))];
}

/** Its statistic is the least p-value of a single test, before that was weighted. */
export function relationTest(data: RelationData, signal: Signal, run: Run): OverallTest {
  const parts = partsOf(data, signal, run);
  let [statistic, pValue] = [NaN, NaN];
  for (const part of parts) {
    const own = part.pValue();
    if (Number.isNaN(own)) continue;
    statistic = statistic < own ? statistic : own;
    pValue = Math.min(Number.isNaN(pValue) ? 1 : pValue, own / part.weight);
    if (pValue < CLEAR) break;
  }
  const sought = hasCurves(signal) ? 'a trend or a curve' : 'a trend';
  const test =
    parts.length > 1
      ? `a Bonferroni combination of regression and permutation tests for ${sought}`
      : `a permutation test for ${sought}`;
  return { test, statistic, pValue, respectsGroups: parts.length === 1 };
}
