// HOPCA, LSIR and TSIR: eigenvectors of one matrix for each mode.
import type { View } from '../../../../src-shared/views.ts';
import { counted, sentences } from '../../../../src-shared/wording.ts';
import { selectionTableResult } from '../../../definition/common-results.ts';
import { switchOption } from '../../../definition/options.ts';
import { numbers } from '../../../definition/results.ts';
import { notConverged } from '../../../definition/warnings.ts';
import { type Matrix, transpose } from '../../../linalg/matrix.ts';
import { crossProduct, multiply } from '../../../linalg/multiply.ts';
import { asStack, multiplyModes, type Tensor } from '../../../linalg/tensor.ts';
import { range } from '../../../linalg/vector.ts';
import {
  oneResponse,
  optionalResponse,
  type Response,
  screePlot,
  sliceRows,
  sliceSizesResult,
  slicesOption,
  weightedSliceMeans,
} from '../../../models/reduction/index.ts';
import type { Run } from '../../../resample/run.ts';
import { candidateTable, type CandidateTable } from '../../../stats/candidate-table.ts';
import { pseudoWhitener } from '../../../stats/whitening.ts';
import { dimensionSentence } from '../../../views/wording.ts';
import { CITATIONS } from '../citations.ts';
import type { ArrayDashboardParts, Context } from '../frame/dashboard.ts';
import { defineMultilinear } from '../frame/define-multilinear.ts';
import { type ArrayEstimate, type ArrayProblem, modeBases, sizesWithin } from '../frame/problem.ts';
import { dimensionLists, type Dims, dimsOption } from '../frame/ranks.ts';
import { basesResult, iterationResults } from '../frame/results.ts';
import { dimsFigure, loadingPlots, loadingTable, peaksSentence } from '../frame/views.ts';
import {
  centeredStack,
  largestRatio,
  modeEigens,
  modeMatrices,
  successiveRatios,
  tuckerIteration,
  tuckerStart,
} from './tucker.ts';

const ratioDims = dimsOption('the largest ratio of successive eigenvalues in each mode');

interface ModeValues {
  readonly bases: Matrix[];
  readonly modeEigenvalues: Float64Array[];
  readonly iterations: number;
  readonly converged: boolean;
  readonly selectionTable: CandidateTable | undefined;
}

const modeResults = {
  bases: basesResult,
  modeEigenvalues: numbers('The eigenvalues of each mode’s matrix.', 'modes', 'positions'),
  ...iterationResults,
  selectionTable: selectionTableResult,
};

const slicedResults = { ...modeResults, sliceSizes: sliceSizesResult };

/** The chosen dimensions first, then each other dimension of one mode. A row's ratio is the product over the modes. */
function ratioCandidates(eigenvalues: readonly Float64Array[], dims: readonly number[]): CandidateTable {
  const ratios = eigenvalues.map(successiveRatios);
  const others = ratios.flatMap((list, k) =>
    range(1, list.length + 1).flatMap((d) => (d === dims[k] ? [] : [dims.with(k, d)])),
  );
  const candidates = [dims, ...others];
  const ratio = candidates.map((ranks) =>
    ranks.reduce((product, d, k) => product * (ratios[k][d - 1] ?? 1), 1),
  );
  return candidateTable({ ...dimensionLists(candidates), ratio }, 'ratio', 0);
}

interface Decomposition {
  readonly dims: Dims;
  readonly iterate: boolean;
  /** The mode matrices are covariances, not sums. */
  readonly mean?: boolean;
  /** From a mode's eigenvectors to its directions. */
  readonly toDirections?: (vectors: Matrix, mode: number) => Matrix;
}

function decompose(
  problem: ArrayProblem<unknown>,
  stack: Tensor,
  settings: Decomposition,
  run: Run,
): ArrayEstimate<ModeValues> {
  const eigens = modeEigens(stack, settings.mean ?? false);
  const dims =
    settings.dims === 'auto'
      ? eigens.map(({ values }) => largestRatio(values))
      : sizesWithin(
          'dims',
          settings.dims,
          stack.shape.slice(1),
          'the number of independent positions in each mode',
        );
  const start = tuckerStart(eigens, dims);
  const {
    bases: vectors,
    iterations,
    converged,
    determined,
  } = settings.iterate ? tuckerIteration(stack, start) : start;
  if (!converged) run.warn(notConverged('The directions', 'Try lower "dims".', counted(iterations, 'cycle')));
  determined.forEach((count, k) => {
    if (count === dims[k]) return;
    run.warn(
      `The data determine only ${counted(count, 'direction')} along "${problem.modes[k].name}"; the rest are arbitrary. Lower "dims".`,
    );
  });
  const { bases, basis } = modeBases(
    problem,
    settings.toDirections ? vectors.map(settings.toDirections) : vectors,
  );
  const modeEigenvalues = eigens.map(({ values }) => values);
  const selectionTable = settings.dims === 'auto' ? ratioCandidates(modeEigenvalues, dims) : undefined;
  return {
    basis,
    values: { bases, modeEigenvalues, iterations, converged, selectionTable },
    resolved: { dims },
  };
}

function slicedEstimate(
  problem: ArrayProblem,
  options: { dims: Dims; slices: number },
  { whiten, iterate }: { whiten: boolean; iterate: boolean },
  run: Run,
): ArrayEstimate<ModeValues & { sliceSizes: number[] }> {
  const slices = sliceRows(problem.response, options.slices, run);
  const means = asStack(weightedSliceMeans(problem.X, problem.center, slices), problem.shape);
  const whiteners = modeMatrices(centeredStack(problem)).map(pseudoWhitener);
  whiteners.forEach((W, k) => {
    if (W.cols < W.rows) {
      run.warn(
        `The covariance along "${problem.modes[k].name}" has rank ${W.cols} of ${W.rows}, so its pseudo-inverse was used.`,
      );
    }
  });
  if (options.dims !== 'auto') {
    sizesWithin(
      'dims',
      options.dims,
      whiteners.map((W) => W.cols),
      'the number of independent positions in each mode',
    );
  }
  const stack = whiten ? multiplyModes(means, whiteners.map(transpose)) : means;
  // C^(−1/2) U after whitening, and C⁻¹ Γ without it.
  const toDirections = (U: Matrix, k: number): Matrix =>
    multiply(whiteners[k], whiten ? U : crossProduct(whiteners[k], U));
  const { basis, values, resolved } = decompose(
    problem,
    stack,
    { dims: options.dims, iterate, toDirections },
    run,
  );
  return {
    basis,
    values: { ...values, sliceSizes: slices.map((rows) => rows.length) },
    resolved,
    readBack: { slices: slices.length },
  };
}

function describeModes(
  { bases, modeEigenvalues }: ModeValues,
  dims: Dims,
  context: Context,
  procedure: string,
): ArrayDashboardParts {
  const screes = modeEigenvalues.flatMap((values, k): View[] =>
    values.length < 2
      ? []
      : [
          {
            ...screePlot(values, bases[k].cols),
            id: `scree-${k + 1}`,
            title: `Scree plot: ${context.modes[k].name}`,
          },
        ],
  );
  return {
    finding: peaksSentence(context, bases),
    figures: [dimsFigure(bases, dims)],
    plots: [...loadingPlots(context, bases), ...screes],
    tables: [loadingTable(context, bases)],
    procedure: sentences(
      procedure,
      dims === 'auto'
        ? "Each mode's dimension is where the ratio of successive eigenvalues is largest."
        : dimensionSentence(null, true),
    ),
  };
}

export const hopca = defineMultilinear({
  id: 'hopca',
  title: 'Higher-order PCA',
  memory: { fit: { n: 23, np: 3.5, p: 62, pp: 5 }, views: { n: 35 } },
  keywords: ['HOSVD', 'Tucker', 'multilinear PCA', 'MPCA'],
  question: 'Which directions in each mode of an array carry most of the variance, whatever the response?',
  citation: [CITATIONS.hopca, CITATIONS.thesis],
  roles: { y: optionalResponse },
  options: {
    dims: ratioDims,
    iterate: switchOption({
      label: 'Iterate',
      help: 'Refits each mode given the others, until together they hold the most variance. Off takes each mode on its own.',
      default: false,
    }),
  },
  results: modeResults,
  estimate: (problem: ArrayProblem<Response | null>, options, run) =>
    decompose(problem, centeredStack(problem), { ...options, mean: true }, run),
  describe: (values, { dims, iterate }, context) =>
    describeModes(
      values,
      dims,
      context,
      `The directions are the leading eigenvectors of each mode's covariance${iterate ? ', refined by the Tucker iteration' : ''}.`,
    ),
});

export const lsir = defineMultilinear({
  id: 'lsir',
  title: 'Longitudinal SIR',
  memory: { fit: { n: 37, np: 3.5, p: 49, pp: 5 }, views: { n: 51 } },
  keywords: ['longitudinal SIR'],
  question:
    'Along which directions of each mode does the mean of an array with a separable covariance move with the response?',
  citation: [CITATIONS.lsir, CITATIONS.thesis],
  roles: { y: oneResponse },
  options: { dims: ratioDims, slices: slicesOption(10) },
  results: slicedResults,
  estimate: (problem: ArrayProblem, options, run) =>
    slicedEstimate(problem, options, { whiten: true, iterate: false }, run),
  describe: (values, { dims }, context) =>
    describeModes(
      values,
      dims,
      context,
      `Every mode was whitened, and its directions are the leading eigenvectors of the means of ${values.sliceSizes.length} slices. These were weighted by their sizes, where Kapla (2024) prints equal weights.`,
    ),
});

export const tsir = defineMultilinear({
  id: 'tsir',
  title: 'Tensor SIR',
  memory: { fit: { n: 39, np: 3.5, p: 54, pp: 5 }, views: { n: 38 } },
  keywords: ['tensor SIR'],
  question: 'Which directions in the modes of an array jointly capture how its mean moves with the response?',
  citation: [CITATIONS.tsir, CITATIONS.thesis],
  roles: { y: oneResponse },
  options: {
    dims: ratioDims,
    slices: slicesOption(10),
    whiten: switchOption({
      label: 'Whiten first',
      help: "Whitens each mode before the iteration (TSIR-K). Off divides by each mode's covariance afterwards.",
      default: false,
    }),
  },
  results: slicedResults,
  estimate: (problem: ArrayProblem, options, run) =>
    slicedEstimate(problem, options, { whiten: options.whiten, iterate: true }, run),
  describe: (values, { dims, whiten }, context) =>
    describeModes(
      values,
      dims,
      context,
      `The Tucker iteration was run on the weighted means of ${values.sliceSizes.length} slices, ${whiten ? 'after every mode was whitened (TSIR-K)' : "and its bases were multiplied by the inverse of each mode's covariance"}.`,
    ),
});
