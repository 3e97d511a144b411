// What is said about the 95% limits, in the same words for every envelope.
import { formatCount, sentences } from '../../../../src-shared/wording.ts';
import { couldBeChance, type OverallTest } from '../../../definition/chance.ts';
import type { Matrix } from '../../../linalg/matrix.ts';
import { range } from '../../../linalg/vector.ts';
import type { Describer } from '../../../views/findings.ts';
import type { CoefficientColumn } from '../../../views/tables.ts';
import type { LimitValues } from '../limits.ts';

/** Each matrix is predictors × responses. */
export interface Limits {
  readonly lower: Matrix;
  readonly upper: Matrix;
  /** Null where the limits take the dimension as known. */
  readonly seRobust: Matrix | null;
}

export function limitsOf({ lower, upper, seRobust }: LimitValues): Limits | null {
  return lower && upper && { lower, upper, seRobust };
}

export function ifDimensionIsRight(sentence: string): string {
  return sentence && `If the dimension is right, ${sentence[0].toLowerCase()}${sentence.slice(1)}`;
}

/** Counts the coefficients whose limits exclude 0, and says what they show. */
export function exclusionSentence(
  { lower, upper }: Pick<Limits, 'lower' | 'upper'>,
  describe: Describer,
): string {
  const all = lower.data.length;
  const clear = range(0, all).filter((j) => lower.data[j] > 0 || upper.data[j] < 0);
  if (clear.length === 0) {
    return all === 1
      ? 'The 95% limits of the coefficient include 0.'
      : `The 95% limits of all ${formatCount(all)} coefficients include 0, so no single effect is established.`;
  }
  const clarity = (j: number): number =>
    Math.abs(upper.data[j] + lower.data[j]) / (upper.data[j] - lower.data[j]);
  const effects = clear
    .sort((i, j) => clarity(j) - clarity(i))
    .map((j) => ({ a: Math.floor(j / lower.cols), k: j % lower.cols, positive: lower.data[j] > 0 }));
  const share =
    all === 1
      ? 'the coefficient'
      : `${clear.length === all ? 'all' : `${formatCount(clear.length)} of the`} ${formatCount(all)} coefficients`;
  return `The 95% limits exclude 0 for ${share}${describe(effects)}.`;
}

export function limitsSentence(limits: Limits | null, describe: Describer): string {
  // A dimension of 0 that is taken as known leaves no interval to speak of.
  if (!limits || limits.lower.data.every((low, j) => low === limits.upper.data[j])) return '';
  const finding = exclusionSentence(limits, describe);
  return limits.seRobust ? finding : ifDimensionIsRight(finding);
}

/** For a fit that kept no direction. */
export function overlookedSentence(overall: OverallTest): string {
  return couldBeChance(overall)
    ? ''
    : 'Yet the test of no relation rejects, so do not report that there is no effect: fit a dimension of 1 or more.';
}

const TOO_NARROW = 'They are too narrow if the dimension was picked from these data.';

const MARKS = { bars: ['thin', 'thick'], bands: ['outer', 'inner'] };

export function barsNote(
  limits: Limits,
  hasErrors: boolean,
  marks: keyof typeof MARKS = 'bars',
  withPlain = true,
): string {
  const [outer, inner] = MARKS[marks];
  if (!limits.seRobust) return `Estimates with 95% limits that take the dimension as known. ${TOO_NARROW}`;
  return sentences(
    `The ${hasErrors ? `${outer} ${marks}` : marks} are 95% limits that allow for choosing the dimension.`,
    hasErrors && `The ${inner} ${marks} hold only if the dimension is right, so report the ${outer} ones.`,
    withPlain && 'The fit without reduction is drawn with 1.96 robust standard errors either side.',
  );
}

/** Marks the columns that hold only if the dimension is right, beside limits that hold anyway. */
const RESTS_ON_DIMENSION = '†';

export const markBeside = (limits: Limits | null | undefined): string | undefined =>
  limits?.seRobust ? RESTS_ON_DIMENSION : undefined;

/** `columns` names those that rest on the dimension, as in "SE, Ratio and p". */
export function limitsNote(limits: Limits, columns: string | false): string {
  if (!limits.seRobust) {
    return `The 95% limits${columns ? `, like ${columns},` : ''} take the dimension as known. ${TOO_NARROW}`;
  }
  return `The 95% limits allow for choosing the dimension.${columns ? ` ${RESTS_ON_DIMENSION} ${columns} take it as known, so where they disagree with the limits, report the limits.` : ''}`;
}

export function limitColumns(
  limits: Pick<LimitValues, 'lower' | 'upper'> | null | undefined,
): CoefficientColumn[] {
  return [
    { label: 'Lower 95%', values: limits?.lower },
    { label: 'Upper 95%', values: limits?.upper },
  ];
}

/** For the methods paragraph. `unreduced` describes the unreduced interval, and `held` what it is stretched to hold. */
export function limitsMethods(
  limits: Limits | null,
  unreduced = 'the 90% t interval of least squares, with the larger of its classical and HC3 errors,',
  held = 'the 95% interval, widened to match, of the fitted dimension and of any other within 2 of the lowest BIC',
): string {
  if (!limits) return '';
  if (!limits.seRobust) {
    return 'The 95% limits are the estimate ± 1.96 standard errors, and treat the dimension as known.';
  }
  return `The 95% limits allow for choosing the dimension: ${unreduced} was stretched to hold ${held}. This use of the interval of Pratt (1961) is Subspace’s own and has not been published; its coverage is at least that of the 90% interval, and the rest has been checked by simulation only.`;
}
