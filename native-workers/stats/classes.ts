import type { Correction } from '../../src-shared/catalogue.ts';
import { InputError } from '../../src-shared/errors.ts';
import { quotedList } from '../../src-shared/wording.ts';
import { choiceOption } from '../definition/options.ts';
import type { Variables } from '../definition/variables.ts';
import { softmaxInto } from '../kernels/passes.ts';
import { centredRows, centredSums } from '../linalg/centred-rows.ts';
import { add, scaleRows } from '../linalg/elementwise.ts';
import { column, type Matrix, row, zeros } from '../linalg/matrix.ts';
import { indexOfMax, meanOf, range, sum, zeroVector } from '../linalg/vector.ts';

export interface Classes {
  readonly labels: readonly string[];
  /** For each row, the position of its label. */
  readonly codes: readonly number[];
}

export type ClassOrder = 'levels' | 'sorted';

export const classOrderOption = choiceOption<ClassOrder>({
  label: 'Order of the classes',
  help: 'Classes follow the levels of their column, so the reference level comes first. Sorting the labels ignores the reference, as version 0.1.0 did.',
  choices: { levels: 'As the levels', sorted: 'Sorted labels' },
  default: 'levels',
  advanced: true,
});

/** For a method that has `classOrderOption` as its option `classOrder`. */
export const CLASS_ORDER_CORRECTION: Correction = {
  since: '0.2.0',
  what: 'Classes follow the levels of their column, with the reference first, and are no longer sorted as text.',
  former: { classOrder: 'sorted' },
};

function byCodePoint(a: string, b: string): number {
  let i = 0;
  while (i < a.length && a[i] === b[i]) i++;
  return (a.codePointAt(i) ?? -1) - (b.codePointAt(i) ?? -1);
}

/** The classes that occur in column j: numbers in ascending order, and text in the order of its levels. */
export function classesOf({ matrix, levels }: Variables, j = 0, order: ClassOrder = 'levels'): Classes {
  const values = column(matrix, j);
  const spell = (value: number): string => levels[j]?.[value] ?? String(value);
  const distinct = [...new Set(values)].sort((a, b) =>
    order === 'levels' ? a - b : byCodePoint(spell(a), spell(b)),
  );
  const positions = new Map(distinct.map((value, code) => [value, code]));
  const codes = new Array<number>(values.length);
  for (let i = 0, end = values.length; i < end; i++) codes[i] = positions.get(values[i]) ?? 0;
  return { labels: distinct.map(spell), codes };
}

/** Column j of new data, as positions among the fitted `labels`. */
export function knownClassesOf(variables: Variables, j: number, labels: readonly string[]): number[] {
  const own = classesOf(variables, j);
  const positions = own.labels.map((label) => labels.indexOf(label));
  const stranger = own.codes.findIndex((code) => positions[code] < 0);
  if (stranger < 0) return own.codes.map((code) => positions[code]);
  throw new InputError(
    `"${variables.names[j]}" is "${own.labels[own.codes[stranger]]}" in new row ${variables.rowNumbers[stranger]}, but the fit knows only ${quotedList(labels)}. Correct or remove that row.`,
  );
}

/** Refuses a single class, and so many classes that the column is probably a measurement. */
export function requireClasses(name: string, { labels, codes }: Classes): void {
  if (labels.length < 2) {
    throw new InputError(
      `"${name}" has the one class "${labels[0]}" in all rows, so there is nothing to tell apart. Choose a column with two or more classes.`,
    );
  }
  if (labels.length > Math.max(codes.length / 2, 2)) {
    throw new InputError(
      `"${name}" has ${labels.length} classes in ${codes.length} rows, like a measurement rather than a label. Group its values, or use a regression.`,
    );
  }
}

export function classCounts(codes: readonly number[], classes: number): number[] {
  const counts = new Array<number>(classes).fill(0);
  for (const code of codes) counts[code]++;
  return counts;
}

/** The accuracy of always guessing the commonest class, from the rows in each. */
export function guessingAccuracy(counts: readonly number[]): number {
  return counts[indexOfMax(counts)] / sum(counts);
}

/** The rows of each class. */
export function classMembers({ labels, codes }: Classes): number[][] {
  const members = labels.map((): number[] => []);
  codes.forEach((code, i) => members[code].push(i));
  return members;
}

/** classes × columns, from the given rows; zero for a class with none. Summed from a class's first row, so a constant is exact. */
export function classMeans(
  X: Matrix,
  codes: readonly number[],
  classes: number,
  rows?: readonly number[],
): Matrix {
  const counts = zeroVector(classes);
  const centres = zeros(classes, X.cols);
  for (let r = 0; r < (rows?.length ?? X.rows); r++) {
    const i = rows ? rows[r] : r;
    if (counts[codes[i]]++ === 0) row(centres, codes[i]).set(row(X, i));
  }
  const shares = counts.map((count) => count && 1 / count);
  return add(centres, scaleRows(centredSums({ X, centres, codes, rows }), shares));
}

/** The given rows of X, each less the mean of its class. */
export function classResiduals(
  X: Matrix,
  codes: readonly number[],
  means: Matrix,
  rows?: readonly number[],
): Matrix {
  return centredRows({ X, centres: means, codes, rows });
}

/** The best column of each row; a tie goes to the earlier. */
export function bestClasses({ rows, cols, data }: Matrix): number[] {
  const best = new Array<number>(rows);
  for (let i = 0, start = 0; i < rows; i++, start += cols) {
    let k = 0;
    for (let j = 1; j < cols; j++) if (data[start + j] > data[start + k]) k = j;
    best[i] = k;
  }
  return best;
}

/** Rows of log scores as probabilities. */
export function softmaxRows(scores: Matrix): Matrix {
  const result = zeros(scores.rows, scores.cols);
  softmaxInto(scores, result.data);
  return result;
}

/** Counts, true × predicted. */
export function confusionOf(truth: ArrayLike<number>, predicted: ArrayLike<number>, classes: number): Matrix {
  const counts = zeros(classes, classes);
  for (let i = 0, end = truth.length; i < end; i++) counts.data[truth[i] * classes + predicted[i]]++;
  return counts;
}

export function errorRate(truth: readonly number[], predicted: ArrayLike<number>): number {
  return truth.filter((code, i) => code !== predicted[i]).length / truth.length;
}

/** The mean of the classes' own error rates, over those that occur. `confusion` is true × predicted. */
export function balancedErrorOf(confusion: Matrix): number {
  const rates = range(0, confusion.rows).map((k) => 1 - row(confusion, k)[k] / sum(row(confusion, k)));
  return meanOf(rates.filter((rate) => !Number.isNaN(rate)));
}
