import { formatCell, formatPercent } from '../../../../src-shared/format.ts';
import { counted } from '../../../../src-shared/wording.ts';
import { varyingColumns } from '../../../definition/checks.ts';
import { numberOption, requireAtMost, switchOption } from '../../../definition/options.ts';
import { numbers } from '../../../definition/results.ts';
import { notConverged } from '../../../definition/warnings.ts';
import { spreadRows } from '../../../linalg/matrices.ts';
import { selectColumns } from '../../../linalg/matrix.ts';
import { sum, zeroVector } from '../../../linalg/vector.ts';
import { normalizeBasis, optionalResponse, type Response } from '../../../models/reduction/index.ts';
import { settingFigure } from '../../../views/wording.ts';
import { CITATIONS } from '../citations.ts';
import { defineMultilinear } from '../frame/define-multilinear.ts';
import type { ArrayProblem } from '../frame/problem.ts';
import { iterationResults } from '../frame/results.ts';
import { basisView, convergencePlot } from '../frame/views.ts';
import { convexFit, projectionFit } from './logistic-pca.ts';

export const lpca = defineMultilinear({
  id: 'lpca',
  title: 'Logistic PCA',
  memory: { fit: { n: 18, np: 19, pp: 14 }, views: {}, flattens: true },
  keywords: ['binary PCA'],
  needs: { binary: 'x' },
  question: 'Which few directions describe the log odds of binary data best, whatever the response?',
  citation: [CITATIONS.lpca, CITATIONS.thesis],
  roles: { y: optionalResponse },
  binary: true,
  options: {
    d: numberOption({
      label: 'Dimension',
      symbol: 'd',
      help: 'The number of directions.',
      integer: true,
      min: 1,
      default: 2,
    }),
    m: numberOption({
      label: 'Saturated log odds',
      symbol: 'm',
      help: 'The log odds that stand for a certain 1. A larger value lets the fitted probabilities come closer to 0 and 1.',
      min: 0,
      exclusive: true,
      default: 4,
      advanced: true,
    }),
    convex: switchOption({
      label: 'Convex relaxation',
      help: 'Solves a relaxed problem that has no local minima. Its deviance is lower than the directions alone achieve.',
      default: false,
    }),
  },
  results: {
    deviance: numbers('The Bernoulli deviance of the fit.'),
    nullDeviance: numbers('The deviance of independent cells.'),
    mu: numbers('The baseline log odds of each cell; null for a constant one.', 'predictors'),
    trace: numbers('The deviance at the start and after each iteration.', 'steps'),
    ...iterationResults,
  },

  estimate({ X, center }: ArrayProblem<Response | null>, { d, m, convex }, run) {
    // A constant has infinite log odds and a deviance of 0, whatever the directions.
    const kept = varyingColumns(X);
    requireAtMost(
      'd',
      d,
      kept.length,
      `the arrays have only ${counted(kept.length, 'cell')} with both values`,
    );
    const {
      U,
      mu: fitted,
      trace,
      converged,
    } = (convex ? convexFit : projectionFit)(selectColumns(X, kept), m, d, run);
    if (!converged) {
      run.warn(notConverged('The fit', 'Try a lower "d" or "m".', counted(trace.length - 1, 'iteration')));
    }
    const mu = zeroVector(X.cols).fill(NaN);
    kept.forEach((j, position) => (mu[j] = fitted[position]));
    const nullDeviance =
      -2 *
      X.rows *
      sum(kept.map((j) => center[j] * Math.log(center[j]) + (1 - center[j]) * Math.log1p(-center[j])));
    return {
      basis: spreadRows(normalizeBasis(U), kept, X.cols),
      values: {
        deviance: trace[trace.length - 1],
        nullDeviance,
        mu,
        trace,
        iterations: trace.length - 1,
        converged,
      },
      resolved: {},
    };
  },

  describe({ deviance, nullDeviance, trace }, { d, m, convex }, context) {
    const share = formatPercent(1 - deviance / nullDeviance);
    return {
      finding: `The ${convex ? 'relaxed ' : ''}fit removes ${share} of the deviance of independent cells.`,
      figures: [
        settingFigure('Dimension', d, false),
        {
          label: 'Deviance',
          value: formatCell(deviance, 'fixed'),
          note: `${share} below that of independent cells`,
        },
      ],
      plots: [basisView(context), convergencePlot(trace, 'Deviance')],
      procedure: `The arrays were flattened, and their saturated log odds of ±${m} were projected so as to minimise the Bernoulli deviance${convex ? ', over the convex hull of the projections' : ''} (Landgraf and Lee 2020).`,
    };
  },
});
