// Finds the rows that hold a sum, a mean or another statistic of the rows above them.
import { cellText, type Column } from '../../../src-shared/dataset.ts';
import { range } from '../../linalg/vector.ts';
import { chanceOfMatch, type Statistic, statisticsNamed } from './summary-match.ts';

/** The rows at the foot, which are tried even without a label. */
const FOOT = 12;
/** After this many labelled or blank rows that prove to be data, the rest of them are taken for data too. */
const MAX_FAILURES = 100;
/** The largest chance of a coincidence that is accepted, by what else speaks for a summary. */
const CHANCE = { label: 0.02, blank: 1e-3, none: 1e-7 };
const UNLABELLED: readonly Statistic[] = ['sum', 'mean'];
const IN_A_BLOCK: readonly Statistic[] = ['sum', 'mean', 'median', 'sd', 'min', 'max', 'count'];

export interface Summaries {
  readonly rows: readonly number[];
  /** A row that is labelled as a total or a mean, but holds none. */
  readonly doubtful?: { readonly row: number; readonly label: string };
}

/** By row, a text that names a statistic. */
function labelledRows(columns: readonly Column[]): Map<number, string> {
  const labels = new Map<number, string>();
  for (const { levels = [], strays = [], values } of columns) {
    const named = levels.map((level) => statisticsNamed(level).length > 0);
    if (named.includes(true)) values.forEach((code, row) => named[code] && labels.set(row, levels[code]));
    for (const { text, rows } of strays) {
      if (statisticsNamed(text).length > 0) for (const row of rows) labels.set(row, text);
    }
  }
  return labels;
}

/** For each column of categories, the rows above that have this row's category, or one that its label mentions. */
function groupsOf(columns: readonly Column[], row: number, label: string, above: number[]): number[][] {
  return columns.flatMap(({ levels, values }) => {
    if (!levels || 2 * levels.length > values.length + 8) return [];
    const mentioned = levels.findIndex((level) => level !== label && ` ${label} `.includes(` ${level} `));
    const code = mentioned < 0 ? values[row] : mentioned;
    return [above.filter((i) => values[i] === code)];
  });
}

export function findSummaryRows(columns: readonly Column[], rows: number): Summaries {
  const numbers = columns
    .filter(({ levels, missing }) => !levels && missing < rows)
    .map(({ values }) => values);
  if (numbers.length === 0) return { rows: [] };
  const labels = labelledRows(columns);
  const [first] = columns;
  const probe = numbers[numbers.length - 1];
  const isBlank = (row: number): boolean =>
    2 * first.missing < rows && Number.isNaN(first.values[row]) && cellText(first, NaN, row) === null;

  /** By row, the chance that it matches by coincidence. */
  const found = new Map<number, number>();
  const data: number[] = [];
  let [groupStart, runningSum, failures] = [0, 0, 0];
  for (let row = 0; row < rows; row++) {
    const label = labels.size > 0 ? labels.get(row) : undefined;
    const atFoot = row >= rows - FOOT;
    const follows = found.size > 0 && found.has(row - 1);
    const addsUp = runningSum !== 0 && Math.abs(probe[row] - runningSum) <= 1e-9 * Math.abs(runningSum);
    if (atFoot || (failures < MAX_FAILURES && (label !== undefined || addsUp || isBlank(row)))) {
      const statistics = label ? statisticsNamed(label) : follows && atFoot ? IN_A_BLOCK : UNLABELLED;
      const scopes = [
        data,
        ...(groupStart > 0 ? [data.slice(groupStart)] : []),
        ...(label ? groupsOf(columns, row, label, data) : []),
      ];
      const mark = label ? 'label' : atFoot && isBlank(row) ? 'blank' : 'none';
      const chance = Math.min(...scopes.map((scope) => chanceOfMatch(numbers, row, scope, statistics, mark)));
      if (chance <= CHANCE[mark] || (label && follows && chance <= 1)) {
        found.set(row, chance);
        continue;
      }
      failures++;
    }
    if (follows) [groupStart, runningSum] = [data.length, 0];
    data.push(row);
    runningSum += probe[row] || 0;
  }

  // A block at the foot takes in its other labelled rows, such as a coefficient of variation.
  let top = rows;
  const counts = Map.groupBy(labels.values(), (label) => label);
  while (found.has(top - 1) || counts.get(labels.get(top - 1) ?? '')?.length === 1) top--;
  const firstFound = range(top, rows).find((row) => found.has(row)) ?? rows;
  for (const row of range(firstFound, rows)) found.set(row, 0);
  // A label that rows of data have too, such as the rating "Average", is no evidence.
  const kept = [...labels].filter(([row]) => !found.has(row));
  const categories = new Set(kept.map(([, label]) => label));
  const [row, label] =
    kept.find(([, text]) => counts.get(text)?.length === 1 && /^(grand |sub)?(total|mean):?$/i.test(text)) ??
    [];
  return {
    rows: [...found]
      .filter(([at, chance]) => chance <= CHANCE.none || !categories.has(labels.get(at) ?? ''))
      .map(([at]) => at)
      .sort((a, b) => a - b),
    doubtful: row !== undefined && label !== undefined ? { row, label } : undefined,
  };
}
