import { counted, sentences } from '../../../src-shared/wording.ts';
import { selectionTableResult } from '../../definition/common-results.ts';
import { requireAtMost } from '../../definition/options.ts';
import { numbers } from '../../definition/results.ts';
import { scatterAbout } from '../../linalg/centred-rows.ts';
import { leadingColumns } from '../../linalg/matrices.ts';
import { multiply } from '../../linalg/multiply.ts';
import { svd } from '../../linalg/svd.ts';
import { vectorOf } from '../../linalg/vector.ts';
import {
  oneResponse,
  sliceRows,
  sliceSizesResult,
  slicesOption,
  weightedSliceMeans,
} from '../../models/reduction/index.ts';
import { CITATIONS } from './citations.ts';
import { defineReduction } from './define-reduction.ts';
import {
  CHI_SQUARE_CORRECTION,
  eigenvalueTests,
  firstAccepted,
  testedCandidates,
  testedDimension,
  testLevel,
  testsResult,
  testsSentence,
  testsTable,
} from './dimension-tests.ts';
import { type Problem, requireMoreRows, settleDimension, whitenPredictors } from './problem.ts';

export const sir = defineReduction({
  id: 'sir',
  title: 'Sliced inverse regression',
  memory: { fit: { n: 3.5, np: 2, pp: 2 }, views: { n: 29 } },
  keywords: ['single index', 'multi-index'],
  needs: { moreRowsThan: ['x'], wide: ['x', 'y'] },
  question: 'Along which directions does the mean of the predictors move with the response?',
  citation: [CITATIONS.sir, CITATIONS.thesis],
  roles: { y: oneResponse },
  options: { d: testedDimension, slices: slicesOption(10), alpha: testLevel },
  results: {
    eigenvalues: numbers(
      'For each direction, the share of its score’s variance that lies between the slices.',
      'independent predictors',
    ),
    tests: testsResult('The number of rows times the sum of the remaining eigenvalues.', 'Its p-value.'),
    sliceSizes: sliceSizesResult,
    selectionTable: selectionTableResult,
  },
  corrections: [CHI_SQUARE_CORRECTION],
  signal: 'trend',
  blindSpot: 'Sliced inverse regression cannot see symmetric dependence, such as y = x²: try save or mave.',

  estimate(problem: Problem, options, run) {
    const { X, center, response } = problem;
    requireMoreRows(problem);
    const slices = sliceRows(response, options.slices, run);
    const W = whitenPredictors(problem, scatterAbout(X, center), run);
    const most = Math.min(W.cols, slices.length - 1);
    const reason = `${counted(slices.length, 'slice')} and ${counted(W.cols, 'independent predictor')} give at most ${counted(most, 'direction')}`;
    requireAtMost('d', options.d, most, reason);

    // M = Σ_h (n_h / n) m_h m_hᵀ = AᵀA, where A holds the H weighted means of the whitened x.
    const { values, right } = svd(multiply(weightedSliceMeans(X, center, slices), W));
    const eigenvalues = vectorOf(W.cols, (j) => (j < most ? values[j] ** 2 : 0));
    const tests = eigenvalueTests(X.rows, W.cols, slices.length - 1, eigenvalues);
    const { d, raised } = settleDimension(
      problem,
      options.d,
      () => firstAccepted(tests, options.alpha),
      most,
    );
    const selectionTable = options.d === 'auto' ? testedCandidates(tests, d) : undefined;
    return {
      directions: multiply(W, leadingColumns(right, d)),
      values: { eigenvalues, tests, sliceSizes: slices.map((rows) => rows.length), selectionTable },
      raised,
      resolved: { slices: slices.length },
    };
  },

  describe: ({ tests, sliceSizes }, options, d) => ({
    figures: [{ label: 'Slices', value: String(sliceSizes.length) }],
    tables: [testsTable(tests, d, 'The χ² distribution assumes normal predictors and a large sample.')],
    procedure: sentences(
      `The response formed ${sliceSizes.length} slices, whose means were weighted by their sizes (Li 1991).`,
      testsSentence(options.d, options.alpha, 'χ² tests'),
    ),
  }),
});
