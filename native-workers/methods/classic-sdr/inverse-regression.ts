// The regression of the predictors on functions of y, which PIR and PFC share.
import type { Role } from '../../../src-shared/catalogue.ts';
import { InputError } from '../../../src-shared/errors.ts';
import { counted } from '../../../src-shared/wording.ts';
import { requireIndependent } from '../../definition/checks.ts';
import { numberOption } from '../../definition/options.ts';
import { numbers, records, texts } from '../../definition/results.ts';
import { scatterAbout } from '../../linalg/centred-rows.ts';
import { findDependences } from '../../linalg/dependence.ts';
import { scale } from '../../linalg/elementwise.ts';
import { factorDesign } from '../../linalg/least-squares.ts';
import { type Matrix, matrixOf } from '../../linalg/matrix.ts';
import { center } from '../../linalg/moments.ts';
import { crossProduct, multiply } from '../../linalg/multiply.ts';
import { svd } from '../../linalg/svd.ts';
import { norm } from '../../linalg/vector.ts';
import { classIndicators, distinctValues } from '../../models/reduction/index.ts';
import type { Run } from '../../resample/run.ts';
import { RANK_TOLERANCE } from '../../stats/whitening.ts';
import { type Problem, requireMoreRows, whitenPredictors } from './problem.ts';

export const functionsRole = {
  label: 'Functions of the response',
  help: 'Columns that replace the powers of the response, or its class indicators.',
  text: 'indicators',
  min: 0,
  outcome: true,
} as const satisfies Role;

export const degreeOption = numberOption({
  label: 'Degree',
  symbol: 's',
  help: 'The highest power of the standardised response on which the predictors are regressed. Classes use their indicators instead.',
  integer: true,
  min: 1,
  max: 20,
  default: 3,
});

export type FunctionKind = 'given' | 'indicators' | 'powers';

export const functionsResult = records(
  'The functions of the response on which the predictors were regressed.',
  {
    kind: texts('They are "powers", "indicators" of the classes, or "given".'),
    count: numbers('Their number.'),
  },
);

function functionsOf({ response, f }: Problem, degree: number): [Matrix, FunctionKind] {
  if (f) {
    requireIndependent([f]);
    return [f.matrix, 'given'];
  }
  if (response.classes) return [classIndicators(response, 1), 'indicators'];
  const y = center(response.matrix).centered.data;
  const deviation = norm(y) / Math.sqrt(y.length);
  const count = Math.min(degree, distinctValues(y.toSorted()).length - 1);
  const powers = matrixOf(y.length, count, (i, k) => (y[i] / deviation) ** (k + 1));
  const [dependent] = findDependences(powers).dependences;
  if (!dependent) return [powers, 'powers'];
  throw new InputError(
    `The powers of "${response.names[0]}" above ${dependent.column} are collinear. Lower "degree" to ${dependent.column}.`,
  );
}

export interface InverseRegression {
  /** p × s, with G Gᵀ = S_fit. */
  readonly G: Matrix;
  /** s × s: the coefficients are A = G · toCoefficientsᵀ. */
  readonly toCoefficients: Matrix;
  readonly kind: FunctionKind;
}

export function regressOnFunctions(problem: Problem, degree: number): InverseRegression {
  const [functions, kind] = functionsOf(problem, degree);
  if (functions.cols === 0) {
    throw new InputError(`"${problem.response.names[0]}" has the same value in all rows.`);
  }
  const { Q, F } = factorDesign(center(functions).centered);
  const root = Math.sqrt(Q.rows);
  return {
    G: scale(crossProduct(center(problem.X).centered, Q), 1 / root),
    toCoefficients: scale(F, root),
    kind,
  };
}

export function describeFunctions(kind: FunctionKind, count: number): string {
  if (kind === 'indicators') return 'the indicators of the classes';
  return kind === 'given'
    ? `${counted(count, 'given function')} of the response`
    : `a polynomial of degree ${count} in the standardised response`;
}

export interface Canonical {
  readonly S: Matrix;
  /** p × rank, with Wᵀ S W = I. */
  readonly W: Matrix;
  /** The min(rank, s) canonical correlations of x and f. */
  readonly correlations: Float64Array;
  /** ρ² / (1 − ρ²): the eigenvalues of S_res⁻¹ S_fit. */
  readonly eigenvalues: Float64Array;
  /** p × min(rank, s): their eigenvectors, scaled to scores of variance 1. */
  readonly directions: Matrix;
}

/** S_res⁻¹ S_fit and S⁻¹ S_fit share their eigenvectors, so S_res is never formed. */
export function canonicalAnalysis(problem: Problem, G: Matrix, run: Run): Canonical {
  requireMoreRows(problem, G.cols);
  const S = scatterAbout(problem.X, problem.center);
  const W = whitenPredictors(problem, S, run);
  const { left, values: correlations } = svd(crossProduct(W, G));
  if (1 - correlations[0] ** 2 < RANK_TOLERANCE) {
    throw new InputError(
      `A combination of the predictors is an exact function of "${problem.response.names[0]}", so no residual variance is left. Remove the predictor that was derived from the response.`,
    );
  }
  const eigenvalues = correlations.map((rho) => rho ** 2 / (1 - rho ** 2));
  return { S, W, correlations, eigenvalues, directions: multiply(W, left) };
}

export function boundReason(p: number, s: number): string {
  return `it is bounded by the ${p} independent predictors and by the ${s} functions of the response`;
}
