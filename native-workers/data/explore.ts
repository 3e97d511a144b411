// Summaries and plots of a stored dataset. Only the columns that are shown are read.
import { type ColumnInfo, modesOf } from '../../src-shared/dataset.ts';
import { InputError } from '../../src-shared/errors.ts';
import type { Answer, Question, VariableSummary } from '../../src-shared/exploration.ts';
import type { ChartView } from '../../src-shared/views.ts';
import { formatCount } from '../../src-shared/wording.ts';
import { asColumn } from '../linalg/matrix.ts';
import { columnDeviations, columnMeans } from '../linalg/moments.ts';
import { range } from '../linalg/vector.ts';
import { stridesOf } from './arrays.ts';
import { spectraPlot, type StoredDataset } from './spectra-plot.ts';

const BINS = 16;
const MAX_CORRELATED = 50;
const MAX_CELLS_ALONG = 128;

const finite = (value: number): number | null => (Number.isFinite(value) ? value : null);

/** At most `most` of the items, evenly spaced, with the first and the last. */
function spaced<Item>(items: readonly Item[], most: number): readonly Item[] {
  if (items.length <= most) return items;
  return range(0, most).map((k) => items[Math.round((k * (items.length - 1)) / (most - 1))]);
}

function thinned(shown: number, all: number, what: string): string {
  return shown < all
    ? ` ${formatCount(shown)} of the ${formatCount(all)} ${what} are shown, evenly spaced.`
    : '';
}

export function summarize({ levels }: Pick<ColumnInfo, 'levels'>, all: Float64Array): VariableSummary {
  const values = all.filter(Number.isFinite).sort();
  const counts = range(0, Math.min(levels?.length ?? BINS, BINS)).fill(0);
  if (levels || values.length === 0) {
    for (const code of values) if (code < BINS) counts[code]++;
    return { counts };
  }
  const n = values.length;
  const min = values[0];
  const max = values[n - 1];
  for (const value of values) {
    counts[Math.min(Math.floor((BINS * (value - min)) / (max - min)) || 0, BINS - 1)]++;
  }
  const [mean] = columnMeans(asColumn(values));
  const deviation = n > 1 ? finite(columnDeviations(asColumn(values))[0]) : null;
  const median = (values[(n - 1) >> 1] + values[n >> 1]) / 2;
  return { counts, numbers: { mean, deviation, min, median, max } };
}

/** Pearson's, over the rows in which both have a value; NaN if either is constant there. One pass, by Welford's updates. */
export function correlation(x: Float64Array, y: Float64Array): number {
  let [n, meanX, meanY, xx, yy, xy] = [0, 0, 0, 0, 0, 0];
  for (let i = 0; i < x.length; i++) {
    const dx = x[i] - meanX;
    const dy = y[i] - meanY;
    if (!Number.isFinite(dx + dy)) continue;
    const weight = 1 / ++n;
    meanX += dx * weight;
    meanY += dy * weight;
    xx += dx * dx * (1 - weight);
    yy += dy * dy * (1 - weight);
    xy += dx * dy * (1 - weight);
  }
  return Math.max(-1, Math.min(1, xy / Math.sqrt(xx * yy)));
}

function correlationMap({ infos, read }: StoredDataset, wanted: readonly number[]): ChartView {
  const positions = spaced(wanted, MAX_CORRELATED);
  const columns = positions.map((j) => read(j));
  const all = infos();
  const lower = columns.map((x, i) => columns.slice(0, i + 1).map((y) => finite(correlation(x, y))));
  const axis = { label: 'Variable', categories: positions.map((j) => all[j].label ?? all[j].name) };
  return {
    kind: 'heatmap',
    id: 'correlations',
    title: 'Correlations',
    note: `Pearson's correlation, over the rows in which both variables have a value.${thinned(positions.length, wanted.length, 'variables')}`,
    x: axis,
    y: axis,
    values: lower.map((_, i) => lower.map((_, j) => lower[Math.max(i, j)][Math.min(i, j)])),
    valueLabel: 'Correlation',
    scale: 'diverging',
    bounds: [-1, 1],
    equalScales: true,
  };
}

function sliceMap(
  { summary, read }: StoredDataset,
  { row, at, shown }: Question & { about: 'slice' },
): ChartView {
  const { shape, rows, name } = summary;
  const isInside =
    row < rows && shown.every((k) => k < shape.length) && shape.every((length, k) => at[k] < length);
  if (!isInside || shown[0] === shown[1]) throw new InputError(`${name} has no such slice. Choose another.`);
  const modes = modesOf(summary);
  const strides = stridesOf(shape, 'last');
  const offset = strides.reduce((total, stride, k) => total + (shown.includes(k) ? 0 : at[k] * stride), 0);
  const [down, across] = shown.map((k) => spaced(range(0, shape[k]), MAX_CELLS_ALONG));
  const [y, x] = [down, across].map((indices, side) => {
    const { name: label, labels } = modes[shown[side]];
    return { label, categories: indices.map((index) => labels[index]) };
  });
  const values = down.map((i) =>
    across.map((j) => finite(read(offset + i * strides[shown[0]] + j * strides[shown[1]], row, row + 1)[0])),
  );
  const has = (sign: number): boolean => values.flat().some((value) => sign * (value ?? 0) > 0);
  return {
    kind: 'heatmap',
    id: 'slice',
    title: 'Slice',
    note: thinned(down.length * across.length, shape[shown[0]] * shape[shown[1]], 'cells').trim(),
    x,
    y,
    values,
    valueLabel: 'Value',
    scale: has(1) && has(-1) ? 'diverging' : 'sequential',
    equalScales: down.length <= 3 * across.length && across.length <= 3 * down.length,
  };
}

function incompleteRows(dataset: StoredDataset, columns: readonly number[]): number {
  const lacks = new Uint8Array(dataset.summary.rows);
  for (const j of columns) {
    const values = dataset.read(j);
    for (let i = 0; i < values.length; i++) if (Number.isNaN(values[i])) lacks[i] = 1;
  }
  return lacks.reduce((count, one) => count + one, 0);
}

export function explore(dataset: StoredDataset, question: Question): Answer {
  switch (question.about) {
    case 'slice':
      return { chart: sliceMap(dataset, question) };
    case 'variables': {
      const infos = dataset.infos();
      return { variables: question.columns.map((j) => summarize(infos[j] ?? {}, dataset.read(j))) };
    }
    case 'gaps':
      return { incompleteRows: question.sets.map((set) => incompleteRows(dataset, set)) };
    case 'spectra':
      return { chart: spectraPlot(dataset, question.columns, question.rows) };
    case 'correlations':
      return { chart: correlationMap(dataset, question.columns) };
  }
}
