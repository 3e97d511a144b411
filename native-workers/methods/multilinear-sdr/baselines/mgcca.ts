import { InputError } from '../../../../src-shared/errors.ts';
import { formatNumber } from '../../../../src-shared/format.ts';
import { counted } from '../../../../src-shared/wording.ts';
import { numberOption } from '../../../definition/options.ts';
import { numbers } from '../../../definition/results.ts';
import { notConverged } from '../../../definition/warnings.ts';
import { addScaled, shiftRows } from '../../../linalg/elementwise.ts';
import { inner, kronecker } from '../../../linalg/matrices.ts';
import { joinColumns, type Matrix } from '../../../linalg/matrix.ts';
import { covariance } from '../../../linalg/moments.ts';
import { crossProduct, multiply } from '../../../linalg/multiply.ts';
import { fixSigns } from '../../../linalg/subspace.ts';
import { norm } from '../../../linalg/vector.ts';
import { normalizeBasis, oneResponse } from '../../../models/reduction/index.ts';
import { settingFigure } from '../../../views/wording.ts';
import { CITATIONS } from '../citations.ts';
import { defineMultilinear } from '../frame/define-multilinear.ts';
import { arrayFunctions, centeredFunctions, functionOptions, functionValues } from '../frame/functions.ts';
import { type ArrayProblem, liftModes } from '../frame/problem.ts';
import { functionsResult, iterationResults } from '../frame/results.ts';
import { basisView, loadingPlots, loadingTable, peaksSentence } from '../frame/views.ts';
import { modeEigens, tuckerIteration, tuckerStart } from './tucker.ts';

export const mgcca = defineMultilinear({
  id: 'mgcca',
  title: 'Multiway generalised CCA',
  memory: { fit: { n: 51, np: 4.5, p: 56, pp: 5 }, views: {} },
  keywords: ['canonical correlation', 'CCA'],
  question: 'Which product of one weight vector for each mode covaries most with the response?',
  citation: [CITATIONS.mgcca, CITATIONS.thesis],
  roles: { y: oneResponse, f: arrayFunctions },
  options: {
    d: numberOption({
      label: 'Dimension',
      symbol: 'd',
      help: 'The number of components, each found after removing the earlier ones.',
      integer: true,
      min: 1,
      default: 1,
    }),
    ...functionOptions,
  },
  results: {
    factors: numbers(
      'For each component, the unit vector of weights in each mode, as a column.',
      'components',
      'modes',
      'positions',
      'one column',
    ),
    covariances: numbers(
      'The covariance of each component’s score with the functions of the response.',
      'components',
    ),
    modeEigenvalues: numbers(
      'For each mode, the eigenvalues from which the first component started.',
      'modes',
      'positions',
    ),
    ...iterationResults,
    functions: functionsResult,
  },

  estimate(problem: ArrayProblem, options, run) {
    const functions = centeredFunctions(problem, options);
    const F = functions.matrix;
    let X = shiftRows(problem.X, problem.center, -1);
    const factors: Matrix[][] = [];
    const covariances: number[] = [];
    const modeEigenvalues: Float64Array[] = [];
    let [iterations, converged] = [0, true];
    while (factors.length < options.d) {
      const C = covariance(X, F);
      if (norm(C.data) <= 1e-10 * (covariances[0] ?? 0)) {
        throw new InputError(
          `The option "d" is ${options.d}, but no covariance is left after ${counted(factors.length, 'component')}. Lower "d".`,
        );
      }
      const stack = { shape: [1, ...problem.shape, F.cols], data: C.data };
      const eigens = modeEigens(stack, false);
      const tucker = tuckerIteration(
        stack,
        tuckerStart(
          eigens,
          eigens.map(() => 1),
        ),
      );
      const weights = tucker.bases.slice(0, -1);
      const score = multiply(X, kronecker(weights));
      if (factors.length === 0) modeEigenvalues.push(...eigens.slice(0, -1).map(({ values }) => values));
      factors.push(liftModes(problem, weights).map(fixSigns));
      covariances.push(norm(covariance(score, F).data));
      iterations = iterations + tucker.iterations;
      converged = converged && tucker.converged;
      X = addScaled(X, -1 / inner(score, score), multiply(score, crossProduct(score, X)));
    }
    if (!converged) run.warn(notConverged('The weights of a component', 'Try a lower "d".'));
    const basis = normalizeBasis(joinColumns(...factors.map(kronecker)));
    return {
      basis,
      values: {
        factors,
        covariances,
        modeEigenvalues,
        iterations,
        converged,
        functions: functionValues(functions),
      },
      resolved: {},
    };
  },

  describe({ factors, covariances, functions }, { d }, context) {
    const weights = context.modes.map((_, k) => joinColumns(...factors.map((component) => component[k])));
    return {
      finding: peaksSentence(context, weights),
      figures: [
        settingFigure('Dimension', d, false),
        { label: 'First covariance', value: formatNumber(covariances[0]) },
      ],
      plots: [...loadingPlots(context, weights), basisView(context)],
      tables: [loadingTable(context, weights)],
      procedure: `Each component is the product of unit vectors, one for each mode, whose score has the largest covariance with a linear function of ${functions.description}. The array was replaced by its residual on each score before the next.`,
    };
  },
});
