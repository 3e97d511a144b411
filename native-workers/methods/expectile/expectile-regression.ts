import { formatNumber, formatP } from '../../../src-shared/format.ts';
import type { View } from '../../../src-shared/views.ts';
import { counted, listed, sentences } from '../../../src-shared/wording.ts';
import { defineMethod } from '../../definition/define-method.ts';
import { GROUPS } from '../../definition/groups.ts';
import type { Variables } from '../../definition/variables.ts';
import { row } from '../../linalg/matrix.ts';
import { columnDeviations } from '../../linalg/moments.ts';
import { matrixTimesVector } from '../../linalg/multiply.ts';
import { descendingOrder } from '../../linalg/vector.ts';
import { exclusionSentence, limitColumns } from '../../models/envelope/index.ts';
import { plotForEach } from '../../views/choice.ts';
import { coefficientPaths } from '../../views/paths.ts';
import { testTable } from '../../views/tables.ts';
import { CITATIONS } from './citations.ts';
import { predictLevels } from './levels.ts';
import { expectileRoles, regressionOptions, type RegressionOptions } from './options.ts';
import { fitExpectileRegression, type RegressionValues } from './regression.ts';
import { regressionCorrections, regressionResults } from './results.ts';
import {
  byLevel,
  estimatePlot,
  estimateTable,
  levelNames,
  levelsPlot,
  levelTable,
  middleLevel,
  robustValidation,
  sharedSentences,
  smoothViews,
  validationPlot,
} from './views/parts.ts';

const MAX_CURVES = 8;

function tuningPlots(
  x: Variables,
  options: RegressionOptions,
  { path, tuning, selection, tau }: RegressionValues,
): (View | undefined)[] {
  if (!path || !tuning) return [];
  const lasso = options.penalty === 'lasso';
  const axis = { label: lasso ? 'log₁₀ λ' : 'log₁₀ steps' };
  const logs = (along: { lambda?: number[]; steps?: number[] }): number[] =>
    (along.lambda ?? along.steps ?? []).map((value) => Math.log10(value || 1e-300));
  const deviations = columnDeviations(x.matrix);
  const note = `Per standard deviation of each predictor. At most the ${MAX_CURVES} largest are drawn.`;
  const curves = selection?.map((curve, k) => ({
    ...curve,
    candidates: logs(curve),
    chosen: logs({ lambda: [tuning[k]] })[0],
  }));
  return [
    plotForEach(
      { id: 'path', title: lasso ? 'Lasso path' : 'Boosting path', note },
      'Level',
      levelNames(tau),
      (k) => {
        const { coefficients } = path[k];
        const sizes = row(coefficients, coefficients.rows - 1).map(
          (slope, j) => Math.abs(slope) * deviations[j],
        );
        const fitted = tuning[k] > 0 ? Math.log10(tuning[k]) : null;
        return coefficientPaths(
          { axis, positions: logs(path[k]), fitted, coefficients, names: x.names, deviations },
          descendingOrder(sizes).slice(0, MAX_CURVES),
        );
      },
    ),
    curves &&
      validationPlot(
        lasso ? 'Choice of penalty' : 'Choice of steps',
        axis,
        tau,
        lasso && options.rule === '1se',
        curves,
      ),
  ];
}

function selectionSentence(options: RegressionOptions, rows: number): string {
  if (options.penalty === 'none') {
    return 'The 95% limits and p-values use the t distribution and the larger of two standard errors: the HC3 sandwich error, which allows unequal variances, and the error under equal variances. The published sandwich error (HC0) is too small in small samples.';
  }
  const lasso = options.penalty === 'lasso';
  const given = lasso ? options.lambda : options.steps;
  const how =
    given === 'auto'
      ? `chosen by ${robustValidation(options, rows, lasso && options.rule === '1se')}`
      : 'fixed in advance';
  return lasso
    ? `A lasso penalty on the standardised slopes was ${how}.`
    : `The slopes were found by componentwise boosting at rate 0.1, the number of steps being ${how}.`;
}

export const expectileRegression = defineMethod({
  id: 'expectile-regression',
  title: 'Expectile regression',
  memory: { fit: { n: 20, np: 8.5, pp: 6 }, views: {} },
  keywords: ['asymmetric least squares', 'quantile', 'heteroscedastic'],
  needs: { moreRowsThan: ['x'], wide: ['x'] },
  group: GROUPS.expectiles,
  question: 'How do the predictors move the low, middle and high part of the response?',
  citation: [CITATIONS.regression, CITATIONS.envelope],
  roles: expectileRoles,
  options: regressionOptions,
  results: regressionResults,
  corrections: regressionCorrections,
  fit: fitExpectileRegression,
  predict: predictLevels,

  views({ inputs, options, model, values }) {
    const { x, y } = inputs;
    const { tau, beta, lower, upper, bootSe, slopeTest, selected, tuning } = values;
    const middle = middleLevel(tau);
    const levels = `${tau.length > 1 ? 'levels' : 'level'} ${listed(tau.map(String))}`;
    const scores = matrixTimesVector(x.matrix, model.levels[middle].beta).map(
      (slopes) => slopes + values.intercept[middle],
    );
    const [curves, terms] = smoothViews(inputs, model, values);
    const limits = lower && upper && { lower, upper };
    const afterSelection = bootSe
      ? 'Estimates ± 1.96 bootstrap errors. These are no confidence intervals: the estimates are shrunken, and the tuning is taken as known.'
      : 'Estimates without intervals.';
    return {
      summary: sentences(
        limits ? exclusionSentence(limits, byLevel(inputs, tau)) : '',
        `The expectile of ${y.names[0]} was fitted at ${levels}.`,
        selected &&
          `Of the ${counted(x.names.length, 'predictor')}, ${listed(selected.map(({ length }) => String(length)))} ${tau.length > 1 ? 'were kept at those levels' : 'stayed in the fit'}.`,
        selected && 'Being kept is no test of significance.',
        slopeTest &&
          (slopeTest.pValue < 0.05
            ? 'The slopes differ between the levels, so the predictors change the spread as well as the centre.'
            : 'The slopes do not differ clearly between the levels, so the mean alone may describe the effects.'),
      ),
      figures: [
        { label: 'Levels', value: String(tau.length) },
        { label: 'Mean loss', value: formatNumber(values.loss[middle]), note: `at τ = ${tau[middle]}` },
        ...(slopeTest ? [{ label: 'Equal slopes, p', value: formatP(slopeTest.pValue) }] : []),
      ],
      views: [
        estimatePlot(inputs, tau, limits ? 'Estimates with 95% limits.' : afterSelection, [
          { name: 'Estimate', beta, ...(limits ? { limits } : { se: bootSe }) },
        ]),
        levelsPlot(inputs, model, `Linear part of the fit at τ = ${tau[middle]}`, scores, values.smooth),
        ...tuningPlots(x, options, values),
        curves,
        estimateTable(inputs, tau, 'Per SD is the effect of one standard deviation of the predictor.', [
          { label: 'Estimate', values: beta },
          ...limitColumns(values),
          { label: 'Robust SE', values: values.seRobust },
          { label: 'Robust p', values: values.pRobust, format: 'p' },
          { label: 'Bootstrap SE', values: bootSe },
          { label: 'Per SD', values: values.betaScaled },
        ]),
        levelTable(values, [
          { label: 'SE', values: values.seIntercept },
          options.penalty === 'lasso'
            ? { label: 'λ', values: tuning }
            : { label: 'Steps', values: tuning, format: 'integer' },
          { label: 'Kept', values: selected?.map(({ length }) => length), format: 'integer' },
        ]),
        slopeTest &&
          testTable(
            slopeTest,
            'All levels share their slopes',
            'A small p means that levels other than the mean add something.',
          ),
        terms,
      ],
      methodsParagraph: sentences(
        `An expectile regression (Newey and Powell, 1987) was fitted to ${counted(x.matrix.rows, 'row')} at ${levels}.`,
        selectionSentence(options, x.matrix.rows),
        sharedSentences(inputs, options),
      ),
    };
  },
});
