// The plots and tables that both expectile methods share.
import type { Axis, Series, TableView, View } from '../../../../src-shared/views.ts';
import { listed, sentences } from '../../../../src-shared/wording.ts';
import { describeFolds } from '../../../definition/common-options.ts';
import { addScaled } from '../../../linalg/elementwise.ts';
import { column, entry, type Matrix } from '../../../linalg/matrix.ts';
import { descendingOrder, extentOf, indexOfMin, meanOf, range, vectorOf } from '../../../linalg/vector.ts';
import { NORMAL_975 } from '../../../stats/distributions.ts';
import { finiteList } from '../../../views/cells.ts';
import { plotForEach } from '../../../views/choice.ts';
import {
  bySign,
  byTrend,
  type Describer,
  hasProducts,
  heldFixed,
  movement,
} from '../../../views/findings.ts';
import { rowPoints } from '../../../views/row-plots.ts';
import { type CoefficientColumn, coefficientTable, table, type TableColumn } from '../../../views/tables.ts';
import { coefficientPlot, type Estimate, IF_DIMENSION_IS_RIGHT } from '../../../views/variable-plots.ts';
import { bootstrapSentence } from '../../../views/wording.ts';
import { levelAt } from '../core/additive.ts';
import { minus } from '../core/newton.ts';
import { curveAt } from '../core/splines.ts';
import type { ExpectileInputs, ExpectileModel, LevelValues } from '../levels.ts';
import type { ExpectileOptions } from '../options.ts';

const MAX_CANDIDATES = 200;
const MAX_TRENDS = 4;

export const levelNames = (taus: readonly number[]): string[] => taus.map((tau) => `τ = ${tau}`);

/** The position of the level nearest to the mean. */
export const middleLevel = (taus: readonly number[]): number =>
  indexOfMin(taus.map((tau) => Math.abs(tau - 0.5)));

/** How the response moves with each predictor, and at which levels. */
export function byLevel({ x, y }: ExpectileInputs, taus: readonly number[]): Describer {
  if (taus.length === 1) return byTrend(x, y.names);
  return (effects) => {
    const trends = [...Map.groupBy(effects, ({ a, positive }) => `${a} ${positive}`).values()];
    if (trends.length > MAX_TRENDS || hasProducts(x)) {
      return bySign((a, k) => `${x.names[a]} at τ = ${taus[k]}`)(effects);
    }
    const clauses = trends.map((own) => {
      const levels = taus.filter((_, k) => own.some((effect) => effect.k === k)).map(String);
      const where = levels.length === taus.length ? 'at every level' : `at τ = ${listed(levels)}`;
      return `${movement(x, x.names[own[0].a], own[0].positive)} ${where}`;
    });
    return `: ${heldFixed(x)}${y.names[0]} ${clauses.join('; it ')}`;
  };
}

/** With one level, the coefficients side by side; with more, each against the level. */
export function estimatePlot(
  { x, y }: ExpectileInputs,
  taus: readonly number[],
  note: string,
  estimates: readonly Estimate[],
): View {
  if (taus.length === 1) return coefficientPlot(note, { predictors: x.names, responses: y.names }, estimates);
  const order = descendingOrder(taus).reverse();
  const [{ beta: own }] = estimates;
  const used = range(0, own.rows).filter((j) => order.some((k) => entry(own, j, k) !== 0));
  const shown = used.length > 0 ? used : [0];
  const heading = {
    id: 'coefficient-plot',
    title: 'Coefficient by level',
    note: `${note} A slope that changes with τ changes the spread.`,
  };
  return plotForEach(
    heading,
    'Predictor',
    shown.map((j) => x.names[j]),
    (position) => {
      const j = shown[position];
      const along = (A: Matrix): (number | null)[] => finiteList(order.map((k) => entry(A, j, k)));
      const series = estimates.map(({ name, beta, se, limits }): Series => {
        const symmetric = se && {
          lower: along(addScaled(beta, -NORMAL_975, se)),
          upper: along(addScaled(beta, NORMAL_975, se)),
        };
        const bands = limits
          ? {
              lower: along(limits.lower),
              upper: along(limits.upper),
              ...(symmetric && { inner: { name: IF_DIMENSION_IS_RIGHT, ...symmetric } }),
            }
          : symmetric;
        return { name, mark: 'line', x: order.map((k) => taus[k]), y: along(beta), ...bands };
      });
      return {
        x: { label: 'Level τ' },
        y: { label: `Coefficient of ${x.names[j]}` },
        series,
        guides: [{ axis: 'y', at: 0 }],
      };
    },
  );
}

export function estimateTable(
  { x }: ExpectileInputs,
  taus: readonly number[],
  note: string,
  figures: readonly CoefficientColumn[],
): TableView {
  const heading = {
    id: 'coefficients',
    title: 'Coefficient table',
    note,
    detail: x.names.length * taus.length > 200,
  };
  const view = coefficientTable(heading, { predictors: x.names, responses: taus.map(String) }, figures);
  return { ...view, columns: view.columns.with(0, { label: 'τ', format: 'text' }) };
}

export function levelTable(values: LevelValues, extra: readonly TableColumn[]): TableView {
  return table(
    {
      id: 'levels',
      title: 'Levels',
      note: 'The share of rows below the fit is the quantile that the level amounts to.',
    },
    [{ label: 'τ', values: values.tau.map(String) }],
    [
      { label: 'Intercept', values: values.intercept },
      ...extra,
      { label: 'Mean loss', values: values.loss },
      { label: 'Rows below', values: values.shareBelow, format: 'percent' },
    ],
  );
}

export interface ValidationCurve {
  readonly candidates: readonly number[];
  readonly cvError: Float64Array;
  readonly cvSe: Float64Array;
  readonly chosen: number;
}

export function validationPlot(
  title: string,
  axis: Axis,
  taus: readonly number[],
  oneSe: boolean,
  curves: readonly ValidationCurve[],
): View {
  const note = `Held-out loss, with one standard error either side.${oneSe ? ' The simplest fit below the level line is taken.' : ''}`;
  return plotForEach({ id: 'selection-plot', title, note }, 'Level', levelNames(taus), (level) => {
    const { candidates, cvError, cvSe, chosen } = curves[level];
    const stride = Math.ceil(candidates.length / MAX_CANDIDATES);
    const kept = range(0, candidates.length).filter((k) => k % stride === 0 || k < MAX_CANDIDATES);
    const at = (errors: number) => finiteList(kept.map((k) => cvError[k] + errors * cvSe[k]));
    const best = indexOfMin(cvError);
    return {
      x: axis,
      y: { label: 'Cross-validated loss' },
      series: [
        {
          name: 'Loss',
          mark: kept.length > 30 ? 'line' : 'points',
          x: kept.map((k) => candidates[k]),
          y: at(0),
          lower: at(-1),
          upper: at(1),
        },
      ],
      guides: [
        { axis: 'x', at: chosen, label: 'Chosen' },
        ...(oneSe ? [{ axis: 'y' as const, at: cvError[best] + cvSe[best] }] : []),
      ],
    };
  });
}

/** y less its smooth part against one score of x, with each level's fit as a straight line in that score. */
export function levelsPlot(
  { x, y, z }: ExpectileInputs,
  model: ExpectileModel,
  label: string,
  scores: Float64Array,
  smooth?: Matrix,
): View | null {
  const ends = extentOf(scores);
  if (ends[0] === ends[1]) return null;
  const mean = meanOf(scores);
  const offset = smooth ? column(smooth, middleLevel(model.tau)) : new Float64Array(scores.length);
  const lines = model.levels.map((level, k): Series => {
    const fitted = levelAt({ ...level, curves: [] }, x.matrix, z.matrix);
    const average = (term: (i: number) => number): number => meanOf(vectorOf(scores.length, term));
    const slope = average((i) => fitted[i] * (scores[i] - mean)) / average((i) => (scores[i] - mean) ** 2);
    const height = average((i) => fitted[i]);
    return {
      name: levelNames(model.tau)[k],
      mark: 'line',
      x: ends,
      y: ends.map((end) => height + slope * (end - mean)),
    };
  });
  const note =
    'Each line is a level’s fit, averaged over the other directions. Lines that fan out mean a spread that changes.';
  return plotForEach({ id: 'levels-plot', title: 'Fitted levels', note }, 'Response', y.names, () => ({
    x: { label },
    y: { label: smooth ? `${y.names[0]} less the curves` : y.names[0] },
    series: [rowPoints('Rows', scores, minus(y.matrix.data, offset), y.rowNumbers), ...lines],
  }));
}

export function smoothViews(
  { x, y, z }: ExpectileInputs,
  model: ExpectileModel,
  { curves, edf, smoothing }: LevelValues,
): View[] {
  if (!curves || !edf || !smoothing) return [];
  const middle = middleLevel(model.tau);
  const level = model.levels[middle];
  const residuals = minus(y.matrix.data, levelAt(level, x.matrix, z.matrix));
  const names = levelNames(model.tau);
  const heading = {
    id: 'curves',
    title: 'Smooth curve',
    note: `The points are partial residuals at ${names[middle]}.`,
  };
  const figures = [
    { label: 'Degrees of freedom', values: edf, format: 'fixed' as const },
    { label: 'Smoothing', values: smoothing },
  ];
  const terms = coefficientTable(
    { id: 'smooth-terms', title: 'Smooth terms', note: 'One degree of freedom is a straight line.' },
    { label: 'Term', predictors: z.names, responses: model.tau.map(String) },
    figures,
  );
  return [
    plotForEach(heading, 'Predictor', z.names, (j) => {
      const values = column(z.matrix, j);
      const lines = names.map((name, k): Series => ({
        name,
        mark: 'line',
        x: [...curves[j].z],
        y: finiteList(column(curves[j].g, k)),
      }));
      const partial = minus(residuals, curveAt(level.curves[j], values), -1);
      return {
        x: { label: z.names[j] },
        y: { label: `Effect on ${y.names[0]}` },
        series: [rowPoints('Rows', values, partial, y.rowNumbers), ...lines],
      };
    }),
    { ...terms, columns: terms.columns.with(0, { label: 'τ', format: 'text' }) },
  ];
}

export function robustValidation(options: ExpectileOptions, rows: number, oneSe: boolean): string {
  return `${describeFolds(rows, options)} of the expectile loss, taking ${oneSe ? 'the simplest fit within one standard error of the best' : 'the smallest loss'}`;
}

export function sharedSentences(
  { z }: ExpectileInputs,
  { smoothing, segments, bootstrap }: ExpectileOptions,
): string {
  return sentences(
    z.names.length > 0 &&
      `Smooth terms were cubic B-splines on ${segments} segments with a penalty on second differences, ${smoothing === 'auto' ? 'estimated from the data' : 'fixed in advance'}.`,
    bootstrapSentence(bootstrap, 'of whole rows, with all tuning held fixed'),
  );
}
