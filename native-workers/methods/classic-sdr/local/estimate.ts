// OPG and MAVE: a descent through the dimensions, then refinement at each candidate.
import { formatNumber } from '../../../../src-shared/format.ts';
import { counted, formatCount } from '../../../../src-shared/wording.ts';
import { requireAtMost } from '../../../definition/options.ts';
import { notConverged } from '../../../definition/warnings.ts';
import { scatterAbout } from '../../../linalg/centred-rows.ts';
import { scaleColumns, scaleRows, shiftRows } from '../../../linalg/elementwise.ts';
import { leadingColumns } from '../../../linalg/matrices.ts';
import { diagonal, type Matrix, selectRows, zeros } from '../../../linalg/matrix.ts';
import { columnMeans, covariance } from '../../../linalg/moments.ts';
import { multiply } from '../../../linalg/multiply.ts';
import { indexOfMin, range, zeroVector } from '../../../linalg/vector.ts';
import {
  classIndicators,
  deviationsOf,
  type Response,
  scoresOf,
  spanDistance,
} from '../../../models/reduction/index.ts';
import { defineTask, type Run } from '../../../resample/run.ts';
import { hasGroups } from '../../../resample/sample.ts';
import { someRows } from '../../../resample/subsample.ts';
import { candidateTable, type CandidateTable } from '../../../stats/candidate-table.ts';
import { distinctRows } from '../../../stats/copies.ts';
import { bandwidthRate } from '../../../stats/smoother.ts';
import { whitener } from '../../../stats/whitening.ts';
import {
  type Estimate,
  type Problem,
  requireMoreRows,
  settleDimension,
  whitenPredictors,
} from '../problem.ts';
import { crossValidatedError, gradientEigen, localObjective, type LocalSample, maveStep } from './steps.ts';

const DESCENT_CENTRES = 400;
const DESCENT_FROM = 8;
/** Above `ALL_CENTRES_UP_TO` rows, the refinement keeps `REFINEMENT_CENTRES`. */
const ALL_CENTRES_UP_TO = 5000;
const REFINEMENT_CENTRES = 2000;
const MAX_ITERATIONS = 25;
const TOLERANCE = 1e-3;
const DEFAULT_MAX_D = 5;
/** Pure noise reaches 0.83 to 0.91, because the directions have seen the left-out rows. */
const DOUBTFUL_ERROR = 0.8;
const MANY_ROWS = 20_000;

export interface LocalOptions {
  readonly d: number | 'auto';
  readonly maxD: number | 'auto';
  readonly select: 'penalized' | 'cv';
  readonly bandwidth: number;
}

export type Algorithm = 'single-pass' | 'opg' | 'mave';

interface Candidate {
  /** In the coordinates of `Sample.Z`. */
  readonly B: Matrix;
  readonly eigenvalues: Float64Array;
  readonly bandwidth: number;
  readonly iterations: number;
  readonly converged: boolean;
}

export interface LocalValues extends Omit<Candidate, 'B'> {
  readonly objective: number;
  /** For d = 0 … maxD; when d is given, null for the dimensions that were not fitted. */
  readonly cv: (number | null)[];
  /** The number of rows at which the final local fits were made. */
  readonly centres: number;
  readonly selectionTable: CandidateTable | undefined;
}

function standardizedResponse(response: Response): Matrix {
  const { classes, matrix } = response;
  const Y = classes ? classIndicators(response, classes.length === 2 ? 1 : 0) : matrix;
  const means = columnMeans(Y);
  return scaleColumns(
    shiftRows(Y, means, -1),
    deviationsOf(Y, means).map((deviation) => 1 / deviation),
  );
}

const bandwidthAt = (constant: number, n: number, k: number): number => constant * bandwidthRate(n, k);
const firstBandwidth = ({ rows, cols }: Matrix): number => 2.34 * rows ** (-1 / (Math.max(cols, 3) + 6));

/** A start for each of the ascending `dimensions`. Going straight to a low one can lose a weak direction for good. */
function descend(sample: LocalSample, dimensions: readonly number[], constant: number, run: Run): Matrix[] {
  const { Z } = sample;
  const top = Math.max(...dimensions, Math.min(Z.cols - 1, DESCENT_FROM));
  const starts: Matrix[] = [];
  let V = gradientEigen(sample, Z, Z, firstBandwidth(Z)).vectors;
  for (let k = top; k >= dimensions[0]; k--) {
    run.progress('Descending through the dimensions', (top - k) / (top - dimensions[0] + 1));
    for (let pass = 0; pass < 2; pass++) {
      V = gradientEigen(
        sample,
        Z,
        multiply(Z, leadingColumns(V, k)),
        bandwidthAt(constant, Z.rows, k),
      ).vectors;
    }
    if (dimensions.includes(k)) starts.unshift(leadingColumns(V, k));
  }
  return starts;
}

type Refinement = { sample: LocalSample; starts: Matrix[]; constant: number; algorithm: Algorithm };

const refine = defineTask(
  'local-sdr/refine',
  ({ sample, starts, constant, algorithm }: Refinement, index): Candidate => {
    const { Z } = sample;
    let B = starts[index];
    const bandwidth = bandwidthAt(constant, Z.rows, B.cols);
    let eigenvalues = zeroVector(0);
    let [iterations, converged] = [0, false];
    while (!converged && iterations < MAX_ITERATIONS) {
      const pass = algorithm === 'opg' ? gradientEigen(sample, Z, multiply(Z, B), bandwidth) : null;
      const next = pass ? leadingColumns(pass.vectors, B.cols) : maveStep(sample, B, bandwidth);
      if (!next) break;
      converged = spanDistance(B, next) < TOLERANCE;
      B = next;
      eigenvalues = pass?.values ?? eigenvalues;
      iterations = iterations + 1;
    }
    if (algorithm === 'opg') return { B, eigenvalues, bandwidth, iterations, converged };
    const U = multiply(Z, B);
    const { values, vectors } = gradientEigen(sample, U, U, bandwidth);
    return { B: multiply(B, vectors), eigenvalues: values, bandwidth, iterations, converged };
  },
);

async function candidatesOf(
  sample: LocalSample,
  dimensions: number[],
  constant: number,
  algorithm: Algorithm,
  run: Run,
): Promise<Candidate[]> {
  const { Z } = sample;
  if (dimensions.length === 0) return [];
  if (algorithm === 'single-pass') {
    const bandwidth = firstBandwidth(Z);
    const { values, vectors } = gradientEigen(sample, Z, Z, bandwidth);
    return dimensions.map((d) => ({
      B: leadingColumns(vectors, d),
      eigenvalues: values,
      bandwidth,
      iterations: 1,
      converged: true,
    }));
  }
  const centres = someRows(Z.rows, DESCENT_CENTRES, run.random.split('descent'));
  const starts = descend({ ...sample, centres }, dimensions, constant, run);
  return run.map('Refining the directions', refine, { sample, starts, constant, algorithm }, starts.length);
}

function centresAmong(rows: number, run: Run): number[] {
  return someRows(rows, rows > ALL_CENTRES_UP_TO ? REFINEMENT_CENTRES : rows, run.random.split('centres'));
}

function warnOfDoubts(
  { converged, iterations }: Candidate,
  error: number,
  automatic: boolean,
  run: Run,
): void {
  if (!converged) {
    run.warn(
      notConverged(
        'The directions',
        'That often means that the last direction is noise: try a lower "d" or a larger "bandwidth".',
        counted(iterations, 'iteration'),
      ),
    );
  }
  if (automatic && error > DOUBTFUL_ERROR) {
    run.warn(
      `The leave-one-out error is ${formatNumber(error, 3)} of the variance, which pure noise can reach, so the directions are uncertain. Judge them with "bootstrap".`,
    );
  }
}

export async function estimateLocally(
  problem: Problem,
  options: LocalOptions,
  algorithm: Algorithm,
  run: Run,
): Promise<Estimate<LocalValues>> {
  const { X, center } = problem;
  const n = X.rows;
  requireMoreRows(problem);
  if (n > MANY_ROWS) {
    run.warn(
      `With ${formatCount(n)} rows, the local fits use only ${formatCount(REFINEMENT_CENTRES)} centres. nnsdr is made for data of this size.`,
    );
  }
  const S = scatterAbout(X, center);
  const W = whitenPredictors(problem, S, run);
  requireAtMost('d', options.d, W.cols, `the predictors have rank ${W.cols}`);
  if (options.d === 'auto') requireAtMost('maxD', options.maxD, W.cols, `the predictors have rank ${W.cols}`);
  const maxD = options.maxD === 'auto' ? Math.max(1, Math.min(W.cols - 1, DEFAULT_MAX_D)) : options.maxD;
  const dimensions = options.d === 'auto' ? range(1, maxD + 1) : [options.d].filter((d) => d > 0);

  const shrink = diagonal(S).map((variance) => variance ** -0.5);
  const singlePass = algorithm === 'single-pass';
  const sample = {
    Z: singlePass ? scaleColumns(shiftRows(X, center, -1), shrink) : scoresOf({ basis: W, center }, X),
    Y: standardizedResponse(problem.response),
    centres: centresAmong(n, run),
  };
  const candidates = await candidatesOf(sample, dimensions, options.bandwidth, algorithm, run);
  const whitenedScores = ({ B }: Candidate): Matrix => {
    const U = multiply(sample.Z, B);
    return singlePass ? multiply(U, whitener(covariance(U))) : U;
  };
  const distinct = distinctRows(n, problem.copies);
  const errorOf = (one: Candidate): number =>
    problem.copies
      ? crossValidatedError(
          { Y: selectRows(sample.Y, distinct), centres: centresAmong(distinct.length, run) },
          selectRows(whitenedScores(one), distinct),
        )
      : crossValidatedError(sample, whitenedScores(one));
  const errors = [
    (distinct.length / (distinct.length - 1)) ** 2,
    ...candidates.map((one) => (problem.resample ? 0 : errorOf(one))),
  ];
  // The directions have seen the left-out rows, so as in AIC each is charged for its p coefficients.
  const penalized = errors.map((error, k) => Math.log(error) + (2 * k * W.cols) / distinct.length);
  const preferred = (): number => indexOfMin(options.select === 'cv' ? errors : penalized);
  const { d, raised } = settleDimension(problem, options.d, preferred, maxD);
  if (options.d === 'auto' && hasGroups(run)) {
    run.warn(
      'The dimension was chosen by leaving out single rows, not whole groups, so it may be too large and its error too low. Check it with a comparison.',
    );
  }
  const best = options.d === 'auto' ? d : errors.length - 1;
  const nothing = {
    B: zeros(sample.Z.cols, 0),
    eigenvalues: candidates.at(-1)?.eigenvalues ?? zeroVector(0),
    bandwidth: NaN,
    iterations: 0,
    converged: true,
  };
  const chosen = candidates[best - 1] ?? nothing;
  if (best > 0) warnOfDoubts(chosen, errors[best], options.d === 'auto', run);

  const { B, ...values } = chosen;
  const objective =
    best > 0
      ? localObjective(sample, whitenedScores(chosen), bandwidthAt(options.bandwidth, n, B.cols))
      : sample.Y.cols;
  const cv = range(0, Math.max(0, ...dimensions) + 1).map(
    (d) => errors[[0, ...dimensions].indexOf(d)] ?? null,
  );
  const selectionTable =
    options.d === 'auto'
      ? candidateTable({ d: range(0, cv.length), cv, penalized }, options.select, d)
      : undefined;
  return {
    directions: singlePass ? scaleRows(B, shrink) : multiply(W, B),
    values: { ...values, objective, cv, centres: sample.centres.length, selectionTable },
    raised,
    resolved: { maxD },
  };
}
