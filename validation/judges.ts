// The bounds that a figure must keep. A NaN is outside all of them.
import { sum } from '../native-workers/linalg/vector.ts';

export interface Verdict {
  readonly figure: string;
  readonly expected: string;
  readonly passed: boolean;
}

/** Takes one value for each sample. */
export type Judge = (values: readonly number[]) => Verdict;

export const mean = (values: ArrayLike<number>): number => sum(values) / values.length;

function standardError(values: readonly number[]): number {
  const centre = mean(values);
  return Math.sqrt(mean(values.map((value) => (value - centre) ** 2)) / (values.length - 1));
}

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

export function shareWithin(low: number, high: number): Judge {
  return (values) => ({
    figure: percent(mean(values)),
    expected: `${percent(low)} to ${percent(high)}`,
    passed: low <= mean(values) && mean(values) <= high,
  });
}

export const COVERAGE = shareWithin(0.92, 0.98);

/** Three standard errors of a share near 5%. */
const reach = (samples: number): number => 3 * Math.sqrt((0.05 * 0.95) / samples);

export const SIZE: Judge = (values) =>
  shareWithin(0.05 - reach(values.length), 0.05 + reach(values.length))(values);

/** For a procedure that only promises an upper bound. */
export const AT_MOST_SIZE: Judge = (values) => shareWithin(0, 0.05 + reach(values.length))(values);

/** For an interval that is one yes or no in each sample, and so has the sampling error of a test. */
export const SINGLE_COVERAGE: Judge = (values) =>
  shareWithin(0.95 - reach(values.length), Math.min(0.95 + reach(values.length), 1))(values);

/** The values are −1, 0 or 1: too few dimensions, the true ones, or too many. */
function dimensions(expected: string, passes: (exact: number, few: number) => boolean): Judge {
  return (values) => {
    const [few, exact, many] = [-1, 0, 1].map((sign) => mean(values.map((value) => Number(value === sign))));
    return {
      figure: `${percent(exact)} true, ${percent(many)} too many, ${percent(few)} too few`,
      expected,
      passed: passes(exact, few),
    };
  };
}

/** For BIC, tests and gaps between eigenvalues, which aim at the true dimension. */
export const FINDS_TRUTH = dimensions('at least 80% true', (exact) => exact >= 0.8);

/** For cross-validation, which aims at prediction: a spare dimension costs it little, and a missing one much. */
export const KEEPS_TRUTH = dimensions('at most 10% too few', (_, few) => few <= 0.1);

/**
 * A mean reproduces a paper's figure when the two are within three of our standard errors plus 2% of the figure, which
 * allows for the paper's rounding.
 */
export function paperFigure(paper: number, reproduces = true): Judge {
  return (values) => {
    const [ours, error] = [mean(values), standardError(values)];
    const gap = Math.abs(ours - paper) - 3 * error - 0.02 * paper;
    return {
      figure: `${ours.toPrecision(3)} ± ${error.toPrecision(1)}; paper ${paper}${gap > 0 ? ', not reproduced' : ''}`,
      expected: reproduces ? 'agreement' : 'the disagreement that docs/validation.md describes',
      passed: reproduces ? gap <= 0 : gap > 0,
    };
  };
}

export function meanWithin(low: number, high: number): Judge {
  return (values) => ({
    figure: `${mean(values).toPrecision(3)} ± ${standardError(values).toPrecision(1)}`,
    expected: `${low} to ${high}`,
    passed: low <= mean(values) && mean(values) <= high,
  });
}

/** A figure that misses its nominal value, as docs/validation.md explains. `judge` keeps it where that page says it is. */
export function shortfall(judge: Judge): Judge {
  return (values) => {
    const verdict = judge(values);
    return { ...verdict, figure: `${verdict.figure}, a known shortfall` };
  };
}
