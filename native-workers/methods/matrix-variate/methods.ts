import type { Correction } from '../../../src-shared/catalogue.ts';
import { SHARED_CITATIONS } from '../../definition/citations.ts';
import { defineMethod } from '../../definition/define-method.ts';
import { GROUPS } from '../../definition/groups.ts';
import type { OptionValues } from '../../definition/options.ts';
import type { Run } from '../../resample/run.ts';
import { ACCELERATION_CORRECTION } from '../../stats/acceleration.ts';
import { CITATIONS } from './citations.ts';
import { fitMatrixVariate, type Plan, predictArrays } from './fit.ts';
import {
  envelopeOptions,
  fitTestsOption,
  inferenceOptions,
  matrixRoles,
  sparseOptions,
  structureOptions,
  tensorRoles,
} from './options.ts';
import { arrayResults } from './results.ts';
import { type RegressionInputs, requireMatrices } from './sample.ts';
import { matrixDashboard } from './views/dashboard.ts';

const CORRECTIONS: Correction[] = [
  ACCELERATION_CORRECTION,
  {
    since: '0.2.0',
    what: 'The default tests rest on the unreduced fit. The former ones took the chosen dimensions and a separable covariance as right, and made false discoveries.',
    former: { intervals: 'given' },
  },
  {
    since: '0.2.0',
    what: 'No cell is a discovery unless the test of no relation rejects.',
    keys: ['pAdjusted', 'discoveries'].flatMap((key) => [`values.${key}`, `values.margins.${key}`]),
  },
];

const ENVELOPE_CORRECTIONS: Correction[] = [
  ...CORRECTIONS,
  {
    since: '0.2.0',
    what: 'On large arrays, dimensions are compared by a quicker search, which may choose others.',
    former: { search: 'exact' },
  },
];

const shared = {
  group: GROUPS.arrayRegression,
  predict: predictArrays,
  results: arrayResults,
  corrections: ENVELOPE_CORRECTIONS,
};
const matrixCitations = [CITATIONS.matrix, SHARED_CITATIONS.falseDiscovery, SHARED_CITATIONS.pratt];

async function fitMatrices(inputs: RegressionInputs, plan: Plan, run: Run) {
  requireMatrices(inputs.y);
  const fit = await fitMatrixVariate(inputs, plan, run);
  return { ...fit, resolved: { ...fit.resolved, structure: fit.model.structure } };
}

const matrixRegression = defineMethod({
  ...shared,
  id: 'matrix-regression',
  title: 'Matrix regression',
  memory: { fit: { n: 5.5, np: 2, nr: 7, r: 26, pp: 6.5, rr: 3, pr: 18 }, views: { pr: 19 } },
  keywords: ['matrix normal', 'bilinear', 'growth curves', 'repeated measures', 'longitudinal'],
  needs: { array: 'y' },
  question: 'How does a whole matrix of measurements, such as channels by times, move with the predictors?',
  citation: matrixCitations,
  roles: matrixRoles,
  options: { ...structureOptions, ...inferenceOptions, fitTests: fitTestsOption },
  corrections: CORRECTIONS,
  fit: fitMatrices,
  views: (fitted) =>
    matrixDashboard(fitted, fitted.options, 'A matrix-variate regression (Ding and Cook, 2018)'),
});

const matrixEnvelope = defineMethod({
  ...shared,
  id: 'matrix-envelope',
  title: 'Matrix envelope',
  memory: { fit: { n: 6.5, np: 2.5, nr: 7, r: 200, pp: 6, rr: 6, pr: 14 }, views: { pr: 26 } },
  keywords: ['matrix normal', 'repeated measures', 'longitudinal'],
  needs: { array: 'y' },
  question:
    'Which few patterns along the rows and columns of a matrix respond to the predictors, and how much sharper is the map for knowing it?',
  citation: matrixCitations,
  roles: matrixRoles,
  options: { ...structureOptions, ...envelopeOptions, ...inferenceOptions },
  fit: (inputs, options, run) => fitMatrices(inputs, { ...options, reduction: options }, run),
  views: ({ options, ...fitted }) =>
    matrixDashboard(
      fitted,
      { ...options, reduction: options },
      'A matrix-variate envelope (Ding and Cook, 2018)',
    ),
});

const sparseSet = { ...structureOptions, ...sparseOptions, ...envelopeOptions, ...inferenceOptions };

function sparsePlan(options: OptionValues<typeof sparseSet>): Plan {
  return { ...options, sparsity: options, reduction: options.envelope ? options : undefined };
}

const sparseMatrixEnvelope = defineMethod({
  ...shared,
  id: 'sparse-matrix-envelope',
  title: 'Sparse matrix envelope',
  memory: { fit: { n: 6, np: 2, nr: 7, r: 120, pp: 6, rr: 5.5, pr: 19 }, views: { pr: 39 } },
  keywords: ['group lasso', 'variable selection'],
  needs: { array: 'y' },
  question: 'Which rows and columns of a matrix response react to the predictors at all?',
  citation: matrixCitations,
  roles: matrixRoles,
  options: sparseSet,
  corrections: [
    ...ENVELOPE_CORRECTIONS,
    {
      since: '0.2.0',
      what: 'Of penalties with the same BIC, the smallest is taken. Rounding error used to decide.',
      keys: ['options.lambda', 'values.lambda', 'values.path.lambda', 'values.objective'],
    },
  ],
  fit: (inputs, options, run) => fitMatrices(inputs, sparsePlan(options), run),
  views: ({ options, ...fitted }) =>
    matrixDashboard(
      fitted,
      sparsePlan(options),
      `A sparse matrix-variate ${options.envelope ? 'envelope' : 'regression'} (Ding and Cook, 2018)`,
    ),
});

const FREE_MEAN = { structure: 'free', transpose: false } as const;

const tensorResponseEnvelope = defineMethod({
  ...shared,
  id: 'tensor-response-envelope',
  title: 'Tensor response envelope',
  memory: { fit: { n: 5.5, np: 2, nr: 6.5, r: 220, pp: 6, rr: 6, pr: 20 }, views: { pr: 51 } },
  keywords: ['neuroimaging', 'fMRI', 'voxels', 'image regression'],
  needs: { array: 'y' },
  question:
    'Where does an image, a volume or any other array respond to the predictors, and through which few patterns along each mode?',
  citation: [CITATIONS.tensor, ...matrixCitations],
  roles: tensorRoles,
  options: { ...envelopeOptions, ...inferenceOptions },
  fit: (inputs, options, run) =>
    fitMatrixVariate(inputs, { ...options, ...FREE_MEAN, reduction: options }, run),
  views: ({ options, ...fitted }) =>
    matrixDashboard(
      fitted,
      { ...options, ...FREE_MEAN, reduction: options },
      'A tensor response envelope (Li and Zhang, 2017)',
    ),
});

export const methods = [matrixRegression, matrixEnvelope, sparseMatrixEnvelope, tensorResponseEnvelope];
