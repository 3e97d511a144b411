// Plots with the variables, or the coefficients, along one axis.
import type { PlotView, Series, View } from '../../src-shared/views.ts';
import { column, type Matrix, row } from '../linalg/matrix.ts';
import { range } from '../linalg/vector.ts';
import { NORMAL_975 } from '../stats/distributions.ts';
import { finiteList } from './cells.ts';
import { type Heading, plot, type PlotBody, plotForEach } from './choice.ts';

/** Past this many variables, as in a spectrum, a curve reads better than separate marks. */
const MAX_MARKS = 24;
const MAX_CURVES = 4;
/** Half a page has no room for several names that are longer than this. */
const LONG_NAME = 18;

export interface Profile {
  readonly name: string;
  readonly values: Float64Array;
  /** Half the width of an interval around each value. */
  readonly margins?: Float64Array;
  /** Limits that allow for choosing the dimension. The margins are then drawn within them. */
  readonly limits?: { readonly lower: Float64Array; readonly upper: Float64Array };
}

export const IF_DIMENSION_IS_RIGHT = 'if the dimension is right';

function intervalsOf({ values, margins, limits }: Profile): Pick<Series, 'lower' | 'upper' | 'inner'> {
  const symmetric = margins && {
    lower: finiteList(values.map((value, i) => value - margins[i])),
    upper: finiteList(values.map((value, i) => value + margins[i])),
  };
  if (!limits) return { ...symmetric };
  return {
    lower: finiteList(limits.lower),
    upper: finiteList(limits.upper),
    inner: symmetric && { name: IF_DIMENSION_IS_RIGHT, ...symmetric },
  };
}

export function profiles(
  xLabel: string,
  names: readonly string[],
  yLabel: string,
  curves: readonly Profile[],
): PlotBody {
  const crowded = names.length > MAX_MARKS;
  const hasIntervals = curves.some(({ margins, limits }) => margins ?? limits);
  const series = curves.map((curve): Series => ({
    name: curve.name,
    mark: crowded ? 'line' : hasIntervals ? 'points' : 'bars',
    x: range(0, names.length),
    y: finiteList(curve.values),
    ...intervalsOf(curve),
  }));
  return {
    x: { label: xLabel, categories: [...names] },
    y: { label: yLabel, includeZero: true },
    series,
    wide: names.length > 12 || (names.length > 2 && names.some(({ length }) => length > LONG_NAME)),
  };
}

/** The columns of a basis or of loadings, against the variables. */
export function loadingsPlot(
  heading: Heading,
  xLabel: string,
  names: readonly string[],
  A: Matrix,
  columnNames: readonly string[],
): PlotView {
  const curves = columnNames.slice(0, MAX_CURVES).map((name, j) => ({ name, values: column(A, j) }));
  const cut =
    A.cols > MAX_CURVES ? ` The first ${MAX_CURVES} of ${A.cols} are drawn; the table has all.` : '';
  return plot(
    { ...heading, note: `${heading.note ?? ''}${cut}` },
    profiles(xLabel, names, 'Loading', curves),
  );
}

export interface Estimate {
  readonly name: string;
  /** predictors × responses */
  readonly beta: Matrix;
  readonly se?: Matrix | null;
  /** Limits that allow for choosing the dimension: a thin bar, around the thick one of `se`. */
  readonly limits?: { readonly lower: Matrix; readonly upper: Matrix } | null;
}

/** Estimates ± `critical` standard errors, with `along`, or else the longer of the two lists of variables, along the axis. */
export function coefficientPlot(
  note: string,
  names: { predictors: readonly string[]; responses: readonly string[]; along?: 'predictors' | 'responses' },
  estimates: readonly Estimate[],
  critical = NORMAL_975,
): View {
  const alongResponses = names.along
    ? names.along === 'responses'
    : names.responses.length > names.predictors.length;
  const slice = alongResponses ? row : column;
  const [axis, picker] = alongResponses ? ['Response', 'Predictor'] : ['Predictor', 'Response'];
  const [along, among] = alongResponses
    ? [names.responses, names.predictors]
    : [names.predictors, names.responses];
  return plotForEach({ id: 'coefficient-plot', title: 'Coefficients', note }, picker, among, (index) => {
    const yLabel = `Coefficient ${alongResponses ? 'of' : 'for'} ${among[index]}`;
    const curves = estimates.map(({ name, beta, se, limits }) => ({
      name,
      values: slice(beta, index),
      margins: se ? slice(se, index).map((error) => critical * error) : undefined,
      limits: limits ? { lower: slice(limits.lower, index), upper: slice(limits.upper, index) } : undefined,
    }));
    return { ...profiles(axis, along, yLabel, curves), guides: [{ axis: 'y', at: 0 }] };
  });
}

/** One bar for each category, however many there are. */
export function bars(
  xLabel: string,
  categories: readonly string[],
  yLabel: string,
  heights: ArrayLike<number>,
): PlotBody {
  return {
    x: { label: xLabel, categories: [...categories] },
    y: { label: yLabel, includeZero: true },
    series: [{ name: yLabel, mark: 'bars', x: range(0, categories.length), y: finiteList(heights) }],
  };
}

export function inPercent(body: PlotBody): PlotBody {
  return { ...body, y: { ...body.y, percent: true } };
}
