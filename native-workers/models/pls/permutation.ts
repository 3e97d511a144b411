// The permutation test of a cross-validated fit, in which every shuffle redoes all that the fit chose.
import { formatNumber, formatP, formatPercent } from '../../../src-shared/format.ts';
import type { KeyFigure, PlotView } from '../../../src-shared/views.ts';
import { formatCount } from '../../../src-shared/wording.ts';
import { numberOption } from '../../definition/options.ts';
import { numbers, records, when } from '../../definition/results.ts';
import { extentOf, range } from '../../linalg/vector.ts';
import { permutationP } from '../../resample/permutation.ts';
import type { Run } from '../../resample/run.ts';
import { plot } from '../../views/choice.ts';

const LEVEL = 0.05;

export const permutationsOption = numberOption({
  label: 'Permutations',
  help: 'Times that the responses are shuffled and the whole analysis is redone, to see how well it does on data with no relation. 999 is usual, and 0 turns the test off.',
  integer: true,
  min: 0,
  max: 100_000,
  default: 0,
});

export const permutationResult = when(
  'with permutations',
  records('The permutation test of the held-out performance.', {
    observed: numbers('The statistic of the data as they are.'),
    null: numbers('The statistic after each shuffle, in ascending order.', 'permutations'),
    count: numbers('How many shuffles did as well as the data, or better.'),
    pValue: numbers('One more than that count, over one more than the number of shuffles.'),
  }),
);

export interface PermutationTest {
  readonly observed: number;
  readonly null: readonly number[];
  readonly count: number;
  readonly pValue: number;
}

/** Undefined without shuffles. It warns when the shuffles do as well as the data. */
export function permutationTest(
  observed: number,
  shuffled: readonly number[],
  better: 'higher' | 'lower',
  run: Run,
): PermutationTest | undefined {
  if (shuffled.length === 0) return undefined;
  const sign = better === 'higher' ? 1 : -1;
  const pValue = permutationP(
    sign * observed,
    shuffled.map((statistic) => sign * statistic),
  );
  const count = Math.round(pValue * (1 + shuffled.length)) - 1;
  if (pValue > LEVEL) {
    run.warn(
      count === 0
        ? `With ${shuffled.length} permutations no p-value can reach 0.05. Use at least 99.`
        : `The held-out performance could be chance: ${formatCount(count)} of ${formatCount(shuffled.length)} shuffles of the responses did as well (p = ${formatP(pValue)}).`,
    );
  }
  return { observed, null: shuffled.toSorted((a, b) => a - b), count, pValue };
}

const statedP = (p: number): string => (p < 0.001 ? 'p < 0.001' : `p = ${formatP(p)}`);

export function permutationSentence(test: PermutationTest | undefined): string {
  if (!test) return '';
  const { count, pValue } = test;
  const tally = `${count === 0 ? 'None' : formatCount(count)} of ${formatCount(test.null.length)} shuffles of the responses did as well (${statedP(pValue)})`;
  return count > 0 && pValue > LEVEL ? `${tally}, so this performance could be chance.` : `${tally}.`;
}

export function permutationFigures(test: PermutationTest | undefined): KeyFigure[] {
  const note = `${formatCount(test?.null.length ?? 0)} shuffles`;
  return test ? [{ label: 'Permutation p', value: formatP(test.pValue), note }] : [];
}

/** `redone` completes "each of which repeated …". */
export function describePermutations(
  test: PermutationTest | undefined,
  redone: string,
  subject = 'That figure',
): string {
  if (!test) return '';
  return `${subject} was tested against ${formatCount(test.null.length)} permutations of the responses, each of which repeated ${redone}.`;
}

export function permutationPlot(
  test: PermutationTest | undefined,
  statistic: string,
  percent = false,
): PlotView | undefined {
  if (!test) return undefined;
  const [low, high] = extentOf(test.null);
  const bins = Math.min(Math.ceil(Math.sqrt(test.null.length)), 25);
  const width = (high - low) / bins || 0.01;
  const counts = new Array<number>(bins).fill(0);
  for (const value of test.null) counts[Math.min(Math.floor((value - low) / width), bins - 1)]++;
  const edges = range(0, bins + 1).flatMap((edge) => [low + edge * width, low + edge * width]);
  const outline = [0, ...counts.flatMap((count) => [count, count]), 0];
  return plot(
    {
      id: 'permutation-plot',
      title: 'Permutation test',
      note: 'What the same analysis reaches when the responses are shuffled. The dashed line is the real data; the further it lies from the shuffles, the stronger the evidence.',
    },
    {
      x: { label: statistic, percent },
      y: { label: 'Shuffles', scale: 'integer', includeZero: true },
      series: [{ name: 'Shuffles', mark: 'line', x: edges, y: outline }],
      guides: [
        {
          axis: 'x',
          at: test.observed,
          label: percent ? formatPercent(test.observed) : formatNumber(test.observed, 3),
        },
      ],
    },
  );
}
