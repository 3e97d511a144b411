import { formatCell } from '../../../../src-shared/format.ts';
import type { KeyFigure } from '../../../../src-shared/views.ts';
import { counted, formatCount, sentences } from '../../../../src-shared/wording.ts';
import type { DashboardDraft } from '../../../definition/define-method.ts';
import { diagonal, type Matrix, selectRows } from '../../../linalg/matrix.ts';
import { descendingOrder, gather, range } from '../../../linalg/vector.ts';
import {
  basisTable,
  coefficientTables,
  comparisonPlot,
  LEAST_SQUARES,
  limitsOf,
  markBeside,
  type Reduction,
  reductionPlots,
  scoresPlot,
} from '../../../models/envelope/index.ts';
import { bySign, byTrend, plainName } from '../../../views/findings.ts';
import { bootstrapPlot } from '../../../views/row-plots.ts';
import { gainSentence, settingFigure } from '../../../views/wording.ts';
import type { SparseOptions } from '../options.ts';
import type { SparseInputs } from '../plan.ts';
import { coefficientCurves, coefficientMap, shownPart } from './coefficients.ts';
import { activeViews, DIMENSION_LABELS, dimensionViews, pathPlots } from './selection.ts';
import { findingSentences, methodsParagraph, type Presentation, type Values } from './wording.ts';

/** The one criterion that chose, as the table of dimensions has it. */
function criterionFigure({ selection, tuning, basis }: Values): KeyFigure[] {
  if (!selection) return [];
  const value = selection.criterion[selection.u.indexOf(basis.cols)];
  const label = DIMENSION_LABELS[tuning.tune ?? 'bic'];
  return [
    tuning.tune === 'cv'
      ? { label, value: formatCell(value, 'number'), note: 'the best of those tried, so optimistic' }
      : { label, value: formatCell(value, 'fixed'), note: 'lower is better' },
  ];
}

export function sparseDashboard(
  presentation: Presentation,
  inputs: SparseInputs,
  options: SparseOptions,
  values: Values,
): DashboardDraft {
  const { side, glm } = presentation;
  const { x, y } = inputs;
  const { active, basis, baselines, fTestActive, tuning } = values;
  const all = inputs[side].names;
  const noun = side === 'y' ? 'Response' : 'Predictor';
  const names = { predictors: x.names, responses: y.names };
  const [u, q] = [basis.cols, active.length];
  const baseline = glm?.baseline ?? LEAST_SQUARES;

  const part = shownPart(side, names, active);
  const cut = (A: Matrix | null | undefined): Matrix | null => (A ? part.cut(A) : null);
  const ofResponses = (list: Float64Array): Float64Array =>
    side === 'y' ? gather(list, part.positions) : list;
  const shown = {
    beta: part.cut(values.beta),
    betaOls: cut(values.betaOls),
    se: cut(values.se),
    seOls: cut(values.seOls),
    seRatio: cut(values.seRatio),
    pValue: cut(values.pValue),
    bootSe: cut(values.bootSe) ?? undefined,
    intercept: ofResponses(values.intercept),
    seIntercept: values.seIntercept && ofResponses(values.seIntercept),
    test: values.test,
  };
  const limits = limitsOf({
    lower: cut(values.lower),
    upper: cut(values.upper),
    seRobust: cut(values.seRobust),
  });
  const [coefficients, ...otherTables] = coefficientTables(part.names, shown, baseline, limits);
  const reduction: Reduction = {
    noun,
    names: all,
    basis,
    material: diagonal(values.omega),
    immaterial: values.omega0Eigenvalues,
  };
  const rows = range(0, all.length).filter((j) => values.rowNorms[j] > 0);
  const onActive = { ...reduction, names: rows.map((j) => all[j]), basis: selectRows(basis, rows) };
  const [activePlot, activeTable] = q > 0 ? activeViews(noun, all, values) : [];
  const curves = baselines
    ? [
        { name: 'Sparse PLS', dimensions: baselines.u, values: baselines.spls },
        { name: 'SIMPLS', dimensions: baselines.u, values: baselines.simpls },
      ]
    : [];
  const [dimensionPlot, dimensionTable] = dimensionViews(values, curves);
  const strongest = descendingOrder(values.rowNorms)
    .slice(0, q)
    .map((j) => all[j]);
  const gain = gainSentence(values.seRatio, glm ? 'the plain GLM' : 'least squares');

  return {
    summary: sentences(
      findingSentences(
        side,
        { ...names, predictors: x.names.map((name) => plainName(x, name)) },
        strongest,
        values,
        glm ? bySign((a) => x.names[a]) : byTrend(x, y.names),
      ),
      glm?.sentence,
      u < all.length && gain && `If the dimension and the active set are right, t${gain.slice(1)}`,
      fTestActive &&
        `Separate F tests, at a false discovery rate of 5%, find an effect on ${fTestActive.length > 0 ? counted(fTestActive.length, 'response') : 'no response'}.`,
    ),
    figures: [
      {
        label: 'Active',
        value: `${formatCount(q)} of ${formatCount(all.length)}`,
        note: options.active ? 'as given' : undefined,
      },
      settingFigure('Dimension', u, values.selection && (tuning.tune ?? 'bic')),
      ...criterionFigure(values),
    ],
    views: [
      activePlot,
      // Without limits, bars from the standard errors would pass for valid intervals.
      limits
        ? comparisonPlot(part.names, shown, baseline, limits)
        : q > 0 && {
            ...comparisonPlot(part.names, { ...shown, se: null }, baseline),
            note: 'Estimates only, since no limits can allow for the selection.',
          },
      ...pathPlots(all, values),
      dimensionPlot,
      q > 0 && coefficientMap(side, names, active, values.beta),
      q > 0 && side === 'x' && coefficientCurves(names, values.beta),
      activeTable,
      {
        ...coefficients,
        note: sentences(
          part.note,
          limits?.seRobust
            ? 'Publish the 95% limits, which allow for choosing the dimension and the active set.'
            : Boolean(limits) && 'The 95% limits take the dimension and the active set as known.',
          shown.se !== null &&
            (limits
              ? `${markBeside(limits) ?? ''} SE, Ratio and p hold only if both are right. The ratio is ${baseline.short} SE / SE.`.trim()
              : 'SE holds only if the dimension and the active set are right, so no p-value is given.'),
        ),
        detail: coefficients.rows.length > 200,
      },
      ...otherTables.map((view) => ({ ...view, detail: view.rows.length > 40 })),
      reductionPlots(onActive)[0],
      reductionPlots(reduction)[1],
      scoresPlot(side, inputs[side], side === 'y' ? x : y, basis),
      ...presentation.diagnostics,
      bootstrapPlot(part.names, shown),
      dimensionTable,
      basisTable(onActive),
    ],
    methodsParagraph: methodsParagraph(presentation, options, values, x.matrix.rows),
  };
}
