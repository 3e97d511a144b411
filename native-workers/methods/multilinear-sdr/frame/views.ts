// Views that several of the methods for arrays share.
import { formatCell } from '../../../../src-shared/format.ts';
import type { KeyFigure, TableView, View } from '../../../../src-shared/views.ts';
import { listed } from '../../../../src-shared/wording.ts';
import { shapeText } from '../../../definition/cells.ts';
import type { Mode } from '../../../definition/variables.ts';
import { ratios } from '../../../linalg/matrices.ts';
import { column, type Matrix, transpose } from '../../../linalg/matrix.ts';
import { indexOfMin } from '../../../linalg/vector.ts';
import {
  type ArraySettings,
  arrayView,
  largestCell,
  modeLoadings,
  modeLoadingsTable,
} from '../../../views/arrays.ts';
import { countingLabels } from '../../../views/cells.ts';
import type { Heading } from '../../../views/choice.ts';
import { tracePlot } from '../../../views/paths.ts';
import { selectionTable } from '../../../views/selection.ts';
import { coefficientTable } from '../../../views/tables.ts';
import { dimensionSentence, settingFigure } from '../../../views/wording.ts';
import type { Context } from './dashboard.ts';
import type { CriterionRow, Dims } from './ranks.ts';

/** Bounds the size of a stored dashboard. */
const MAX_ENTRIES = 100_000;

export function dimsFigure(matrices: readonly Matrix[], dims: Dims): KeyFigure {
  const figure = settingFigure('Dimensions', shapeText(matrices.map(({ cols }) => cols)), false);
  // The response may allow no other dimensions, so that nothing was chosen.
  return dims === 'auto' ? { ...figure, note: 'automatic' } : figure;
}

export function likelihoodFigure(label: string, logLik: number): KeyFigure {
  return { label, value: formatCell(logLik, 'fixed') };
}

export function loadingPlots(
  { modes }: Pick<Context, 'modes'>,
  matrices: readonly Matrix[],
  title = 'Loadings',
): View[] {
  const note = 'The weight of each position along this mode. Signs are arbitrary.';
  return modeLoadings({ id: 'loadings', title, note }, modes, matrices, 'Direction');
}

export function loadingTable(
  { modes }: Pick<Context, 'modes'>,
  matrices: readonly Matrix[],
): TableView | null {
  return modeLoadingsTable({ id: 'loadings', title: 'Loading table' }, modes, matrices, 'Direction');
}

/** Loadings of one sign that all reach this share of the largest have no peak worth naming. */
const EVEN = 0.7;

/** Where each mode's first direction is largest. */
export function peaksSentence({ modes }: Context, matrices: readonly Matrix[]): string {
  const along = matrices.flatMap((A, k) => {
    if (A.rows < 2) return [];
    const loadings = column(A, 0);
    const peak = largestCell(loadings);
    return { ...modes[k], peak, isEven: loadings.every((loading) => loading / loadings[peak] >= EVEN) };
  });
  const peaks = along
    .filter(({ isEven }) => !isEven)
    .map(({ name, labels, peak }) => `${name} = ${labels[peak]}`);
  const even = along.filter(({ isEven }) => isEven).map(({ name }) => name);
  const clauses = [
    peaks.length > 0 && `peak at ${listed(peaks)}`,
    even.length > 0 && `are nearly even along ${listed(even)}`,
  ];
  return along.length > 0 ? `The first loadings ${clauses.filter(Boolean).join(', and ')}.` : '';
}

/** Columns that are flattened arrays, with a picker called `picker.name` for the column. */
function columnsView(
  heading: Heading,
  modes: readonly Mode[],
  picker: Mode,
  A: Matrix,
  settings: Pick<ArraySettings, 'valueLabel' | 'focus'>,
): View {
  const pickers = A.cols > 1 ? [picker] : [];
  return arrayView(heading, transpose(A).data, {
    ...settings,
    modes: [...pickers, ...modes],
    firstShown: pickers.length,
  });
}

export function basisView({ modes, basis }: Context): View {
  const heading = {
    id: 'basis',
    title: 'Weights of the cells',
    note: 'A score is the sum of the centred array times these weights.',
  };
  return columnsView(heading, modes, { name: 'Direction', labels: countingLabels(basis.cols) }, basis, {
    valueLabel: 'Weight',
    focus: largestCell(column(basis, 0)),
  });
}

export interface CoefficientValues {
  readonly coefficients: Matrix;
  readonly coefficientsSE?: Matrix | undefined;
  readonly functions: { readonly names: readonly string[] };
}

function zValues({ coefficients, coefficientsSE }: CoefficientValues): Matrix | undefined {
  return coefficientsSE && ratios(coefficients, coefficientsSE);
}

export function coefficientPlots({ modes }: Context, values: CoefficientValues, note: string): View[] {
  const picker = { name: 'Function of y', labels: values.functions.names };
  const z = zValues(values);
  const focus = largestCell(transpose(values.coefficients).data);
  const zNote =
    'Coefficient over standard error. Beyond ±2 is significant at 5%, for one cell chosen in advance, provided that a relation exists and the model is right. The map is not adjusted for looking at many cells.';
  return [
    columnsView({ id: 'coefficient-map', title: 'Coefficients', note }, modes, picker, values.coefficients, {
      valueLabel: 'Coefficient',
      focus,
    }),
    ...(z
      ? [
          columnsView({ id: 'z-map', title: 'z-values', note: zNote }, modes, picker, z, {
            valueLabel: 'z',
            focus,
          }),
        ]
      : []),
  ];
}

export function coefficientListing({ names }: Context, values: CoefficientValues): TableView | null {
  if (values.coefficients.data.length > MAX_ENTRIES) return null;
  return coefficientTable(
    { id: 'coefficients', title: 'Coefficient table', detail: true },
    { label: 'Cell', predictors: names, responses: values.functions.names },
    [
      { label: 'Estimate', values: values.coefficients },
      { label: 'SE', values: values.coefficientsSE },
      { label: 'z', values: zValues(values) },
    ],
  );
}

/** A heat map of each mode's Ω. */
export function omegaMaps(
  modes: readonly Mode[],
  omegas: readonly Matrix[],
  noun: string,
  note: string,
): View[] {
  return omegas.flatMap((Omega, k) =>
    Omega.rows < 2 || Omega.data.length > MAX_ENTRIES
      ? []
      : [
          arrayView({ id: `omega-${k + 1}`, title: `${noun}: ${modes[k].name}`, note }, Omega.data, {
            modes: [modes[k], modes[k]],
            valueLabel: 'Ω',
          }),
        ],
  );
}

export function convergencePlot(trace: readonly number[], label: string): View | null {
  const heading = { id: 'trace', title: 'Convergence', note: 'A finished fit has levelled off.' };
  return trace.length > 1 ? tracePlot(heading, 'Iteration', label, trace) : null;
}

export function criterionTable(
  criterion: readonly CriterionRow[],
  label = 'Log-likelihood',
): TableView | null {
  if (criterion.length < 2) return null;

  const note =
    'A lower BIC is better. Its penalty counts only the parameters that change with the dimensions.';
  return selectionTable(
    { chosen: indexOfMin(criterion.map(({ bic }) => bic)), note },
    { d: criterion.map(({ dims }) => shapeText(dims)) },
    [
      { label, values: criterion.map(({ logLik }) => logLik), format: 'fixed' },
      { label: 'BIC', values: criterion.map(({ bic }) => bic), format: 'fixed' },
    ],
  );
}

export function ranksSentence(dims: Dims, criterion: readonly CriterionRow[]): string {
  if (dims !== 'auto') return dimensionSentence(null, true);
  return criterion.length > 1
    ? `The dimensions have the least BIC of ${criterion.length} combinations.`
    : 'The functions of the response allow no other dimensions.';
}
