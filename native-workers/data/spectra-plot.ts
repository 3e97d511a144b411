// A curve for each row of a stored dataset, along its columns.
import { numbersInNames } from '../../src-shared/charts/numeric-axis.ts';
import { cellText, type ColumnInfo, type DatasetSummary } from '../../src-shared/dataset.ts';
import { ROW_NUMBERS } from '../../src-shared/dataset-store.ts';
import { MAX_SPECTRA } from '../../src-shared/exploration.ts';
import { namingColumn } from '../../src-shared/row-columns.ts';
import type { PlotView, Series } from '../../src-shared/views.ts';
import { formatCount, sentences } from '../../src-shared/wording.ts';
import { extentOf, indexOfMax, range } from '../linalg/vector.ts';

export interface StoredDataset {
  readonly summary: DatasetSummary;
  infos(): readonly ColumnInfo[];
  read(position: number, start?: number, end?: number): Float64Array;
}

/** More than these would keep the window busy. Columns are thinned first, and rows only then. */
const MAX_VALUES = 400_000;
/** The band of all rows has at most this many stretches. */
const MAX_STRETCHES = 2000;

/** Of one column: its lowest and highest value, and their rows. */
interface Extremes {
  readonly rows: [number, number];
  readonly low: number;
  readonly high: number;
}

function extremesOf(values: Float64Array): Extremes {
  let [low, high] = [0, 0];
  for (let i = 0; i < values.length; i++) {
    if (values[i] < values[low] || Number.isNaN(values[low])) low = i;
    if (values[i] > values[high] || Number.isNaN(values[high])) high = i;
  }
  return { rows: [low, high], low: values[low], high: values[high] };
}

/** The positions up to `length`, in at most `count` runs. */
function stretches(length: number, count: number): number[][] {
  const runs = Math.min(count, length);
  return range(0, runs).map((run) =>
    range(Math.floor((run * length) / runs), Math.floor(((run + 1) * length) / runs)),
  );
}

/** Of each stretch, the column whose values range furthest, so that spikes stay. */
function widestColumns(extremes: readonly Extremes[], count: number): number[] {
  return stretches(extremes.length, count).map((run) => {
    const widths = run.map((k) => extremes[k].high - extremes[k].low || 0);
    return run[indexOfMax(widths)];
  });
}

/** The rows that are `asked` for, those that are lowest or highest in some column, and evenly spaced others. */
function someRows(count: number, asked: readonly number[], extremes: readonly Extremes[]): number[] {
  // The others do not depend on those asked for, so that a selection does not change them.
  const room = (3 * MAX_SPECTRA) / 4;
  const outermost = [...new Set(extremes.flatMap(({ rows }) => rows))].slice(0, room);
  const kept = new Set([...asked, ...outermost]);
  const others = room - outermost.length;
  for (let k = 0; k < others; k++) kept.add(Math.floor((k * count) / others));
  return [...kept].sort((a, b) => a - b);
}

/** A band that holds every value of every row, drawn or not. `at` places a column on the axis. */
function rangeBand(extremes: readonly Extremes[], at: (k: number) => number): Series {
  const edges = stretches(extremes.length, MAX_STRETCHES).flatMap((run) => {
    const values = run.flatMap((k) => [extremes[k].low, extremes[k].high]).filter(Number.isFinite);
    const [low, high] = extentOf(values);
    return values.length > 0
      ? [...new Set([run[0], run[run.length - 1]])].map((k) => ({ x: at(k), low, high }))
      : [];
  });
  return {
    name: 'Range of all rows',
    mark: 'line',
    x: edges.map(({ x }) => x),
    y: edges.map(() => null),
    lower: edges.map(({ low }) => low),
    upper: edges.map(({ high }) => high),
  };
}

/** `selected` holds row numbers in the source. */
export function spectraPlot(
  dataset: StoredDataset,
  wanted: readonly number[],
  selected: readonly number[] = [],
): PlotView {
  const { summary, read } = dataset;
  const infos = dataset.infos();
  const most = Math.floor(MAX_VALUES / Math.min(summary.rows, MAX_SPECTRA));
  const [isWide, isLong] = [wanted.length > most, summary.rows > MAX_SPECTRA];
  const extremes = isWide || isLong ? wanted.map((j) => extremesOf(read(j))) : [];
  const places = isWide ? widestColumns(extremes, most) : range(0, wanted.length);
  const positions = places.map((k) => wanted[k]);
  const inSource = summary.prepared?.excluded ? read(ROW_NUMBERS) : undefined;
  const asked = selected
    .map((number) => inSource?.indexOf(number) ?? number - 1)
    .filter((row) => row >= 0 && row < summary.rows);
  const rows = isLong ? someRows(summary.rows, asked, extremes) : range(0, summary.rows);
  const y = new Array<number | null>(rows.length * positions.length);
  positions.forEach((position, j) => {
    const values = read(position);
    rows.forEach(
      (row, i) => (y[i * positions.length + j] = Number.isFinite(values[row]) ? values[row] : null),
    );
  });

  const numbers = rows.map((row) => inSource?.[row] ?? row + 1);
  const naming = namingColumn(infos);
  const codes = naming < 0 ? undefined : read(naming);
  const labels = rows.map((row, i) => (codes && cellText(infos[naming], codes[row])) ?? `Row ${numbers[i]}`);
  const names = wanted.map((j) => infos[j].name);
  const wavelengths = numbersInNames(names);
  const at = (k: number): number => wavelengths?.[k] ?? k;
  const x = places.map(at);
  const ends = extentOf([at(0), at(wanted.length - 1)]);
  return {
    kind: 'plot',
    id: 'spectra',
    title: 'Spectra',
    note: sentences(
      'Each line is one row.',
      rows.length < summary.rows &&
        `Of the ${formatCount(summary.rows)} rows, ${formatCount(rows.length)} are lines: selected ones, those that are lowest or highest somewhere, and evenly spaced others.`,
      places.length < wanted.length &&
        `Of the ${formatCount(wanted.length)} columns, ${formatCount(places.length)} are shown: the one that varies most in each stretch. Choose a narrower range to see all of it.`,
      extremes.length > 0 && 'The band holds every value of every row.',
    ),
    x: wavelengths
      ? { label: `${names[0]} to ${names.at(-1)}`, ends }
      : { label: 'Variable', categories: names },
    y: { label: 'Value' },
    series: [
      { name: 'Rows', mark: 'curves', x, y, rows: numbers, labels },
      ...(extremes.length > 0 ? [rangeBand(extremes, at)] : []),
    ],
  };
}
