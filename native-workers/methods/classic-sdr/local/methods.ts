import type { Correction } from '../../../../src-shared/catalogue.ts';
import { formatNumber } from '../../../../src-shared/format.ts';
import { counted, formatCount, sentences } from '../../../../src-shared/wording.ts';
import { selectionTableResult } from '../../../definition/common-results.ts';
import { choiceOption, numberOption, numberOrAuto, switchOption } from '../../../definition/options.ts';
import { flags, numbers } from '../../../definition/results.ts';
import { range } from '../../../linalg/vector.ts';
import { type DashboardParts, severalResponses } from '../../../models/reduction/index.ts';
import { selectionPlot, selectionTable } from '../../../views/selection.ts';
import { dimensionSentence } from '../../../views/wording.ts';
import { CITATIONS } from '../citations.ts';
import { defineReduction } from '../define-reduction.ts';
import { directionsOption } from '../dimension-tests.ts';
import type { Problem } from '../problem.ts';
import { type Algorithm, estimateLocally, type LocalOptions, type LocalValues } from './estimate.ts';

const localOptions = {
  d: directionsOption('the one that the criterion prefers'),
  select: choiceOption({
    label: 'Choose it by',
    help: 'The directions have seen the rows that are left out, so the plain error keeps too many of them. The penalty is 2 p d / n on its logarithm.',
    choices: { penalized: 'Penalised leave-one-out error', cv: 'Leave-one-out error' },
    default: 'penalized',
    shownWhen: { d: ['auto'] },
  }),
  maxD: numberOrAuto({
    label: 'Largest dimension',
    help: 'Automatic is 5, or one less than the number of predictors.',
    integer: true,
    min: 1,
    advanced: true,
    shownWhen: { d: ['auto'] },
  }),
  bandwidth: numberOption({
    label: 'Bandwidth constant',
    help: 'The kernel on k whitened scores has this width times n^(−1/(k + 4)). Raise it for noisy data.',
    min: 0,
    exclusive: true,
    default: 1.2,
    advanced: true,
  }),
};

const localResults = {
  eigenvalues: numbers('For each direction, the mean squared local slope along it.', 'eigenvalues'),
  bandwidth: numbers('The width of the final kernel on the whitened scores; null at dimension 0.'),
  iterations: numbers('The number of refinements at the fitted dimension.'),
  converged: flags('Whether the directions had settled by then.'),
  objective: numbers('The mean residual variance of the local fits, for standardised responses.'),
  cv: numbers(
    'The leave-one-out error at each dimension from 0, as a share of the variance; null where none was fitted. It is optimistic, since the directions saw every row.',
    'dimensions',
  ),
  centres: numbers('The number of rows at which the final local fits were made.'),
  selectionTable: selectionTableResult,
};

const PENALTY_CORRECTION: Correction = {
  since: '0.2.0',
  what: 'The dimension is chosen with a penalty, because the plain leave-one-out error kept too many directions.',
  former: { select: 'cv' },
};

const DESCENT =
  'Departing from the published algorithm, the predictors were whitened and the kernel was narrowed one dimension at a time, with local fits at up to 400 random rows.';

const PROCEDURES: Record<Algorithm, string> = {
  'single-pass':
    'The directions are the leading eigenvectors of the outer products of local linear slopes (Xia et al. 2002), from one pass on the standardised predictors.',
  opg: `The directions are the leading eigenvectors of the outer products of local linear slopes (Xia et al. 2002), refined until they settle. ${DESCENT}`,
  mave: `The directions minimise the average residual variance of local linear fits (Xia et al. 2002). ${DESCENT}`,
};

function describeLocal(
  algorithm: Algorithm,
  values: LocalValues,
  options: LocalOptions,
  d: number,
): DashboardParts {
  const { cv, bandwidth, iterations, converged, centres } = values;
  const automatic = options.d === 'auto';
  const dimensions = range(0, cv.length);
  const label = 'Leave-one-out error';
  const penalized =
    options.select === 'penalized' ? values.selectionTable?.rows.map((row) => row[2]) : undefined;
  const criterion = penalized ? 'Penalised log error' : label;
  const note = sentences(
    'Lower is better. The error is a share of the variance of the response, and is optimistic, since the directions have seen every row.',
    penalized && 'The penalty allows for that.',
  );
  return {
    figures:
      d === 0
        ? []
        : [
            {
              label,
              value: formatNumber(cv[d] ?? NaN, 3),
              note: 'share of the variance; expect more on new rows',
            },
          ],
    plots: [
      automatic &&
        selectionPlot({
          yLabel: criterion,
          symbol: 'd',
          chosen: d,
          curves: [{ name: criterion, dimensions, values: penalized ?? cv }],
          note,
        }),
    ],
    tables: [
      automatic &&
        selectionTable({ chosen: d, note }, { d: dimensions }, [
          { label, values: cv },
          { label: criterion, values: penalized },
        ]),
    ],
    procedure: sentences(
      PROCEDURES[algorithm],
      d > 0 &&
        `The final fits, at ${formatCount(centres)} rows, had a Gaussian kernel of width ${formatNumber(bandwidth, 3)} and a ridge of 0.1 on the slopes.`,
      !converged && `They had not converged after ${counted(iterations, 'iteration')}.`,
      automatic
        ? `The dimension, from 0 to ${cv.length - 1}, minimises the ${penalized ? 'logarithm of the ' : ''}leave-one-out error of a kernel mean${penalized ? ', plus a penalty of 2 p d / n' : ''}.`
        : dimensionSentence(null),
    ),
  };
}

const opgAlgorithm = ({ refine }: { refine: boolean }): Algorithm => (refine ? 'opg' : 'single-pass');

export const opg = defineReduction({
  id: 'opg',
  title: 'Outer product of gradients',
  memory: { fit: { n: 10, np: 4, pp: 100 }, views: { n: 22 } },
  keywords: ['nonparametric regression', 'nonlinear', 'kernel smoothing', 'single index'],
  needs: { moreRowsThan: ['x'], wide: ['x', 'y'] },
  question: 'Along which directions does the mean of the response change, whatever its shape?',
  citation: [CITATIONS.mave, CITATIONS.thesis],
  roles: { y: severalResponses },
  options: {
    ...localOptions,
    refine: switchOption({
      label: 'Refine the kernel',
      help: 'Repeats the local fits with a kernel on the scores. Off is the published single pass, which is less accurate.',
      default: true,
      advanced: true,
    }),
  },
  results: localResults,
  corrections: [PENALTY_CORRECTION],
  signal: 'mean',
  estimate: (problem: Problem, options, run) => estimateLocally(problem, options, opgAlgorithm(options), run),
  describe: (values, options, d) => describeLocal(opgAlgorithm(options), values, options, d),
});

export const mave = defineReduction({
  id: 'mave',
  title: 'Minimum average variance estimation',
  memory: { fit: { n: 11, np: 5, pp: 95 }, views: { n: 22 } },
  keywords: ['nonparametric regression', 'nonlinear', 'kernel smoothing', 'single index'],
  needs: { moreRowsThan: ['x'], wide: ['x', 'y'] },
  question: 'Which few combinations of the predictors fit the mean of the response best, whatever its shape?',
  citation: [CITATIONS.mave, CITATIONS.thesis],
  roles: { y: severalResponses },
  options: localOptions,
  results: localResults,
  corrections: [PENALTY_CORRECTION],
  signal: 'mean',
  estimate: (problem: Problem, options, run) => estimateLocally(problem, options, 'mave', run),
  describe: (values, options, d) => describeLocal('mave', values, options, d),
});
