import { formatCell } from '../../../src-shared/format.ts';
import { sentences } from '../../../src-shared/wording.ts';
import { selectionTableResult } from '../../definition/common-results.ts';
import { choiceOption, requireAtMost } from '../../definition/options.ts';
import { numbers, texts } from '../../definition/results.ts';
import { indexOfMin, range } from '../../linalg/vector.ts';
import { oneResponse } from '../../models/reduction/index.ts';
import { candidateTable } from '../../stats/candidate-table.ts';
import { criteriaLists, criteriaOf, criterionChoices, NORMAL_CONSTANT } from '../../stats/criteria.ts';
import { criteriaColumns, selectionPlot, selectionTable as selectionView } from '../../views/selection.ts';
import { CITATIONS } from './citations.ts';
import { defineReduction } from './define-reduction.ts';
import {
  CHI_SQUARE_CORRECTION,
  corrected,
  directionsOption,
  firstAccepted,
  largeSampleResult,
  rankTests,
  SMALL_SAMPLE_CORRECTION,
  smallSampleOption,
  testLevel,
  testsResult,
  testsSentence,
  testsTable,
} from './dimension-tests.ts';
import {
  boundReason,
  degreeOption,
  describeFunctions,
  functionsResult,
  functionsRole,
  regressOnFunctions,
} from './inverse-regression.ts';
import { STRUCTURES } from './pfc-structures.ts';
import { type Problem, settleDimension } from './problem.ts';

export const pfc = defineReduction({
  id: 'pfc',
  title: 'Principal fitted components',
  memory: { fit: { n: 7, np: 3, pp: 2.5 }, views: { n: 24 } },
  keywords: ['inverse regression'],
  needs: { moreRowsThan: ['x'], wide: ['x', 'y'] },
  question:
    'Which directions hold all that normal predictors say about the response, judged by their likelihood?',
  citation: [CITATIONS.pfc, CITATIONS.thesis],
  roles: { y: oneResponse, f: functionsRole },
  options: {
    d: directionsOption('the one that the criterion prefers'),
    degree: degreeOption,
    structure: choiceOption({
      label: 'Covariance given the response',
      symbol: 'Δ',
      help: 'The diagonal and the isotropic covariance also work with more predictors than rows.',
      choices: { unstructured: 'Unstructured', diagonal: 'Diagonal', isotropic: 'Isotropic' },
      default: 'unstructured',
    }),
    criterion: choiceOption({
      alias: 'select',
      label: 'Choose it by',
      help: 'AIC tends to keep more directions than BIC.',
      choices: criterionChoices('bic', 'aic', 'lrt'),
      default: 'bic',
      shownWhen: { d: ['auto'] },
    }),
    alpha: testLevel,
    smallSample: smallSampleOption,
  },
  results: {
    eigenvalues: numbers(
      'For each direction, its fitted variance relative to the covariance given the response.',
      'possible directions',
    ),
    delta: numbers(
      'The covariance Δ given the response if it is unstructured, and else its diagonal.',
      'variables',
      'variables?',
    ),
    deltaVariables: texts(
      'What `delta` and the likelihood describe: the predictors that vary, or the components of `prescreen`.',
      'variables',
    ),
    logLik: numbers('The log-likelihood at the fitted dimension.'),
    logLiks: numbers('The log-likelihood at each dimension, from 0.', 'dimensions'),
    parameters: numbers('The number of free parameters at each dimension.', 'dimensions'),
    bic: numbers('The Bayesian information criterion at each dimension; lower is better.', 'dimensions'),
    aic: numbers('Akaike’s information criterion at each dimension; lower is better.', 'dimensions'),
    tests: testsResult(
      'Twice the gap in log-likelihood to the largest dimension.',
      'Its p-value, corrected for small samples unless `smallSample` is off.',
      largeSampleResult,
    ),
    functions: functionsResult,
    selectionTable: selectionTableResult,
  },
  corrections: [SMALL_SAMPLE_CORRECTION, CHI_SQUARE_CORRECTION],
  signal: 'trend',
  blindSpot: 'Principal fitted components cannot see symmetric dependence, such as y = x²: try save or mave.',

  estimate(problem: Problem, options, run) {
    const { G, kind } = regressOnFunctions(problem, options.degree);
    const { p, parameters, at, correctedP } = STRUCTURES[options.structure](problem, G, run);
    const [n, s] = [problem.X.rows, G.cols];
    const most = Math.min(p, s);
    requireAtMost('d', options.d, most, boundReason(p, s));

    const fits = range(0, most + 1).map(at);
    const counts = fits.map((_, d) => p + d * (p - d) + d * s + parameters);
    const criteria = fits.map(({ logDet }, d) =>
      criteriaOf((-n / 2) * (p * NORMAL_CONSTANT + logDet), counts[d], n),
    );
    const { logLik: logLiks, aic, bic } = criteriaLists(criteria);
    const published = rankTests(p, s, (m) => Math.max(0, n * (fits[m].logDet - fits[most].logDet)));
    const tests = options.smallSample ? corrected(published, correctedP) : published;
    const preferred = {
      bic: indexOfMin(bic),
      aic: indexOfMin(aic),
      lrt: firstAccepted(tests, options.alpha),
    };
    // BIC charges log n for each of p + s parameters, and so drops even a direction that its own test finds.
    const least = { ...problem.least, isRelated: problem.least.isRelated || preferred.lrt > 0 };
    const { d, raised } = settleDimension({ least }, options.d, () => preferred[options.criterion], most);
    const pValue = fits.map((_, m) => tests[m]?.pValue ?? null);
    const lists = { d: range(0, most + 1), logLik: logLiks, aic, bic, pValue };
    const chosenBy = options.criterion === 'lrt' ? 'pValue' : options.criterion;
    const selectionTable = options.d === 'auto' ? candidateTable(lists, chosenBy, d) : undefined;
    const { directions, ...estimates } = fits[d].estimates();
    const selection = { logLik: logLiks[d], logLiks, parameters: counts, bic, aic, tests, selectionTable };
    return {
      directions,
      raised: raised && d > preferred.lrt,
      values: { ...estimates, deltaVariables: problem.names, ...selection, functions: { kind, count: s } },
      resolved: kind === 'powers' ? { degree: s } : {},
    };
  },

  describe({ logLik, logLiks, parameters, bic, aic, tests, functions }, options, d) {
    const dimensions = range(0, bic.length);
    const curves = [
      { name: 'BIC', dimensions, values: bic },
      { name: 'AIC', dimensions, values: aic },
    ];
    const byCriterion = options.d === 'auto' && options.criterion !== 'lrt';
    const overruled =
      byCriterion &&
      d > indexOfMin(options.criterion === 'bic' ? bic : aic) &&
      d <= firstAccepted(tests, options.alpha);
    return {
      figures: [
        { label: 'Log-likelihood', value: formatCell(logLik, 'fixed') },
        { label: 'BIC', value: formatCell(bic[d], 'fixed') },
      ],
      plots: [selectionPlot({ yLabel: 'Criterion', symbol: 'd', chosen: d, curves })],
      tables: [
        selectionView(
          {
            chosen: d,
            note: sentences(
              'Lower AIC and BIC are better.',
              overruled && 'The best row was rejected by its test.',
            ),
          },
          { d: dimensions },
          [
            { label: 'Parameters', values: parameters, format: 'integer' },
            ...criteriaColumns({ logLik: logLiks, aic, bic }),
          ],
        ),
        testsTable(
          tests,
          d,
          sentences(
            'These are likelihood ratios, which assume normal predictors given the response.',
            options.smallSample && 'The first p is corrected for small samples.',
          ),
        ),
      ],
      procedure: sentences(
        `Given the response, the predictors were modelled as normal, with a mean that follows ${describeFunctions(functions.kind, functions.count)} and ${options.structure === 'diagonal' ? 'a' : 'an'} ${options.structure} covariance, by maximum likelihood (Cook and Forzani 2008).`,
        byCriterion
          ? `The dimension minimises ${options.criterion.toUpperCase()}.`
          : testsSentence(options.d, options.alpha, 'likelihood-ratio tests'),
        overruled &&
          `That gave a lower dimension, which was raised to ${d} because the likelihood-ratio test rejected it.`,
        options.smallSample && 'The likelihood-ratio tests were corrected for small samples.',
      ),
    };
  },
});
