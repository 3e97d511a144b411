import { formatP } from '../../../src-shared/format.ts';
import type { PlotView, View } from '../../../src-shared/views.ts';
import { counted, listed, sentences } from '../../../src-shared/wording.ts';
import { SHARED_CITATIONS } from '../../definition/citations.ts';
import { defineMethod } from '../../definition/define-method.ts';
import { GROUPS } from '../../definition/groups.ts';
import type { Variables } from '../../definition/variables.ts';
import { column, diagonal, joinColumns, type Matrix, selectColumns } from '../../linalg/matrix.ts';
import { covariance } from '../../linalg/moments.ts';
import { matrixTimesVector, multiply } from '../../linalg/multiply.ts';
import { range } from '../../linalg/vector.ts';
import {
  barsNote,
  ifDimensionIsRight,
  limitColumns,
  limitsMethods,
  limitsNote,
  limitsOf,
  limitsSentence,
  markBeside,
  overlookedSentence,
  reductionPlots,
} from '../../models/envelope/index.ts';
import { variancesOutside } from '../../stats/spectrum.ts';
import { standardize } from '../../stats/standardize.ts';
import { numbered } from '../../views/cells.ts';
import { plotForEach } from '../../views/choice.ts';
import { columnsOf, table } from '../../views/tables.ts';
import { dimensionSentence, gainSentence, settingFigure } from '../../views/wording.ts';
import { CITATIONS } from './citations.ts';
import { type EnvelopeExpectileValues, fitEnvelopeExpectile } from './envelope/fit.ts';
import { predictLevels } from './levels.ts';
import { envelopeExpectileOptions, type EnvelopeExpectileOptions, expectileRoles } from './options.ts';
import { envelopeCorrections, envelopeResults } from './results.ts';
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

/** The loadings, the variances inside and outside the envelope, and the table of bases. X is as it was fitted. */
function basisViews(x: Variables, X: Matrix, { bases, tau }: EnvelopeExpectileValues): View[] {
  const isShared = tau.length > 1 && bases.every(({ data }) => String(data) === String(bases[0].data));
  const proper = range(0, isShared ? 1 : tau.length).filter(
    (k) => bases[k].cols > 0 && bases[k].cols < X.cols,
  );
  if (proper.length === 0) return [];
  const names = proper.map((k) => (isShared ? 'every level' : levelNames(tau)[k]));
  const plots = proper.map((k): PlotView[] => {
    const basis = bases[k];
    const scores = multiply(X, basis);
    const immaterial = variancesOutside(X, basis, 1e-12);
    return reductionPlots({
      noun: 'Predictor',
      names: x.names,
      basis,
      material: diagonal(covariance(scores)),
      immaterial,
    });
  });
  const labels = proper.flatMap((k) => numbered(isShared ? 'Direction' : `τ = ${tau[k]}:`, bases[k].cols));
  return [
    ...plots[0].map(({ id, title, note }, which) =>
      plotForEach(
        { id, title: names.length === 1 && tau.length > 1 ? `${title}: ${names[0]}` : title, note },
        'Level',
        names,
        (level) => {
          const { x: across, y, series, wide } = plots[level][which];
          return { x: across, y, series, wide };
        },
      ),
    ),
    table(
      {
        id: 'bases',
        title: 'Predictor bases',
        note: 'Orthonormal at each level, ordered by variance.',
        detail: labels.length > 6 || X.cols > 40,
      },
      [{ label: 'Predictor', values: x.names }],
      columnsOf(joinColumns(...proper.map((k) => bases[k])), labels),
    ),
  ];
}

/** Of the levels at which something is left out; at the others the two fits are one. */
function gainOverPlain({ u, seRatio, bootSeRatio }: EnvelopeExpectileValues, predictors: number): string {
  const reduced = range(0, u.length).filter((k) => u[k] > 0 && u[k] < predictors);
  const gains = bootSeRatio ?? seRatio;
  const baseline = bootSeRatio ? 'the plain fit on the same resamples' : 'the plain fit';
  return ifDimensionIsRight(gainSentence(gains && selectColumns(gains, reduced), baseline));
}

function estimatorSentence(
  { estimator }: EnvelopeExpectileValues,
  { shrinkage }: EnvelopeExpectileOptions,
): string {
  if (estimator === 'pcr') return 'The envelope was estimated by the leading principal components.';
  if (estimator === 'pls') {
    return 'The envelope was estimated by the PLS loadings, which the authors’ code starts from and hardly leaves; they ignore the level.';
  }
  return sentences(
    'The envelope was estimated by two-step GMM on centred and rescaled data, run to convergence from several starts; the authors’ code stops early, so results differ from it.',
    shrinkage !== 0 &&
      'Unlike in the paper, the covariance of the moments was shrunk towards its normal-theory form.',
    'Standard errors are asymptotic and treat the dimension as known.',
  );
}

export const envelopeExpectile = defineMethod({
  id: 'envelope-expectile',
  title: 'Envelope expectile regression',
  memory: { fit: { n: 36, np: 10, pp: 11 }, views: { n: 13 } },
  keywords: ['asymmetric least squares', 'quantile', 'heteroscedastic'],
  needs: { moreRowsThan: ['x'] },
  group: GROUPS.expectiles,
  question:
    'How do the predictors move the low, middle and high part of the response, when only a few combinations of them matter?',
  citation: [CITATIONS.envelope, SHARED_CITATIONS.pratt],
  roles: expectileRoles,
  options: envelopeExpectileOptions,
  results: envelopeResults,
  corrections: envelopeCorrections,
  fit: fitEnvelopeExpectile,
  predict: predictLevels,

  views({ inputs, options, model, values }) {
    const { x, y } = inputs;
    const { tau, u, beta, se, bootSe, betaEr, selection, bases, jPValue } = values;
    const { rows, cols: p } = x.matrix;
    const { X } = standardize(x.matrix, options.scale);
    const middle = middleLevel(tau);
    const scored = [middle, ...range(0, tau.length)].find((k) => u[k] > 0 && u[k] < p);
    const oneSe = options.rule === '1se';
    const [curves, terms] = smoothViews(inputs, model, values);
    const [loadings, variances, basisTable] = basisViews(x, X, values);
    const [full, empty] = [p, 0].map((size) => listed(tau.filter((_, k) => u[k] === size).map(String)));
    const j = jPValue?.[middle];
    const dimensions = u.every((size) => size === u[0]) ? [u[0]] : u;
    const lead = selection ? 'Cross-validation chose' : 'The envelope has';
    const noun = dimensions.length > 1 ? 'dimensions' : 'dimension';
    const limits = limitsOf(values);
    const mark = markBeside(limits);
    const ownSe = bootSe ?? se;
    const withoutLimits = sentences(
      'The plain fit has no errors on these data, so no limits can allow for choosing the dimension.',
      ownSe ? 'The intervals hold only if the dimension is right.' : '',
    );
    const barNote = limits
      ? barsNote(limits, ownSe !== null, tau.length > 1 ? 'bands' : 'bars')
      : withoutLimits;
    return {
      summary: sentences(
        limitsSentence(limits, byLevel(inputs, tau)),
        `${lead} ${noun} ${listed(dimensions.map(String))} of ${p} for the expectile of ${y.names[0]} at τ = ${listed(tau.map(String))}.`,
        full !== '' &&
          `At τ = ${full} nothing is left out, so the envelope gains nothing and the fit is the plain one.`,
        empty !== '' && `At τ = ${empty} every slope is estimated as 0.`,
        u.every((size) => size === 0) && inputs.z.names.length === 0 && overlookedSentence(values.overall),
        gainOverPlain(values, p),
      ),
      figures: [
        settingFigure(
          dimensions.length > 1 ? 'Dimensions' : 'Dimension',
          dimensions.join(', '),
          selection && 'cv',
        ),
        { label: 'Estimator', value: values.estimator.toUpperCase() },
        ...(typeof j === 'number'
          ? [{ label: 'J test, p', value: formatP(j), note: `at τ = ${tau[middle]}` }]
          : []),
      ],
      views: [
        estimatePlot(inputs, tau, barNote, [
          { name: 'Envelope', beta, se: ownSe, limits: limits?.seRobust ? limits : null },
          ...(betaEr
            ? [{ name: 'Plain', beta: betaEr, se: values.seRobust ?? values.bootSeEr ?? values.seEr }]
            : []),
        ]),
        scored !== undefined &&
          levelsPlot(
            inputs,
            model,
            `First material score at τ = ${tau[scored]}`,
            matrixTimesVector(X, column(bases[scored], 0)),
            values.smooth,
          ),
        selection &&
          validationPlot(
            'Choice of dimension',
            { label: 'Dimension u', scale: 'integer' },
            tau,
            oneSe,
            selection.map((curve, k) => ({ ...curve, candidates: curve.u, chosen: u[k] })),
          ),
        loadings,
        variances,
        curves,
        estimateTable(
          inputs,
          tau,
          sentences(
            limits ? limitsNote(limits, se !== null && 'SE, p and Ratio') : '',
            'Plain is expectile regression without an envelope.',
            values.seEr !== null &&
              'Its SE is the published sandwich error, which is too small with few rows.',
            values.seRatio !== null && 'A ratio is that SE over the envelope’s.',
          ),
          [
            { label: 'Estimate', values: beta },
            ...limitColumns(limits),
            { label: 'SE', values: se, mark },
            { label: 'p', values: values.pValue, format: 'p', mark },
            { label: 'Plain', values: betaEr },
            { label: 'Plain SE', values: values.seEr },
            { label: 'Ratio', values: values.seRatio, format: 'fixed', mark },
          ],
        ),
        bootSe && {
          ...estimateTable(
            inputs,
            tau,
            'Both fits were made to the same resamples. The ratio is Plain over Envelope, and holds only if the dimension is right.',
            [
              { label: 'Envelope', values: bootSe },
              { label: 'Plain', values: values.bootSeEr },
              { label: 'Ratio', values: values.bootSeRatio, format: 'fixed' },
            ],
          ),
          id: 'bootstrap',
          title: 'Bootstrap standard errors',
        },
        levelTable(values, [
          { label: 'u', values: u, format: 'integer' },
          { label: 'J', values: values.jStatistic, format: 'fixed' },
          { label: 'p of J', values: jPValue, format: 'p' },
        ]),
        terms,
        basisTable,
      ],
      methodsParagraph: sentences(
        `An envelope expectile regression (Chen, Su, Yang and Ding, 2020) was fitted to ${counted(rows, 'row')} at τ = ${listed(tau.map(String))}${options.scale ? ', with standardised predictors' : ''}.`,
        estimatorSentence(values, options),
        selection
          ? `The dimension was chosen at each level by ${robustValidation(options, rows, oneSe)}.`
          : dimensionSentence(null),
        selection &&
          options.zeroDimension === 'tested' &&
          inputs.z.names.length === 0 &&
          'Dimension 0 was allowed only if the test of no relation did not reject at 1%.',
        limitsMethods(
          limits,
          `the ${ownSe ? 90 : 95}% t interval of the plain fit, with the larger of its HC3 error and its error under equal variances,`,
          ownSe ? 'the 95% interval, widened to match, of the fitted dimension' : 'the estimate',
        ),
        sharedSentences(inputs, options),
      ),
    };
  },
});
