// Whether a row holds a statistic of other rows, and how easily that could be a coincidence.
import { dot, meanOf, sum } from '../../linalg/vector.ts';
import { median } from '../prepare/spectra.ts';

function deviation(values: Float64Array, divisor = values.length - 1): number {
  const mean = meanOf(values);
  const centred = values.map((value) => value - mean);
  return Math.sqrt(dot(centred, centred) / divisor);
}

const lowest = (values: Float64Array): number => values.reduce((a, b) => Math.min(a, b));
const highest = (values: Float64Array): number => values.reduce((a, b) => Math.max(a, b));

const STATISTICS = {
  sum,
  mean: meanOf,
  median,
  sd: (values: Float64Array): number => deviation(values),
  populationSd: (values: Float64Array): number => deviation(values, values.length),
  se: (values: Float64Array): number => deviation(values) / Math.sqrt(values.length),
  variance: (values: Float64Array): number => deviation(values) ** 2,
  cv: (values: Float64Array): number => (100 * deviation(values)) / meanOf(values),
  min: lowest,
  max: highest,
  count: (values: Float64Array): number => values.length,
};

export type Statistic = keyof typeof STATISTICS;

/** What else speaks for a summary: a label that names it, a gap among the rows' labels, or nothing. */
export type Mark = 'label' | 'blank' | 'none';

const WORDS: readonly (readonly [string, readonly Statistic[]])[] = [
  ['(sub)?totals?|totale|totaal|overall|gesamt(ergebnis)?|ergebnis|合计|合計|总计|итого', ['sum', 'mean']],
  ['sum|summe|zwischensumme|somme|suma|soma', ['sum']],
  ['means?|averages?|avg|mittel(wert)?|durchschnitt|moyenne|m[eé]dia|promedio|平均值?', ['mean']],
  ['m[eé]dian[ae]?', ['median']],
  ['s\\.?d|std|stdd?ev|stabw|deviation|standardabweichung|[eé]cart.type', ['sd', 'populationSd']],
  ['se|sem|stderr|standard error', ['se']],
  ['var|variance', ['variance']],
  ['cv|rsd', ['cv']],
  ['min|minimum', ['min']],
  ['max|maximum', ['max']],
  ['n|count|anzahl', ['count']],
];
const asWord = (words: string): RegExp => new RegExp(`(^|[\\s(%_])(${words})($|[\\s.:()%_])`, 'i');
const PATTERNS = WORDS.map(([words]) => asWord(words));
const ANY_WORD = asWord(WORDS.map(([words]) => words).join('|'));
const LONGEST_LABEL = 60;
const MAX_COLUMNS = 30;
const ROWS_CORRELATED = 200;
const MAX_DECIMALS = 12;

export function statisticsNamed(label: string): Statistic[] {
  if (label.length > LONGEST_LABEL || !ANY_WORD.test(label)) return [];
  return WORDS.flatMap(([, statistics], k) => (PATTERNS[k].test(label) ? statistics : []));
}

/** The place of the last digit: 0.01 for 2.35. */
function lastPlace(value: number): number {
  let decimals = 0;
  while (decimals < MAX_DECIMALS && Number(value.toFixed(decimals)) !== value) decimals++;
  return 10 ** -decimals;
}

/** The chance that an ordinary value would match as `value` does; undefined when it does not match. */
function chanceInColumn(
  value: number,
  above: Float64Array,
  statistic: Statistic,
  mark: Mark,
): number | undefined {
  const labelled = mark === 'label';
  const exact = STATISTICS[statistic](above);
  const own = lastPlace(value);
  const unit = Math.min(own, ...Array.from(above.subarray(0, 20), lastPlace));
  // A labelled sum may have been rounded, or taken before its terms were.
  const slack = labelled ? own + unit * Math.sqrt(above.length) : statistic === 'sum' ? unit : own;
  const isPicked = statistic === 'min' || statistic === 'max' || statistic === 'count';
  const width =
    labelled && statistic !== 'sum' ? own + (isPicked ? 0 : unit / Math.sqrt(above.length)) : slack;
  const tolerance = width / 2 + 1e-10 * Math.abs(value);
  if (!(Math.abs(value - exact) <= tolerance)) return undefined;

  const [low, high] = [lowest(above), highest(above)];
  // The centre point of a designed experiment is the mean of the other runs.
  if (!labelled && statistic !== 'sum' && Math.abs(value - (low + high) / 2) <= tolerance) return 1;
  // So is the centroid of a mixture, whose parts take a few levels each.
  if (mark === 'none' && statistic !== 'sum' && new Set(above).size <= Math.max(above.length / 2, 2)) {
    return 1;
  }
  // In 0, 1, 2, 3 and in 1, 1, 2, 4 the last term is the sum of the others, but it only continues the series.
  const [before, last] = above.subarray(-2);
  const continues = [2 * last - before, last ** 2 / before].some(
    (next) => Math.abs(value - next) <= tolerance,
  );
  if (!labelled && continues) return 1;
  const share = above.filter((other) => Math.abs(other - value) <= tolerance).length / above.length;
  const isFar = Math.abs(value) > (labelled ? 1.2 : 3) * Math.max(high, -low);
  const density = Math.min((2 * tolerance) / Math.max(high - low, isFar ? Math.abs(value) : 0), 1);
  return Math.max(share, isFar ? density / 1000 : density);
}

/**
 * For each column, √(1 − R²) on those before it. Neighbouring wavelengths all match once one of them does, so only this
 * share of a column's spread is new evidence.
 */
function unexplainedShares(columns: readonly Float64Array[], rows: readonly number[]): number[] {
  const basis: Float64Array[] = [];
  return columns.map((values) => {
    const cells = Float64Array.from(rows, (row) => values[row]);
    const mean = meanOf(cells.filter(Number.isFinite));
    const rest = cells.map((value) => (Number.isFinite(value) ? value - mean : 0));
    const before = Math.sqrt(dot(rest, rest));
    for (const axis of basis) {
      const along = dot(axis, rest);
      rest.forEach((value, i) => (rest[i] = value - along * axis[i]));
    }
    const after = Math.sqrt(dot(rest, rest));
    if (!(after > 1e-9 * before)) return 0;
    basis.push(rest.map((value) => value / after));
    return after / before;
  });
}

/**
 * The chance that `row` matches one of the `statistics` of the `scope` by coincidence; Infinity when it matches none.
 * Under a label, a third of its numbers may be something else, such as a ratio.
 */
export function chanceOfMatch(
  columns: readonly Float64Array[],
  row: number,
  scope: readonly number[],
  statistics: readonly Statistic[],
  mark: Mark,
): number {
  const labelled = mark === 'label';
  if (scope.length < (labelled ? 1 : 3)) return Infinity;
  const filled = columns.filter((values) => Number.isFinite(values[row])).slice(0, MAX_COLUMNS);
  if (filled.length === 0) return Infinity;
  let spare = labelled ? Math.floor(filled.length / 3) : 0;
  const chances: number[] = [];
  for (const values of filled) {
    const cells = new Float64Array(scope.length);
    let count = 0;
    for (const i of scope) if (Number.isFinite(values[i])) cells[count++] = values[i];
    const above = cells.subarray(0, count);
    const matches = statistics.flatMap((one) =>
      count > 0 ? (chanceInColumn(values[row], above, one, mark) ?? []) : [],
    );
    if (matches.length > 0) chances.push(sum(Float64Array.from(matches)));
    else if (spare-- === 0) return Infinity;
  }
  if (labelled) return chances.reduce((all, chance) => all * Math.min(chance, 1), 1);

  const shares = unexplainedShares(filled, scope.slice(-ROWS_CORRELATED));
  // Equal values, as in the last run of a symmetric design, have a reason other than chance.
  const isRepeated = (j: number): boolean =>
    filled.some((other, k) => k !== j && other[row] === filled[j][row]);
  return chances.reduce(
    (all, chance, j) => (chance < shares[j] && !isRepeated(j) ? (all * chance) / shares[j] : all),
    1,
  );
}
