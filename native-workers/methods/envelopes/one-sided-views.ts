import { counted, sentences } from '../../../src-shared/wording.ts';
import type { DashboardDraft, DraftViews, Fitted } from '../../definition/define-method.ts';
import { diagonal, type Matrix } from '../../linalg/matrix.ts';
import {
  basisTable,
  chosenBy,
  coefficientTables,
  comparisonPlot,
  criteriaPlot,
  criteriaTable,
  envelopeFigures,
  envelopeMethodsParagraph,
  type EnvelopeOptions,
  geometryPlot,
  ifDimensionIsRight,
  LEAST_SQUARES,
  limitsMethods,
  limitsOf,
  limitsSentence,
  type LinearInputs,
  type OneSidedValues,
  overlookedSentence,
  type Reduction,
  reductionPlots,
  reductionSentence,
  scoresPlot,
  type Side,
  SIDE_NOUNS,
  withPlausible,
} from '../../models/envelope/index.ts';
import { fittedValues, type LinearModel } from '../../stats/linear-model.ts';
import { byTrend } from '../../views/findings.ts';
import { regressionDiagnostics } from '../../views/group-plots.ts';
import { bootstrapPlot, fitDiagnostics } from '../../views/row-plots.ts';
import { gainSentence } from '../../views/wording.ts';

interface Wording {
  readonly side: Side;
  readonly model: string;
  readonly departure?: string;
  /** For a scaled envelope, whose directions are shown for the divided variables. */
  readonly basisScaled?: Matrix;
}

export function oneSidedDashboard(
  { side, model: modelName, departure, basisScaled }: Wording,
  {
    inputs,
    options,
    model,
    values,
  }: Fitted<LinearInputs, Omit<EnvelopeOptions, 'algorithm'>, LinearModel, OneSidedValues>,
  extraTables: DraftViews = [],
): DashboardDraft {
  const { x, y, covariates } = inputs;
  const { basis, selection } = values;
  const [size, u] = [basis.rows, basis.cols];
  const by = chosenBy(options);
  const names = { predictors: x.names, responses: y.names };
  const reduction: Reduction = {
    noun: side === 'y' ? 'Response' : 'Predictor',
    names: inputs[side].names,
    basis: basisScaled ?? basis,
    scaled: basisScaled !== undefined,
    material: diagonal(values.omega),
    immaterial: values.omega0Eigenvalues,
  };
  const adjusted = covariates !== undefined && covariates.names.length > 0;
  const limits = limitsOf(values);
  const fitted = fittedValues(model, x.matrix, covariates?.matrix);
  return {
    summary: sentences(
      limitsSentence(limits, byTrend(x, y.names)),
      adjusted && `This is after adjusting for ${counted(covariates.names.length, 'covariate')}.`,
      reductionSentence(`${SIDE_NOUNS[side]}s`, by, basis, 'least squares'),
      u === 0 && overlookedSentence(values.overall),
      u < size && ifDimensionIsRight(gainSentence(values.seRatio, 'least squares')),
    ),
    figures: envelopeFigures(`${u} of ${size}`, by, values),
    views: [
      // Variables in different units cannot share an axis.
      comparisonPlot(
        basisScaled && (side === 'y' || y.names.length > 1)
          ? { ...names, along: side === 'y' ? 'predictors' : 'responses' }
          : names,
        values,
        LEAST_SQUARES,
        limits,
      ),
      selection && withPlausible(criteriaPlot(selection, u, by), values.uPlausible),
      ...reductionPlots(reduction),
      side === 'y' && !adjusted && !basisScaled && geometryPlot(x, y, basis),
      ...coefficientTables(names, values, LEAST_SQUARES, limits),
      ...extraTables,
      scoresPlot(side, inputs[side], side === 'y' ? x : y, basis),
      ...(adjusted ? fitDiagnostics(y, fitted) : regressionDiagnostics(x, y, fitted)),
      bootstrapPlot(names, values),
      selection && criteriaTable(selection, u, size),
      basisTable(reduction),
    ],
    methodsParagraph: envelopeMethodsParagraph({
      model: modelName,
      rows: model.n,
      by,
      settings: options,
      resampled: side === 'y' ? 'residual rows' : '(x, y) pairs',
      limits: limitsMethods(limits),
      departure,
    }),
  };
}
