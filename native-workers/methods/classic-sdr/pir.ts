import { sentences } from '../../../src-shared/wording.ts';
import { warnOfUnequalScales } from '../../definition/checks.ts';
import { selectionTableResult } from '../../definition/common-results.ts';
import { choiceOption, requireAtMost } from '../../definition/options.ts';
import { numbers } from '../../definition/results.ts';
import { leadingColumns } from '../../linalg/matrices.ts';
import { crossProduct, multiply, outerProduct } from '../../linalg/multiply.ts';
import { svd } from '../../linalg/svd.ts';
import { oneResponse } from '../../models/reduction/index.ts';
import { CITATIONS } from './citations.ts';
import { defineReduction } from './define-reduction.ts';
import {
  CHI_SQUARE_CORRECTION,
  corrected,
  eigenvalueTests,
  firstAccepted,
  largeSampleResult,
  SMALL_SAMPLE_CORRECTION,
  smallSampleOption,
  testedCandidates,
  testedDimension,
  testLevel,
  testsResult,
  testsSentence,
  testsTable,
  wilksP,
} from './dimension-tests.ts';
import {
  boundReason,
  canonicalAnalysis,
  degreeOption,
  describeFunctions,
  functionsResult,
  functionsRole,
  regressOnFunctions,
} from './inverse-regression.ts';
import { type Problem, settleDimension } from './problem.ts';

export const pir = defineReduction({
  id: 'pir',
  title: 'Parametric inverse regression',
  memory: { fit: { n: 6.5, np: 2.5, pp: 1.5 }, views: { n: 22 } },
  keywords: ['single index', 'multi-index'],
  needs: { moreRowsThan: ['x'], wide: ['x', 'y'] },
  question: 'Along which directions does the mean of the predictors follow smooth functions of the response?',
  citation: [CITATIONS.pir, CITATIONS.thesis],
  roles: { y: oneResponse, f: functionsRole },
  options: {
    d: testedDimension,
    degree: degreeOption,
    form: choiceOption({
      label: 'Form of the estimate',
      help: 'The eigenvectors do not depend on the units of the predictors. The singular vectors do, unless all directions are kept.',
      choices: { eigen: 'Generalised eigenvectors', svd: 'Singular vectors of S⁻¹A' },
      default: 'eigen',
      advanced: true,
    }),
    alpha: testLevel,
    smallSample: smallSampleOption,
  },
  results: {
    eigenvalues: numbers(
      'For each direction, its fitted variance over its residual variance.',
      'possible directions',
    ),
    correlations: numbers(
      'The canonical correlations of the predictors with the functions of the response.',
      'possible directions',
    ),
    tests: testsResult(
      'The number of rows times the sum of the remaining eigenvalues.',
      'The p-value of Wilks’ test of those eigenvalues, or without `smallSample` that of the statistic.',
      largeSampleResult,
    ),
    functions: functionsResult,
    selectionTable: selectionTableResult,
  },
  corrections: [SMALL_SAMPLE_CORRECTION, CHI_SQUARE_CORRECTION],
  signal: 'trend',
  blindSpot:
    'Parametric inverse regression cannot see symmetric dependence, such as y = x²: try save or mave.',

  estimate(problem: Problem, options, run) {
    const { G, toCoefficients, kind } = regressOnFunctions(problem, options.degree);
    const { W, eigenvalues, correlations, directions } = canonicalAnalysis(problem, G, run);
    requireAtMost('d', options.d, eigenvalues.length, boundReason(W.cols, G.cols));
    if (options.form === 'svd' && !problem.resample) {
      warnOfUnequalScales({ matrix: problem.X, names: problem.names }, run, 'set "form" to "eigen"');
    }
    const [n, p, s] = [problem.X.rows, W.cols, G.cols];
    const published = eigenvalueTests(n, p, s, eigenvalues);
    const tests = options.smallSample
      ? corrected(published, ({ d }) => wilksP(n, p, s, eigenvalues, d))
      : published;
    const { d, raised } = settleDimension(
      problem,
      options.d,
      () => firstAccepted(tests, options.alpha),
      tests.length,
    );
    const selectionTable = options.d === 'auto' ? testedCandidates(tests, d) : undefined;
    const all =
      options.form === 'eigen'
        ? directions
        : svd(multiply(W, crossProduct(W, outerProduct(G, toCoefficients)))).left;
    return {
      directions: leadingColumns(all, d),
      values: { eigenvalues, correlations, tests, functions: { kind, count: s }, selectionTable },
      raised,
      resolved: kind === 'powers' ? { degree: G.cols } : {},
    };
  },

  describe: ({ tests, functions }, options, d) => ({
    tables: [
      testsTable(
        tests,
        d,
        options.smallSample
          ? 'The first p is from Wilks’ test, which assumes normal predictors. The statistic and df belong to the large-sample p.'
          : 'The χ² distribution assumes a constant covariance given the response, and a large sample.',
      ),
    ],
    procedure: sentences(
      `The predictors were regressed on ${describeFunctions(functions.kind, functions.count)} (Bura and Cook 2001).`,
      options.form === 'eigen'
        ? 'The directions are the leading eigenvectors of the fitted covariance relative to the residual one, which do not depend on units.'
        : 'The directions are the leading left singular vectors of S⁻¹A, which depend on the units of the predictors.',
      testsSentence(
        options.d,
        options.alpha,
        options.smallSample ? 'Wilks’ tests, in place of the published χ² tests,' : 'χ² tests',
      ),
    ),
  }),
});
