import type { PlotView, TableView } from '../../../src-shared/views.ts';
import { counted, sentences } from '../../../src-shared/wording.ts';
import { SHARED_CITATIONS } from '../../definition/citations.ts';
import { selectionTableResult } from '../../definition/common-results.ts';
import { defineMethod } from '../../definition/define-method.ts';
import { GROUPS } from '../../definition/groups.ts';
import { numbers, records, when } from '../../definition/results.ts';
import { predictors, responses } from '../../definition/roles.ts';
import { diagonal } from '../../linalg/matrix.ts';
import { range } from '../../linalg/vector.ts';
import {
  basisTable,
  type ChosenBy,
  coefficientTables,
  comparisonPlot,
  criteriaFields,
  envelopeFigures,
  envelopeMethodsParagraph,
  ifDimensionIsRight,
  LEAST_SQUARES,
  limitsMethods,
  limitsOf,
  limitsSentence,
  linearResults,
  opening,
  overlookedSentence,
  pathColumns,
  type Reduction,
  reductionPlots,
  scoresPlot,
  WHEN_CHOSEN,
} from '../../models/envelope/index.ts';
import { fittedValues, predictWithLimits } from '../../stats/linear-model.ts';
import { byTrend } from '../../views/findings.ts';
import { regressionDiagnostics } from '../../views/group-plots.ts';
import { bootstrapPlot } from '../../views/row-plots.ts';
import { selectionPlot, selectionTable } from '../../views/selection.ts';
import { gainSentence } from '../../views/wording.ts';
import { CITATIONS } from './citations.ts';
import {
  fitTwoSided,
  twoSidedOptions,
  type TwoSidedOptions,
  type TwoSidedValues,
} from './simultaneous/two-sided.ts';

type Pairs = NonNullable<TwoSidedValues['selection']>;

const CURVES_EACH_SIDE = 2;

/** A curve for the chosen uy and for its neighbours. */
function pairsPlot(pairs: Pairs, ux: number, uy: number, select: TwoSidedOptions['select']): PlotView {
  const scores = select === 'cv' ? pairs.cvError : pairs[select];
  const levels = [...new Set(pairs.uy)]
    .filter((level) => Math.abs(level - uy) <= CURVES_EACH_SIDE)
    .sort((a, b) => a - b);
  const curves = levels.map((level) => {
    const members = range(0, scores.length).filter((i) => pairs.uy[i] === level);
    return {
      name: `uy = ${level}`,
      dimensions: members.map((i) => pairs.ux[i]),
      values: members.map((i) => scores[i]),
    };
  });
  const yLabel = select === 'cv' ? 'Cross-validated error' : select.toUpperCase();
  return selectionPlot({
    yLabel,
    symbol: 'ux',
    chosen: ux,
    curves,
    note: 'Lower is better. Pairs that could not win were not fitted.',
  });
}

function pairsTable(pairs: Pairs, ux: number, uy: number): TableView {
  const chosen = pairs.ux.findIndex((level, i) => level === ux && pairs.uy[i] === uy);
  return selectionTable({ chosen }, { ux: pairs.ux, uy: pairs.uy }, pathColumns(pairs));
}

function dimensionsText(by: ChosenBy, options: TwoSidedOptions, ux: number, uy: number): string {
  if (by && options.ux !== 'auto') return `uy = ${uy} beside the given ux = ${ux}`;
  if (by && options.uy !== 'auto') return `ux = ${ux} beside the given uy = ${uy}`;
  return `dimensions ${ux} and ${uy}`;
}

function summaryOf(
  by: ChosenBy,
  options: TwoSidedOptions,
  { basisX, basisY, seRatio, overall }: TwoSidedValues,
): string {
  const start = opening(by, dimensionsText(by, options, basisX.cols, basisY.cols));
  if (basisX.cols === 0) {
    return sentences(
      `${start}the fit keeps no combination of either side, and every estimate is 0.`,
      overlookedSentence(overall),
    );
  }
  if (basisX.cols === basisX.rows && basisY.cols === basisY.rows) {
    return `${start}nothing is left out, so an envelope gains nothing here and the fit is that of least squares.`;
  }
  const [ofX, ofY] = [basisX, basisY].map(
    (basis) => `${counted(basis.cols, 'combination')} of the ${basis.rows}`,
  );
  return sentences(
    `${start}the fit links ${ofX} predictors to ${ofY} responses.`,
    ifDimensionIsRight(gainSentence(seRatio, 'least squares')),
  );
}

const results = {
  ...linearResults,
  basisX: numbers(
    'An orthonormal basis of the predictors’ envelope, ordered by variance.',
    'predictors',
    'ux',
  ),
  basisY: numbers('An orthonormal basis of the responses’ envelope, ordered by variance.', 'responses', 'uy'),
  eta: numbers('The coordinates of the coefficients in the two bases.', 'ux', 'uy'),
  delta: numbers('The covariance of the predictors within their envelope.', 'ux', 'ux'),
  delta0Eigenvalues: numbers(
    'The variances of the predictors along the axes that were set aside.',
    'other directions',
  ),
  omega: numbers('The covariance of the errors within the responses’ envelope.', 'uy', 'uy'),
  omega0Eigenvalues: numbers(
    'The variances of the errors along the axes that were set aside.',
    'other directions',
  ),
  selection: when(
    WHEN_CHOSEN,
    records('The pairs of dimensions that could have won, in order of their product.', {
      ux: numbers('The predictor dimension of each pair.', 'candidates'),
      uy: numbers('The response dimension of each pair.', 'candidates'),
      ...criteriaFields,
    }),
  ),
  selectionTable: selectionTableResult,
};

export const simultaneousEnvelope = defineMethod({
  id: 'simultaneous-envelope',
  title: 'Simultaneous envelope',
  memory: { fit: { n: 10, np: 5, nr: 4.5, pp: 21, rr: 32, pr: 5 }, views: { n: 28, pr: 50 } },
  keywords: ['multivariate regression', 'canonical correlation', 'CCA', 'reduced rank'],
  needs: { moreRowsThan: ['x', 'y'] },
  group: GROUPS.envelopes,
  question: 'Which few combinations of the predictors act on which few combinations of the responses?',
  citation: [CITATIONS.simultaneous, CITATIONS.starts, SHARED_CITATIONS.pratt],
  roles: { x: predictors, y: responses },
  options: twoSidedOptions,
  results,
  fit: fitTwoSided,
  predict: predictWithLimits,

  views({ inputs: { x, y }, options, model, values }) {
    const { basisX, basisY, selection } = values;
    const [ux, uy] = [basisX.cols, basisY.cols];
    const by = selection ? options.select : null;
    const names = { predictors: x.names, responses: y.names };
    const reductions: Reduction[] = [
      {
        noun: 'Predictor',
        names: x.names,
        basis: basisX,
        material: diagonal(values.delta),
        immaterial: values.delta0Eigenvalues,
      },
      {
        noun: 'Response',
        names: y.names,
        basis: basisY,
        material: diagonal(values.omega),
        immaterial: values.omega0Eigenvalues,
      },
    ];
    const limits = limitsOf(values);
    return {
      summary: sentences(limitsSentence(limits, byTrend(x, y.names)), summaryOf(by, options, values)),
      figures: envelopeFigures(`${ux} × ${uy}`, by, values),
      views: [
        comparisonPlot(names, values, LEAST_SQUARES, limits),
        selection && pairsPlot(selection, ux, uy, options.select),
        ...reductions.flatMap(reductionPlots),
        ...coefficientTables(names, values, LEAST_SQUARES, limits),
        scoresPlot('y', y, x, basisY) ?? scoresPlot('x', x, y, basisX),
        ...regressionDiagnostics(x, y, fittedValues(model, x.matrix)),
        bootstrapPlot(names, values),
        selection && pairsTable(selection, ux, uy),
        ...reductions.map(basisTable),
      ],
      methodsParagraph: envelopeMethodsParagraph({
        model: 'A simultaneous envelope (Cook and Zhang, 2015)',
        rows: model.n,
        by,
        settings: options,
        resampled: '(x, y) pairs',
        limits: limitsMethods(
          limits,
          undefined,
          'the 95% interval, widened to match, of the fitted dimensions',
        ),
        departure:
          'The log-likelihood is that of predictors and responses jointly, with all its constants, which the R package Renvlp 3.4.5 omits.',
      }),
    };
  },
});
