// The plots and tables that all envelopes share.
import type { PlotView, Series, TableView, View } from '../../../../src-shared/views.ts';
import { sentences } from '../../../../src-shared/wording.ts';
import type { Matrix } from '../../../linalg/matrix.ts';
import { range } from '../../../linalg/vector.ts';
import type { WaldTest } from '../../../stats/wald-test.ts';
import { countingLabels, numbered } from '../../../views/cells.ts';
import { plot } from '../../../views/choice.ts';
import { criteriaColumns, selectionPlot, selectionTable } from '../../../views/selection.ts';
import {
  coefficientTable,
  columnsOf,
  interceptTable,
  table,
  type TableColumn,
  testTable,
} from '../../../views/tables.ts';
import { coefficientPlot, loadingsPlot } from '../../../views/variable-plots.ts';
import type { ChosenBy } from '../options.ts';
import type { SelectionPath } from '../selection.ts';
import { barsNote, limitColumns, type Limits, limitsNote, markBeside } from './limits.ts';

export interface Names {
  readonly predictors: readonly string[];
  readonly responses: readonly string[];
}

export interface Coefficients {
  readonly beta: Matrix;
  readonly betaOls: Matrix | null;
  readonly se: Matrix | null;
  readonly seOls: Matrix | null;
  readonly seRatio: Matrix | null;
  readonly pValue: Matrix | null;
  readonly bootSe?: Matrix;
  readonly intercept: Float64Array;
  readonly seIntercept: Float64Array | null;
  readonly test?: WaldTest | null;
}

export const LEAST_SQUARES = { name: 'Least squares', short: 'OLS' };
type Baseline = typeof LEAST_SQUARES;

/** With `limits` that allow for choosing the dimension, each estimate has two bars. */
export function comparisonPlot(
  names: Parameters<typeof coefficientPlot>[1],
  values: Pick<Coefficients, 'beta' | 'se' | 'betaOls' | 'seOls'>,
  baseline: Baseline,
  limits?: Limits | null,
): View {
  const { beta, se, betaOls, seOls } = values;
  const plain = betaOls ? [{ name: baseline.name, beta: betaOls, se: limits?.seRobust ?? seOls }] : [];
  const unlimited = se
    ? 'Estimates with 95% confidence intervals.'
    : 'Estimates; there are no standard errors.';
  return coefficientPlot(limits ? barsNote(limits, se !== null) : unlimited, names, [
    { name: 'Envelope', beta, se, limits: limits?.seRobust ? limits : null },
    ...plain,
  ]);
}

export function estimatesTable(
  names: Names & { label?: string },
  values: Omit<Coefficients, 'intercept' | 'seIntercept' | 'test'>,
  { short }: Baseline,
  limits?: Limits | null,
): TableView {
  const mark = markBeside(limits);
  const note = sentences(
    limits ? limitsNote(limits, values.seRatio ? 'SE, Ratio and p' : 'The standard errors') : '',
    values.seRatio
      ? `The ratio is ${short} SE / SE: if the dimension is right, ${short} would need about its square times as many rows to be as precise. p is two-sided.`
      : '',
  );
  return coefficientTable(
    { id: 'coefficients', title: 'Coefficient table', note: note || undefined },
    names,
    [
      { label: 'Estimate', values: values.beta },
      ...limitColumns(limits),
      { label: 'SE', values: values.se, mark },
      { label: 'Bootstrap SE', values: values.bootSe, mark },
      { label: `${short} SE`, values: values.seOls },
      { label: 'Ratio', values: values.seRatio, format: 'fixed', mark },
      { label: 'p', values: values.pValue, format: 'p', mark },
    ],
  );
}

export function coefficientTables(
  names: Names,
  values: Coefficients,
  baseline: Baseline,
  limits?: Limits | null,
): TableView[] {
  const coefficients = estimatesTable(names, values, baseline, limits);
  const note = limits && values.seIntercept ? 'SE takes the dimension as known.' : undefined;
  const intercepts = {
    ...interceptTable(names.responses, values.intercept, values.seIntercept),
    ...(note && { note }),
  };
  return [coefficients, ...(values.test ? [testTable(values.test)] : []), intercepts];
}

type Path = SelectionPath & { cvMisclassified?: Float64Array };

export function criteriaPlot(
  path: Path,
  chosen: number,
  by: ChosenBy,
  cvLabel = 'Cross-validated error',
): PlotView {
  const curve = (name: string, values: ArrayLike<number | null>) => ({ name, dimensions: path.u, values });
  if (by === 'cv') {
    return selectionPlot({ yLabel: cvLabel, symbol: 'u', chosen, curves: [curve(cvLabel, path.cvError)] });
  }
  return selectionPlot({
    yLabel: 'Criterion',
    symbol: 'u',
    chosen,
    curves: [curve('BIC', path.bic), curve('AIC', path.aic)],
  });
}

/** Marks the dimensions that the limits allow for on a plot of the criteria. */
export function withPlausible(view: PlotView, uPlausible: readonly number[]): PlotView {
  const { guides = [] } = view;
  const rivals = uPlausible.filter((u) => !guides.some(({ at }) => at === u));
  if (rivals.length === 0) return view;
  return {
    ...view,
    note: `${view.note} An unlabelled line marks a dimension that is plausible too, being within 2 of the lowest BIC.`,
    guides: [...guides, ...rivals.map((at) => ({ axis: 'x' as const, at }))],
  };
}

export function pathColumns(path: Omit<Path, 'u' | 'lrtP'>): TableColumn[] {
  return [
    ...criteriaColumns(path),
    { label: 'CV error', values: path.cvError[0] === null ? null : path.cvError },
    { label: 'CV misclassified', values: path.cvMisclassified, format: 'percent' },
  ];
}

export function criteriaTable(path: Path, chosen: number, size: number): TableView {
  const stopped = !path.u.includes(size)
    ? ' Larger dimensions could not win, or lie past the largest to be tried.'
    : '';
  const note = `p tests each dimension against the full model.${stopped}`;
  return selectionTable({ chosen: path.u.indexOf(chosen), note }, { u: path.u }, [
    ...pathColumns(path),
    { label: 'p', values: path.lrtP, format: 'p' },
  ]);
}

/** One reduced side of a fit. */
export interface Reduction {
  readonly noun: 'Predictor' | 'Response';
  readonly names: readonly string[];
  readonly basis: Matrix;
  /** The basis combines the variables divided by their estimated scales. */
  readonly scaled?: boolean;
  readonly material: Float64Array;
  readonly immaterial: Float64Array;
}

const OF_SCALED = ' Each variable is first divided by its scale.';

/** An envelope of dimension 0, or of everything, has no directions worth showing. */
function isProper({ basis }: Reduction): boolean {
  return basis.cols > 0 && basis.cols < basis.rows;
}

function variancePlot({ noun, material, immaterial }: Reduction): PlotView {
  const points = (name: string, values: Float64Array, first: number): Series => ({
    name,
    mark: 'points',
    x: range(first, first + values.length),
    y: [...values],
  });
  const note =
    noun === 'Response'
      ? 'Eigenvalues of Ω and Ω₀. The envelope gains most when the immaterial ones are the larger.'
      : 'Variances along each direction. The envelope gains most when the material ones are the larger.';
  return plot(
    { id: `${noun.toLowerCase()}-variances`, title: `Variation in the ${noun.toLowerCase()}s`, note },
    {
      x: { label: 'Direction', categories: countingLabels(material.length + immaterial.length) },
      y: { label: 'Variance', scale: 'log' },
      series: [points('Material', material, 0), points('Immaterial', immaterial, material.length)],
    },
  );
}

export function reductionPlots(reduction: Reduction): PlotView[] {
  if (!isProper(reduction)) return [];
  const { noun, names, basis } = reduction;
  const heading = {
    id: `${noun.toLowerCase()}-basis-plot`,
    title: `${noun} directions`,
    note: `The combinations of the ${noun.toLowerCase()}s that span the envelope.${reduction.scaled ? OF_SCALED : ''}`,
  };
  return [
    loadingsPlot(heading, noun, names, basis, numbered('Direction', basis.cols)),
    variancePlot(reduction),
  ];
}

export function basisTable(reduction: Reduction): TableView | null {
  if (!isProper(reduction)) return null;
  const { noun, names, basis } = reduction;
  const heading = {
    id: `${noun.toLowerCase()}-basis`,
    title: `${noun} basis`,
    note: `Orthonormal, ordered by variance.${reduction.scaled ? OF_SCALED : ''}`,
  };
  return table(
    heading,
    [{ label: noun, values: names }],
    columnsOf(basis, numbered('Direction', basis.cols)),
  );
}
