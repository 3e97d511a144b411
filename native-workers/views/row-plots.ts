// Plots with a point for each row of the data.
import type { PlotView, Series, View } from '../../src-shared/views.ts';
import type { Variables } from '../definition/variables.ts';
import { subtract } from '../linalg/elementwise.ts';
import { column, type Matrix } from '../linalg/matrix.ts';
import { descendingOrder, dot, extentOf, range } from '../linalg/vector.ts';
import { normalQuantile } from '../stats/distributions.ts';
import { plot, plotForEach } from './choice.ts';

/** A scatter of rows, each with its number in the file. All are kept; only the drawing is thinned. */
export function rowPoints(
  name: string,
  x: ArrayLike<number>,
  y: ArrayLike<number>,
  rowNumbers: ArrayLike<number>,
): Series {
  const rows = range(0, x.length).filter((i) => Number.isFinite(x[i] + y[i]));
  return {
    name,
    mark: 'points',
    x: rows.map((i) => x[i]),
    y: rows.map((i) => y[i]),
    rows: rows.map((i) => rowNumbers[i]),
  };
}

/** The line y = x across the range of `values`. */
export function diagonalLine(values: ArrayLike<number>): Series {
  const ends = extentOf(values);
  return { name: 'y = x', mark: 'reference', x: ends, y: ends };
}

export function fittedPlot(y: Variables, fitted: Matrix): View {
  const heading = {
    id: 'fitted',
    title: 'Fitted against observed',
    note: 'A good fit lies close to the dashed line.',
  };
  return plotForEach(heading, 'Response', y.names, (k) => {
    const observed = column(y.matrix, k);
    return {
      x: { label: `Observed ${y.names[k]}` },
      y: { label: `Fitted ${y.names[k]}` },
      series: [rowPoints('Rows', observed, column(fitted, k), y.rowNumbers), diagonalLine(observed)],
    };
  });
}

export function residualPlot(y: Variables, fitted: Matrix, residuals: Matrix, label = 'Residual'): View {
  const note = 'A curve suggests a missing term; a funnel, a variance that the model does not allow for.';
  return plotForEach({ id: 'residuals', title: 'Residuals', note }, 'Response', y.names, (k) => ({
    x: { label: `Fitted ${y.names[k]}` },
    y: { label },
    series: [rowPoints('Rows', column(fitted, k), column(residuals, k), y.rowNumbers)],
    guides: [{ axis: 'y', at: 0 }],
  }));
}

export function quantilePlot(y: Variables, residuals: Matrix): View {
  const n = residuals.rows;
  const expected = range(0, n).map((rank) => normalQuantile((rank + 0.5) / n));
  const heading = {
    id: 'quantiles',
    title: 'Normal quantile plot',
    note: 'Normal residuals follow the dashed line.',
  };
  return plotForEach(heading, 'Response', y.names, (k) => {
    const values = column(residuals, k);
    const spread = Math.sqrt(dot(values, values) / n) || 1;
    const order = descendingOrder(values).reverse();
    const points = rowPoints(
      'Rows',
      expected,
      order.map((i) => values[i] / spread),
      order.map((i) => y.rowNumbers[i]),
    );
    return {
      x: { label: 'Normal quantile' },
      y: { label: 'Standardised residual' },
      series: [points, diagonalLine(expected)],
    };
  });
}

export function fitDiagnostics(y: Variables, fitted: Matrix): View[] {
  const residuals = subtract(y.matrix, fitted);
  return [fittedPlot(y, fitted), residualPlot(y, fitted, residuals), quantilePlot(y, residuals)];
}

/** null without both kinds of error, and where there is no sampling variation, as at u = 0. */
export function bootstrapPlot(
  names: { predictors: readonly string[]; responses: readonly string[] },
  { se, bootSe }: { se: Matrix | null; bootSe?: Matrix },
): PlotView | null {
  if (!se || !bootSe || se.data.every((value) => value === 0)) return null;
  const note =
    'Points above the dashed line mean that the formula understates the error; trust the bootstrap there.';
  const labels = names.predictors.flatMap((predictor) =>
    names.responses.map((response) => `${response} on ${predictor}`),
  );
  return plot(
    { id: 'bootstrap', title: 'Bootstrap against formula', note },
    {
      x: { label: 'Standard error by formula', includeZero: true },
      y: { label: 'Bootstrap standard error', includeZero: true },
      series: [
        { name: 'Coefficients', mark: 'points', x: [...se.data], y: [...bootSe.data], labels },
        diagonalLine([0, ...se.data]),
      ],
    },
  );
}
