import { InputError } from '../../../src-shared/errors.ts';
import { counted, sentences } from '../../../src-shared/wording.ts';
import { selectionTableResult } from '../../definition/common-results.ts';
import { requireAtMost, switchOption } from '../../definition/options.ts';
import { numbers } from '../../definition/results.ts';
import { scatterAbout } from '../../linalg/centred-rows.ts';
import { symmetricEigen } from '../../linalg/eigen.ts';
import { addScaled, subtract } from '../../linalg/elementwise.ts';
import { leadingColumns } from '../../linalg/matrices.ts';
import { identity, type Matrix, rowRange, selectColumns, zeros } from '../../linalg/matrix.ts';
import { crossProduct, multiply, quadraticForm } from '../../linalg/multiply.ts';
import { indexOfMin, range } from '../../linalg/vector.ts';
import {
  oneResponse,
  scoresOf,
  sliceRows,
  sliceSizesResult,
  slicesOption,
  weightedSliceMeans,
} from '../../models/reduction/index.ts';
import type { Run } from '../../resample/run.ts';
import { CITATIONS } from './citations.ts';
import { defineReduction } from './define-reduction.ts';
import {
  CHI_SQUARE_CORRECTION,
  type DimensionTest,
  firstAccepted,
  testedCandidates,
  testedDimension,
  testLevel,
  testsResult,
  testsSentence,
  testsTable,
} from './dimension-tests.ts';
import { type Problem, requireMoreRows, settleDimension, whitenPredictors } from './problem.ts';
import { saveTests } from './save-tests.ts';

function checkSliceSizes({ X, response }: Problem, sizes: readonly number[], run: Run): void {
  const h = indexOfMin(sizes);
  const subject = response.classes
    ? `The class "${response.classes[h]}"`
    : `Slice ${h + 1} of "${response.names[0]}"`;
  const remedy = response.classes ? 'Merge or remove small classes' : 'Lower "slices"';
  if (sizes[h] === 1) {
    throw new InputError(`${subject} has only 1 row, and so no covariance. ${remedy}, or use sir.`);
  }
  if (sizes[h] < Math.max(5, X.cols / 2)) {
    run.warn(
      `${subject} has only ${sizes[h]} rows, too few for a reliable covariance of ${counted(X.cols, 'predictor')}. ${remedy}.`,
    );
  }
}

function testedChoice(tests: readonly DimensionTest[], alpha: number, run: Run): number {
  const d = firstAccepted(tests, alpha);
  if (tests.length === 0) return 1;
  if (d === tests.length) {
    run.warn(
      `Every dimension that can be tested, up to ${d - 1}, was rejected. So ${d} is used, but the true dimension may be larger.`,
    );
  }
  return d;
}

export const save = defineReduction({
  id: 'save',
  title: 'Sliced average variance estimation',
  memory: { fit: { n: 4, np: 2, pp: 21 }, views: { n: 39 } },
  keywords: ['second moments', 'quadratic'],
  needs: { moreRowsThan: ['x'], wide: ['x', 'y'] },
  question: 'Along which directions does the spread of the predictors change with the response?',
  citation: [CITATIONS.save, CITATIONS.saveTests, CITATIONS.thesis],
  roles: { y: oneResponse },
  options: {
    d: testedDimension,
    slices: slicesOption(5),
    tests: switchOption({
      label: 'Test the dimension',
      help: 'Turning the tests off saves time on large data, and needs a given dimension.',
      default: true,
      advanced: true,
    }),
    alpha: testLevel,
  },
  results: {
    eigenvalues: numbers(
      'For each direction, how much the spread of its score differs between the slices.',
      'independent predictors',
    ),
    tests: testsResult(
      'The marginal statistic of Shao, Cook and Weisberg (2007).',
      'Its p-value, which does not assume normal predictors.',
      {
        pValueNormal: numbers('The p-value for normal predictors, to which `df` belongs.'),
      },
    ),
    sliceSizes: sliceSizesResult,
    selectionTable: selectionTableResult,
  },
  corrections: [CHI_SQUARE_CORRECTION],
  signal: 'any',
  blindSpot: 'Sliced average variance estimation needs many rows to see a linear trend: try sir or mave.',

  estimate(problem: Problem, options, run) {
    const { X, center, response } = problem;
    if (!options.tests && options.d === 'auto') {
      throw new InputError(
        'The option "d" is "auto", which needs the tests. Give "d" a number, or set "tests" to true.',
      );
    }
    requireMoreRows(problem);
    const slices = sliceRows(response, options.slices, run);
    const sliceSizes = slices.map((rows) => rows.length);
    checkSliceSizes(problem, sliceSizes, run);
    const average = (terms: readonly Matrix[]): Matrix =>
      terms.reduce(
        (total, term, h) => addScaled(total, sliceSizes[h] / X.rows, term),
        zeros(terms[0].rows, terms[0].rows),
      );

    const scatters = slices.map((rows) => scatterAbout(X, center, rows));
    const W = whitenPredictors(problem, average(scatters), run);
    requireAtMost('d', options.d, W.cols, `the predictors have rank ${W.cols}`);
    // M = Σ_h (n_h / n) (I − V_h)², with V_h the covariance of the whitened x about the mean of slice h.
    const means = weightedSliceMeans(X, center, slices);
    const gaps = scatters.map((second, h) => {
      const within = addScaled(second, -X.rows / sliceSizes[h], crossProduct(rowRange(means, h, h + 1)));
      return subtract(identity(W.cols), quadraticForm(within, W));
    });
    const { values, vectors } = symmetricEigen(average(gaps.map((gap) => crossProduct(gap))));
    const directions = multiply(W, vectors);
    const rotated = (from: number): Matrix =>
      scoresOf({ basis: selectColumns(directions, range(from, W.cols)), center }, X);
    const tests =
      options.tests && !problem.resample
        ? saveTests(
            gaps.map((gap) => quadraticForm(gap, vectors)),
            sliceSizes,
            rotated,
            run,
          )
        : [];
    const { d, raised } = settleDimension(
      problem,
      options.d,
      () => testedChoice(tests, options.alpha, run),
      W.cols,
    );
    const selectionTable = options.d === 'auto' ? testedCandidates(tests, d) : undefined;
    return {
      directions: leadingColumns(directions, d),
      raised,
      values: { eigenvalues: values.map((value) => Math.max(value, 0)), tests, sliceSizes, selectionTable },
      resolved: { slices: slices.length },
    };
  },

  describe: ({ tests, sliceSizes }, options, d) => ({
    figures: [{ label: 'Slices', value: String(sliceSizes.length) }],
    tables: [
      testsTable(tests, d, 'The first p does not assume normal predictors; df belongs to the second.'),
    ],
    procedure: sentences(
      `The response formed ${sliceSizes.length} slices, and each slice's covariance was taken about its own mean (Cook and Weisberg 1991).`,
      testsSentence(options.d, options.alpha, 'marginal tests (Shao, Cook and Weisberg 2007)'),
    ),
  }),
});
