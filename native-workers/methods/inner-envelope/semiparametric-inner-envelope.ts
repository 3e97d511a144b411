import { formatNumber, formatP } from '../../../src-shared/format.ts';
import type { View } from '../../../src-shared/views.ts';
import { counted, formatCount, sentences } from '../../../src-shared/wording.ts';
import { SHARED_CITATIONS } from '../../definition/citations.ts';
import { defineMethod } from '../../definition/define-method.ts';
import { GROUPS } from '../../definition/groups.ts';
import { predictors, responses } from '../../definition/roles.ts';
import { subtract } from '../../linalg/elementwise.ts';
import { outerProduct } from '../../linalg/multiply.ts';
import { norm } from '../../linalg/vector.ts';
import {
  comparisonPlot,
  ifDimensionIsRight,
  LEAST_SQUARES,
  limitColumns,
  limitsMethods,
  limitsNote,
  limitsOf,
  limitsSentence,
  markBeside,
} from '../../models/envelope/index.ts';
import { byTrend } from '../../views/findings.ts';
import { fitDiagnostics } from '../../views/row-plots.ts';
import { selectionTable } from '../../views/selection.ts';
import { coefficientTable, interceptTable, table } from '../../views/tables.ts';
import { bootstrapSentence, dimensionSentence, gainSentence } from '../../views/wording.ts';
import { CITATIONS } from './citations.ts';
import { semiparametricOptions, type SemiparametricOptions } from './options.ts';
import { semiparametricResults } from './results.ts';
import { fitSemiparametric } from './semiparametric/fit.ts';
import { predictScores } from './semiparametric/learners.ts';
import { frameViews, ratioPlot, scoreViews, wholeFrame } from './views.ts';

type Values = Awaited<ReturnType<typeof fitSemiparametric>>['values'];

const ESTIMATORS = {
  start: 'the normal pseudo-likelihood',
  gmm: 'GMM',
  local: 'the locally efficient estimator',
  global: 'the globally efficient estimator',
};

function pairsTable({ selection, basis, basis2 }: Values): View | undefined {
  if (!selection) return undefined;
  const chosen = selection.u.findIndex((u, k) => u === basis.cols && selection.d[k] === basis2.cols);
  const note = 'It is the most stable (at most 3) of the pairs that the J test does not reject at 1%.';
  return selectionTable({ chosen, note }, { u: selection.u, d: selection.d }, [
    { label: 'Stability', values: selection.stability },
    { label: 'p of J', values: selection.jP, format: 'p' },
  ]);
}

function methodsParagraph(rows: number, options: SemiparametricOptions, values: Values): string {
  const { estimatorReached, selection, bandwidth, converged, bootSe } = values;
  const smoother =
    bandwidth === Infinity
      ? 'a linear fit'
      : `a local linear smoother with bandwidth ${formatNumber(bandwidth, 3)}`;
  return sentences(
    `A semiparametric inner envelope (Ma, Kang and Liu) was fitted to ${counted(rows, 'row')} by ${ESTIMATORS[estimatorReached]}${converged ? '' : ', as the requested equations did not converge'}.`,
    options.estimator === 'local' &&
      converged &&
      `The working model was ${options.workingModel === 't' ? 'a t distribution' : 'normal'}.`,
    options.estimator !== 'gmm' &&
      `Departing from the paper, the means came from ${smoother} leaving one row out, not a local constant one, and the equations were started from the normal pseudo-likelihood as well as from GMM.`,
    estimatorReached === 'global' &&
      'The densities were those of the errors, with bandwidths chosen by score matching.',
    selection
      ? `The dimensions were the most stable over ${formatCount(options.resamples)} bootstrap samples, among the pairs that are identified and pass a J test; both filters are additions to the published rule.`
      : dimensionSentence(null, true),
    bootSe
      ? limitsMethods(
          limitsOf(values),
          undefined,
          'the 95% bootstrap interval, widened to match, of the fitted dimensions',
        )
      : 'The 95% limits are those of least squares, with the larger of its classical and HC3 errors, stretched to hold the estimate.',
    bootstrapSentence(options.bootstrap, 'of (x, y) pairs, at those dimensions and that bandwidth'),
  );
}

export const semiparametricInnerEnvelope = defineMethod({
  id: 'semiparametric-inner-envelope',
  title: 'Semiparametric inner envelope',
  memory: { fit: { n: 150, np: 6, pp: 6, rr: 6, pr: 5 }, views: { np: 73 } },
  keywords: ['multivariate regression', 'nonlinear', 'GMM'],
  needs: { moreRowsThan: ['x', 'y'] },
  group: GROUPS.inner,
  question:
    'Which combinations of the responses are noise, and which stand alone, when the means are curved or the errors not normal?',
  citation: [CITATIONS.semiparametric, CITATIONS.normal, SHARED_CITATIONS.pratt],
  basisOf: 'y',
  roles: {
    x: predictors,
    y: { ...responses, min: 3, help: 'Three or more numeric columns in comparable units.' },
  },
  options: semiparametricOptions,
  results: semiparametricResults,
  fit: fitSemiparametric,
  predict: (model, { x }) => ({ predictions: predictScores(model, x.matrix) }),

  views({ inputs: { x, y }, options, values }) {
    const { beta, bootSe, spaceError, jTest, comparison, residualScores } = values;
    const [u, d, m] = [values.basis.cols, values.basis2.cols, values.basis3.cols];
    const names = { predictors: x.names, responses: y.names };
    const { maps, basisTable } = frameViews(y, values, residualScores);
    const { plots, scoresTable } = scoreViews(x, values, values.scores);
    const leftOut = subtract(y.matrix, outerProduct(residualScores, wholeFrame(values)));
    const totals = comparison && [comparison.reduced, comparison.unreduced].map(norm);
    const limits = limitsOf(values);
    return {
      summary: sentences(
        limitsSentence(limits, byTrend(x, y.names)),
        `Of the ${y.names.length} dimensions of the responses, the fit lets the predictors move ${u} that ${u === 1 ? 'stands' : 'stand'} alone (S1) and ${d} correlated with the noise (S2), and takes ${m} as noise (S3).`,
        ifDimensionIsRight(gainSentence(values.seRatio ?? null, 'least squares')),
        totals &&
          `The cross-validated error is ${formatNumber(totals[0])} with the reduction, and ${formatNumber(totals[1])} without.`,
      ),
      figures: [
        {
          label: 'Dimensions',
          value: `u = ${u}, d = ${d}`,
          note: values.selection ? 'by the bootstrap' : 'as given',
        },
        {
          label: 'Error of S1',
          value: formatNumber(spaceError[0], 2),
          note: 'expected distance of its projection',
        },
        {
          label: 'Bandwidth',
          value: values.bandwidth === Infinity ? 'Linear' : formatNumber(values.bandwidth, 3),
        },
        ...(jTest && jTest.df > 0
          ? [
              {
                label: 'J test, p',
                value: formatP(jTest.pValue),
                note: `χ² = ${formatNumber(jTest.statistic, 3)} on ${jTest.df} df`,
              },
            ]
          : []),
      ],
      views: [
        ...maps,
        table(
          {
            id: 'spaces',
            title: 'Precision of the parts',
            note: 'The error is the expected distance ‖P̂ − P‖ between the estimated and the true projection.',
          },
          [{ label: 'Part', values: ['S1: stands alone', 'S2: correlated with noise', 'S3: noise'] }],
          [
            { label: 'Dimension', values: [u, d, m], format: 'integer' },
            { label: 'Error', values: spaceError },
          ],
        ),
        ...plots,
        comparisonPlot(names, { ...values, se: bootSe ?? null }, LEAST_SQUARES, limits),
        ratioPlot(values.seRatio),
        pairsTable(values),
        comparison &&
          totals &&
          table(
            {
              id: 'comparison',
              title: 'Cross-validated error',
              note: 'The root mean squared error of the same learner, with and without the reduction.',
            },
            [{ label: 'Response', values: [...y.names, 'All'] }],
            [
              { label: 'With', values: [...comparison.reduced, totals[0]] },
              { label: 'Without', values: [...comparison.unreduced, totals[1]] },
            ],
          ),
        coefficientTable(
          {
            id: 'coefficients',
            title: 'Coefficient table',
            note: sentences(
              'The coefficients are the best linear summary of the means.',
              limits ? limitsNote(limits, bootSe !== undefined && 'Bootstrap SE, p and Ratio') : '',
            ),
          },
          names,
          [
            { label: 'Estimate', values: beta },
            ...limitColumns(limits),
            { label: 'Bootstrap SE', values: bootSe, mark: markBeside(limits) },
            { label: 'p', values: values.pValue, format: 'p', mark: markBeside(limits) },
            { label: 'OLS', values: values.betaOls },
            { label: 'OLS SE', values: values.seOls },
            { label: 'Ratio', values: values.seRatio, format: 'fixed', mark: markBeside(limits) },
          ],
        ),
        interceptTable(y.names, values.intercept),
        ...fitDiagnostics(y, leftOut),
        basisTable,
        scoresTable,
      ],
      methodsParagraph: methodsParagraph(x.matrix.rows, options, values),
    };
  },
});
