// Plots that set groups of rows side by side, where a scatter would show only stripes.
import type { Series, View } from '../../src-shared/views.ts';
import type { Variables } from '../definition/variables.ts';
import { subtract } from '../linalg/elementwise.ts';
import { column, entry, type Matrix } from '../linalg/matrix.ts';
import { extentOf, gather, meanOf, range, sum } from '../linalg/vector.ts';
import { tQuantile } from '../stats/distributions.ts';
import { groupsOf } from '../stats/groups.ts';
import { densityBandwidth, kernelDensity } from '../stats/smoother.ts';
import { evenGrid } from '../stats/spacing.ts';
import { finiteList } from './cells.ts';
import { type PlotBody, plotForEach } from './choice.ts';
import { fitDiagnostics, quantilePlot } from './row-plots.ts';

export interface RowGroup {
  readonly name: string;
  readonly rows: readonly number[];
}

const GRID = 80;
const MAX_GROUPS = 8;
const MIN_ROWS = 3;

/** The groups behind column j: the levels of its text column, or its two values. Null where curves cannot show them. */
export function groupsBehind(x: Variables, j: number): RowGroup[] | null {
  const factor = groupsOf(x).find(({ name, levels }) =>
    levels.some((level) => x.names[j] === `${name}:${level}`),
  );
  if (factor) return drawable(factor.levels.map((name, k) => ({ name, rows: factor.rows[k] })));
  const values = column(x.matrix, j);
  const ends = extentOf(values);
  if (!values.every((value) => value === ends[0] || value === ends[1])) return null;
  const all = range(0, values.length);
  return drawable(
    ends.map((end) => ({ name: `${x.names[j]} = ${end}`, rows: all.filter((i) => values[i] === end) })),
  );
}

export function drawable(groups: readonly RowGroup[]): RowGroup[] | null {
  const large = groups.filter(({ rows }) => rows.length >= MIN_ROWS);
  return large.length >= 2 && groups.length <= MAX_GROUPS ? large : null;
}

/** The groups, where the predictors are nothing but their indicators. */
export function soleGroups(x: Variables): RowGroup[] | null {
  const groups = groupsBehind(x, 0);
  return groups?.length === x.names.length + 1 && (x.names.length === 1 || x.factors?.length === 1)
    ? groups
    : null;
}

/** A kernel density of `values` for each group. */
export function groupDensities(label: string, values: Float64Array, groups: readonly RowGroup[]): PlotBody {
  const samples = groups.map(({ rows }) => gather(values, rows));
  const widths = samples.map(densityBandwidth);
  const [low, high] = extentOf(values);
  const margin = 2 * Math.max(...widths);
  const grid = evenGrid(low - margin, high + margin, GRID);
  const series = samples.map((sample, g): Series => ({
    name: groups[g].name,
    mark: 'line',
    x: [...grid],
    y: kernelDensity(sample, widths[g], grid),
  }));
  return { x: { label }, y: { label: 'Density', includeZero: true }, series };
}

/** For a fit with one value for each group: in place of the plots against the fitted values. */
export function groupFitPlot(y: Variables, fitted: Matrix, groups: readonly RowGroup[]): View {
  const heading = {
    id: 'fitted',
    title: 'Responses by group',
    note: 'The curves are the observed values, and the upright lines the fitted means. Compare their shapes and spreads too.',
  };
  return plotForEach(heading, 'Response', y.names, (k) => ({
    ...groupDensities(y.names[k], column(y.matrix, k), groups),
    guides: groups.map(({ rows }, series) => ({ axis: 'x', at: entry(fitted, rows[0], k), series })),
  }));
}

/** For predictors that are two text columns, with or without their product: the observed mean of each cell. */
export function cellMeansPlot(x: Variables, y: Variables): View | null {
  const factors = groupsOf(x).sort((a, b) => b.levels.length - a.levels.length);
  const isText = (column: string): boolean => factors.some(({ name }) => name === column);
  if (factors.length !== 2 || !x.terms?.every((term) => term.factors.every(isText))) return null;
  const [across, apart] = factors;
  if (apart.levels.length > MAX_GROUPS || across.levels.length > 3 * MAX_GROUPS) return null;
  const cells = apart.rows
    .map((rows) => new Set(rows))
    .map((members) => across.rows.map((rows) => rows.filter((i) => members.has(i))));
  const note = `The observed mean of each cell, with the 95% t interval of its own rows. Gaps between the levels of ${apart.name} that change along ${across.name} suggest an interaction.`;
  return plotForEach({ id: 'cell-means', title: 'Means of the cells', note }, 'Response', y.names, (k) => {
    const values = column(y.matrix, k);
    const series = cells.map((line, level): Series => {
      const means = line.map((rows) => meanOf(gather(values, rows)));
      const margins = line.map((rows, j) => {
        const [n, squares] = [rows.length, sum(rows.map((i) => (values[i] - means[j]) ** 2))];
        return n > 1 ? tQuantile(0.975, n - 1) * Math.sqrt(squares / (n - 1) / n) : NaN;
      });
      const [lower, upper] = [-1, 1].map((sign) =>
        finiteList(means.map((mean, j) => mean + sign * margins[j])),
      );
      return {
        name: apart.levels[level],
        mark: 'points',
        x: range(0, line.length),
        y: finiteList(means),
        lower,
        upper,
      };
    });
    return {
      x: { label: across.name, categories: [...across.levels] },
      y: { label: `Mean ${y.names[k]}` },
      legend: apart.name,
      series,
    };
  });
}

/** The diagnostics of a regression on x alone. */
export function regressionDiagnostics(x: Variables, y: Variables, fitted: Matrix): View[] {
  const groups = soleGroups(x);
  return groups
    ? [groupFitPlot(y, fitted, groups), quantilePlot(y, subtract(y.matrix, fitted))]
    : fitDiagnostics(y, fitted);
}
