import { formatPercent } from '../../../src-shared/format.ts';
import { counted, sentences } from '../../../src-shared/wording.ts';
import { warnOfUnequalScales } from '../../definition/checks.ts';
import { scaleOption } from '../../definition/common-options.ts';
import { selectionTableResult } from '../../definition/common-results.ts';
import { requireAtMost } from '../../definition/options.ts';
import { numbers } from '../../definition/results.ts';
import { range, sum } from '../../linalg/vector.ts';
import { optionalResponse, principalComponents, type Response } from '../../models/reduction/index.ts';
import { candidateTable } from '../../stats/candidate-table.ts';
import { table } from '../../views/tables.ts';
import { CITATIONS } from './citations.ts';
import { defineReduction } from './define-reduction.ts';
import { directionsOption } from './dimension-tests.ts';
import type { Problem } from './problem.ts';

const ENOUGH_VARIANCE = 0.9;

function cumulativeShares(eigenvalues: Float64Array): Float64Array {
  const total = sum(eigenvalues);
  let running = 0;
  return eigenvalues.map((value) => (running += value) / total);
}

export const pca = defineReduction({
  id: 'pca',
  title: 'Principal component analysis',
  memory: { fit: { n: 2, np: 2, p: 470, pp: 3.5 }, views: { n: 55, np: 8 } },
  keywords: ['principal components', 'scree plot', 'biplot', 'SVD', 'clusters'],
  needs: { wide: ['x'] },
  question:
    'Which directions carry most of the variance, whatever the response? The baseline for the other reductions.',
  citation: [CITATIONS.thesis],
  roles: { y: optionalResponse },
  options: {
    d: directionsOption('the fewest that explain 90% of the variance'),
    scale: scaleOption('The components are then those of the correlations. Use it when units differ.', false),
  },
  results: {
    eigenvalues: numbers('The variance of each principal component.', 'components'),
    explained: numbers('The share of the variance in the components up to each one.', 'components'),
    selectionTable: selectionTableResult,
  },

  estimate({ X, names, resample }: Problem<Response | null>, options, run) {
    if (!options.scale && !resample) warnOfUnequalScales({ matrix: X, names }, run, 'set "scale" to true');
    const { eigenvalues, directions } = principalComponents(X, options.scale);
    const rank = eigenvalues.filter((value) => value > 0).length;
    requireAtMost('d', options.d, rank, `the predictors vary in only ${counted(rank, 'direction')}`);
    const explained = cumulativeShares(eigenvalues);
    const d =
      options.d === 'auto' ? 1 + explained.findIndex((share) => share >= ENOUGH_VARIANCE - 1e-12) : options.d;
    const lists = { d: range(1, explained.length + 1), explained };
    const selectionTable = options.d === 'auto' ? candidateTable(lists, 'explained', d - 1) : undefined;
    return { directions: directions(d), values: { eigenvalues, explained, selectionTable } };
  },

  describe({ eigenvalues, explained }, options, d) {
    const share = formatPercent(d > 0 ? explained[d - 1] : 0);
    const total = sum(eigenvalues);
    const heading = {
      id: 'variance',
      title: 'Variance explained',
      markedRow: d > 0 ? d - 1 : undefined,
      detail: explained.length > 40,
    };
    return {
      finding: `With ${counted(d, 'principal component')}, ${share} of the ${options.scale ? 'standardised ' : ''}variance is explained.`,
      figures: [{ label: 'Variance explained', value: share }],
      tables: [
        table(
          heading,
          [{ label: 'Component', values: range(1, explained.length + 1), format: 'integer' }],
          [
            { label: 'Eigenvalue', values: eigenvalues },
            { label: 'Share', values: eigenvalues.map((value) => value / total), format: 'percent' },
            { label: 'Cumulative', values: explained, format: 'percent' },
          ],
        ),
      ],
      procedure: sentences(
        options.scale
          ? 'The directions span the leading eigenvectors of the correlation matrix, divided by the standard deviations.'
          : 'The directions are the leading eigenvectors of the covariance matrix.',
        options.d === 'auto' && 'The dimension is the smallest that explains 90% of the variance.',
      ),
    };
  },
});
