// The coefficients and their tests, cell by cell and along each mode.
import type { TableView, View } from '../../../../src-shared/views.ts';
import { sentences } from '../../../../src-shared/wording.ts';
import { gridBetween } from '../../../definition/cells.ts';
import type { DraftViews } from '../../../definition/define-method.ts';
import type { Mode } from '../../../definition/variables.ts';
import { type Matrix, row, transpose } from '../../../linalg/matrix.ts';
import { range } from '../../../linalg/vector.ts';
import { NORMAL_975 } from '../../../stats/distributions.ts';
import { arrayView, largestCell, sharedBounds } from '../../../views/arrays.ts';
import { plotForEach } from '../../../views/choice.ts';
import { contrastOf } from '../../../views/findings.ts';
import { table } from '../../../views/tables.ts';
import { profiles } from '../../../views/variable-plots.ts';
import { readCoefficients } from '../coefficients.ts';
import type { MatrixModel, MatrixValues } from '../fit.ts';
import type { TestedMap } from '../maps.ts';
import type { RegressionInputs } from '../sample.ts';

export interface MatrixFit {
  readonly inputs: RegressionInputs;
  readonly model: MatrixModel;
  readonly values: MatrixValues;
}

/** What the published errors take for granted. */
export const conditionOf = ({ values }: MatrixFit): string =>
  values.bases ? 'if the dimensions are right' : 'if the model is right';

function testsNote(fit: MatrixFit): string {
  const notes = {
    'least-squares': 'The tests and their estimates are those of least squares, with no envelope or penalty.',
    unreduced: `The tests hold if the mean is ${fit.model.structure}.`,
    model: `The tests hold only ${conditionOf(fit)}.`,
  };
  return fit.values.testedBy ? notes[fit.values.testedBy] : '';
}

function limitsNote(fit: MatrixFit): string {
  const notes = {
    'least-squares': 'The 95% limits hold whatever was chosen',
    unreduced: `The 95% limits hold if the mean is ${fit.model.structure}`,
    model: `The 95% limits hold only ${conditionOf(fit)}`,
  };
  return fit.values.testedBy ? `${notes[fit.values.testedBy]}, and are not adjusted for their number.` : '';
}

/** An adjusted p that underflows to zero is drawn at this height. */
const strength = (p: number): number => Math.min(-Math.log10(p), 300);

/** The modes of x in the order in which the model takes them. */
export function predictorModes({ inputs: { x }, model }: MatrixFit): Mode[] {
  if (x.modes.length === 1) return [{ name: 'Predictor', labels: x.names }];
  const modes = x.modes.map(({ name, labels }) => ({ name: `${name} of x`, labels }));
  return model.transposed ? modes.toReversed() : modes;
}

/** A cell of an array is named by its labels, as in x[2, 3]. */
export function predictorNames(fit: MatrixFit): string[] {
  const modes = predictorModes(fit);
  if (modes.length === 1) return [...modes[0].labels];
  const cells = gridBetween(
    modes.map(() => 0),
    modes.map(({ labels }) => labels.length - 1),
  );
  return cells.map((cell) => `x[${cell.map((at, k) => modes[k].labels[at]).join(', ')}]`);
}

export function cellMaps(fit: MatrixFit, level: number): DraftViews {
  const { inputs, model, values } = fit;
  const { beta, lower, upper, pAdjusted, discoveries } = values;
  if (!beta) return [];
  const concomitant = model.structure === 'concomitant';
  const ofX = predictorModes(fit).slice(0, concomitant ? 1 : undefined);
  const modes = [...ofX, ...inputs.y.modes.slice(0, concomitant ? 1 : undefined)];
  const plain = model.unreduced && readCoefficients(model.unreduced, 'cells').data;
  const layout = { modes, firstShown: ofX.length, focus: largestCell(beta.data) };
  const signed = {
    ...layout,
    valueLabel: 'Coefficient',
    bounds: sharedBounds(beta.data, plain ?? beta.data),
  };
  const lone = inputs.x.names.length === 1 ? inputs.x.names[0] : undefined;
  const contrast = lone && contrastOf(inputs.x, lone);
  const errors = values.bootSe ?? values.se;
  const tested = values.testedBy === 'model' ? beta : (values.betaOls ?? beta);
  const limitBounds = lower && upper && sharedBounds(lower.data, upper.data);
  const limitMaps = [lower, upper].map(
    (limit, end) =>
      limit &&
      limitBounds &&
      arrayView(
        {
          id: end ? 'upper-limits' : 'lower-limits',
          title: `${end ? 'Upper' : 'Lower'} 95% limits`,
          note: limitsNote(fit),
        },
        limit.data,
        { ...signed, bounds: limitBounds },
      ),
  );
  return [
    arrayView(
      {
        id: 'coefficient-map',
        title: 'Coefficients',
        note: contrast
          ? `How much higher each cell is ${contrast}.`
          : `The change in each cell for one unit of ${lone ?? 'the predictor'}.`,
      },
      beta.data,
      signed,
    ),
    plain &&
      arrayView(
        {
          id: 'unreduced',
          title: 'Unreduced coefficients',
          note: 'With no envelope or penalty, on the same scale.',
        },
        plain,
        signed,
      ),
    pAdjusted &&
      Boolean(discoveries) &&
      arrayView(
        {
          id: 'discoveries',
          title: 'Significant coefficients',
          note: `Cells with an adjusted p above ${level} are blank. ${testsNote(fit)}`,
        },
        tested.data.map((value, cell) => (pAdjusted.data[cell] <= level ? value : NaN)),
        { ...signed, bounds: sharedBounds(tested.data) },
      ),
    pAdjusted &&
      arrayView(
        {
          id: 'significance',
          title: 'Significance',
          note: `−log₁₀ of the adjusted p: above ${strength(level).toFixed(2)} is a discovery. ${testsNote(fit)}`,
        },
        pAdjusted.data.map(strength),
        { ...layout, valueLabel: '−log₁₀ adjusted p', scale: 'sequential' },
      ),
    ...limitMaps,
    errors &&
      arrayView(
        {
          id: 'standard-errors',
          title: values.bootSe ? 'Bootstrap errors' : 'Standard errors',
          note: `They hold only ${conditionOf(fit)}.`,
        },
        errors.data,
        {
          ...layout,
          valueLabel: 'SE',
          scale: 'sequential',
        },
      ),
  ];
}

/** Estimates (among × along) with 95% intervals, behind a picker. */
function intervalPlot(
  heading: { id: string; title: string; note: string },
  among: Mode,
  along: Mode,
  beta: Matrix,
  se?: Matrix | null,
  limits?: { lower: Matrix; upper: Matrix } | null,
): View {
  return plotForEach(heading, among.name, among.labels, (a) => ({
    ...profiles(along.name, along.labels, 'Coefficient', [
      {
        name: 'Estimate',
        values: row(beta, a),
        margins: se ? row(se, a).map((error) => NORMAL_975 * error) : undefined,
        limits: limits ? { lower: row(limits.lower, a), upper: row(limits.upper, a) } : undefined,
      },
    ]),
    guides: [{ axis: 'y', at: 0 }],
    wide: false,
  }));
}

export function marginPlots(fit: MatrixFit): View[] {
  const predictors = { name: 'Predictor', labels: predictorNames(fit) };
  const { modes } = fit.inputs.y;
  return fit.values.margins.flatMap(({ beta, se, bootSe, lower, upper, seRobust, pAdjusted }, k) => {
    const { name, labels } = modes[k];
    if (labels.length < 2) return [];
    const limits = seRobust && lower && upper && { lower, upper };
    // The inner bars are an envelope's. Without limits, errors that ignore a choice would pass for valid ones.
    const errors = (limits && fit.values.bases) || fit.values.testedBy === 'model' ? (bootSe ?? se) : null;
    const note = sentences(
      modes.length > 1 &&
        'The coefficient averaged over the other modes, which makes sense only if they share one unit.',
      limitsNote(fit),
      Boolean(limits && errors) && `Publish those, not the inner ones, which hold only ${conditionOf(fit)}.`,
    );
    const means = intervalPlot(
      { id: `margin-${k + 1}`, title: `Mean effect by ${name}`, note },
      predictors,
      modes[k],
      beta,
      errors,
      limits,
    );
    if (!pAdjusted) return [means];
    const heading = {
      id: `margin-significance-${k + 1}`,
      title: `Significance by ${name}`,
      note: `Of the mean effect. The dashed lines are adjusted p-values of 0.05 (upper) and 0.1. ${testsNote(fit)}`,
    };
    const tests = plotForEach(heading, predictors.name, predictors.labels, (a) => ({
      ...profiles(name, labels, '−log₁₀ adjusted p', [
        { name: 'Significance', values: row(pAdjusted, a).map(strength) },
      ]),
      guides: [0.05, 0.1].map((p) => ({ axis: 'y', at: strength(p) })),
      wide: false,
    }));
    return [means, tests];
  });
}

/** β₁ and β₂ of the bilinear mean. */
export function factorPlots(fit: MatrixFit): View[] {
  const { beta1, beta2, se1, se2 } = fit.values;
  if (!beta1 || !beta2) return [];
  const lone = { name: 'Predictor', labels: ['all'] };
  const ofX = predictorModes(fit);
  const among = ofX.length === 2 ? ofX : fit.model.transposed ? [lone, ofX[0]] : [ofX[0], lone];
  const notes = ['β₁ carries the scale and the sign.', 'β₂ is scaled to unit length.'];
  return [beta1, beta2].map((beta, k) => {
    const along = fit.inputs.y.modes[k];
    const heading = {
      id: `beta${k + 1}`,
      title: `β${'₁₂'[k]}`,
      note: sentences(notes[k], Boolean(se1) && `The 95% intervals hold only ${conditionOf(fit)}.`),
    };
    const { name, labels } = among[k];
    return intervalPlot(
      heading,
      { name, labels: labels.map((label) => `${name} = ${label}`) },
      along,
      beta,
      [se1, se2][k],
    );
  });
}

function testedMapTable(
  heading: Pick<TableView, 'id' | 'title' | 'note'>,
  names: readonly string[],
  mode: Mode,
  map: Omit<TestedMap, 'discoveries' | 'unreducedDiscoveries'>,
): TableView {
  const cells = range(0, map.beta.data.length);
  return table(
    { ...heading, detail: cells.length > 40 },
    [
      { label: 'Predictor', values: cells.map((cell) => names[Math.floor(cell / map.beta.cols)]) },
      { label: mode.name, values: cells.map((cell) => mode.labels[cell % map.beta.cols]) },
    ],
    [
      { label: 'Estimate', values: map.beta.data },
      { label: 'Lower 95%', values: map.lower?.data },
      { label: 'Upper 95%', values: map.upper?.data },
      { label: 'SE', values: map.se?.data },
      { label: 'Bootstrap SE', values: map.bootSe?.data },
      { label: 'Unreduced estimate', values: map.seRobust && map.betaOls?.data },
      { label: 'Unreduced SE', values: map.seRobust?.data },
      { label: 'p', values: map.pValue?.data, format: 'p' },
      { label: 'Adjusted p', values: map.pAdjusted?.data, format: 'p' },
    ],
  );
}

export function effectTables(fit: MatrixFit): TableView[] {
  const { inputs, model, values } = fit;
  const note =
    sentences(
      limitsNote(fit),
      testsNote(fit),
      Boolean(values.se) && `SE holds only ${conditionOf(fit)}, with normal errors of separable covariance.`,
    ) || undefined;
  if (model.structure !== 'concomitant') {
    return values.margins.map((map, k) => {
      const mode = inputs.y.modes[k];
      return testedMapTable(
        { id: `margin-table-${k + 1}`, title: `Mean effects by ${mode.name}`, note },
        predictorNames(fit),
        mode,
        map,
      );
    });
  }
  const beta = transpose(model.factors[0]);
  const flat = (array?: { data: Float64Array } | null): Matrix | null =>
    array ? { ...beta, data: array.data } : null;
  const map = {
    beta,
    se: flat(values.se),
    bootSe: flat(values.bootSe) ?? undefined,
    pValue: flat(values.pValue),
    pAdjusted: flat(values.pAdjusted),
    lower: flat(values.lower),
    upper: flat(values.upper),
    betaOls: flat(values.betaOls),
    seRobust: flat(values.seRobust),
  };
  const heading = { id: 'coefficients', title: 'Coefficient table', note };
  return [testedMapTable(heading, predictorModes(fit)[0].labels, inputs.y.modes[0], map)];
}
