// What an estimator for arrays is given and returns.
import { InputError } from '../../../../src-shared/errors.ts';
import { oneForEach } from '../../../definition/options.ts';
import type { Mode, Variables } from '../../../definition/variables.ts';
import { type Matrix, transpose } from '../../../linalg/matrix.ts';
import { multiply } from '../../../linalg/multiply.ts';
import { asRows, asStack, multiplyModes, sizeOf } from '../../../linalg/tensor.ts';
import { normalizeBasis, type Response } from '../../../models/reduction/index.ts';
import { tallKronecker } from '../algebra.ts';
import type { BayesRule } from './bayes-rule.ts';

export type GivenFunctions = Pick<Variables, 'matrix' | 'names' | 'shape'>;

export interface ArrayProblem<Y = Response> {
  /** n × p: one flattened array in each row, after any screening. */
  readonly X: Matrix;
  /** The rows of X that are fitted, if not all. Only a fold that has a `start` is given so. */
  readonly rows?: readonly number[];
  /** `ArrayEstimate.foldStart` of the fit to all rows. */
  readonly start?: readonly Matrix[];
  readonly center: Float64Array;
  readonly shape: readonly number[];
  /** For each mode, the orthonormal columns (original length × length) that it was reduced to; null if it is whole. */
  readonly screens: readonly (Matrix | null)[];
  /** Of the original arrays. */
  readonly modes: readonly Mode[];
  readonly names: readonly string[];
  readonly response: Y;
  readonly f: GivenFunctions | null;
  /** A refit to a fold or a resample, of which only the basis and the rule are used. */
  readonly resample: boolean;
}

/** Everything here is in the original modes. */
export interface ArrayEstimate<Values> {
  /** p × d, orthonormal. */
  readonly basis: Matrix;
  readonly values: Values;
  /** Without it, the forward rule predicts from the scores. */
  readonly rule?: BayesRule;
  /** The model makes the log odds of the classes linear in the scores, so the forward rule is logistic. */
  readonly isLogistic?: boolean;
  /** Options that the fit settled. The bootstrap keeps them fixed. */
  readonly resolved: Readonly<Record<string, unknown>>;
  /** Options that the fit settled, and that its folds keep too. */
  readonly keptInFolds?: Readonly<Record<string, unknown>>;
  /** Offered by an estimator that has a `rule`, honours `ArrayProblem.rows`, and reaches the same fit from any such start. */
  readonly foldStart?: readonly Matrix[];
  /** Options that read back otherwise than they were given, but that each resample settles anew. */
  readonly readBack?: Readonly<Record<string, unknown>>;
}

/** Takes one matrix for each screened mode back to the original mode. */
export function liftModes({ screens }: Pick<ArrayProblem, 'screens'>, matrices: readonly Matrix[]): Matrix[] {
  return matrices.map((A, k) => (screens[k] ? multiply(screens[k], A) : A));
}

/** Takes columns that are flattened screened arrays back to the original cells. */
export function liftColumns({ screens, shape }: Pick<ArrayProblem, 'screens' | 'shape'>, A: Matrix): Matrix {
  return screens.some(Boolean) ? transpose(asRows(multiplyModes(asStack(transpose(A), shape), screens))) : A;
}

/** Without a clear signal the automatic choice may keep nearly every direction, which no estimate of memory foresees. */
const MAX_BASIS_CELLS = 2 ** 28;

/** The orthonormal `bases` in the original modes, and their Kronecker product. */
export function modeBases(
  problem: Pick<ArrayProblem, 'screens'>,
  directions: readonly Matrix[],
): { bases: Matrix[]; basis: Matrix } {
  const bases = liftModes(problem, directions).map(normalizeBasis);
  if (sizeOf(bases.map(({ data }) => data.length)) > MAX_BASIS_CELLS) {
    const [shape, dims] = [bases.map(({ rows }) => rows), bases.map(({ cols }) => cols)].map((sizes) =>
      sizes.join(' × '),
    );
    throw new InputError(
      `A basis of ${dims} directions for arrays of ${shape} needs several gigabytes of memory. Set "dims" to a few directions in each mode.`,
    );
  }
  return { bases, basis: tallKronecker(bases) };
}

/** `perMode` for sizes with an upper limit. `reason` says what sets the limits. */
export function sizesWithin(
  key: string,
  sizes: readonly number[],
  limits: readonly number[],
  reason: string,
): number[] {
  const all = oneForEach(key, sizes, limits.length, 'mode');
  if (all.every((size, k) => size <= limits[k])) return all;
  throw new InputError(
    `The option "${key}" is [${sizes.join(', ')}], but can be at most [${limits.join(', ')}], ${reason}.`,
  );
}
