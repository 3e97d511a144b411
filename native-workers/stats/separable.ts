// The separable (Kronecker) covariance of arrays: cells (i, j, …) and (i′, j′, …) covary by Σ₁[i, i′] · Σ₂[j, j′] · ….
// Only the factors are ever formed. A stack has the observation as its first axis; `mode` counts the others from 0.
import { InputError } from '../../src-shared/errors.ts';
import type { Mode } from '../definition/variables.ts';
import { logDetCholesky, tryCholesky } from '../linalg/cholesky.ts';
import { scale } from '../linalg/elementwise.ts';
import { NumericalError } from '../linalg/errors.ts';
import { countOf, type ImplicitRows, type RowChanges, storedRows } from '../linalg/implicit-rows.ts';
import { diagonal, identity, type Matrix, transpose, zeros } from '../linalg/matrix.ts';
import { forEachBlock, type ModeFactors } from '../linalg/mode-kernels.ts';
import { crossProduct, sandwich } from '../linalg/multiply.ts';
import { asStack, sizeOf, type Tensor } from '../linalg/tensor.ts';
import { solveLower } from '../linalg/triangular.ts';
import { norm, sum } from '../linalg/vector.ts';
import { NORMAL_CONSTANT } from './criteria.ts';

export interface Separable {
  readonly sigmas: readonly Matrix[];
  /** The lower Cholesky factor of each. */
  readonly roots: readonly Matrix[];
}

/** Σ of one mode is singular. `slice` is the first that is constant, or a linear function of those before it. */
export class SingularMode extends NumericalError {
  readonly mode: number;
  readonly slice: number;

  constructor(mode: number, slice: number) {
    super(`the covariance of mode ${mode + 1} is singular`);
    this.mode = mode;
    this.slice = slice;
  }

  /** For the user. `remedy` is a sentence. */
  explained(modes: readonly Mode[], role: string, remedy: string): InputError {
    return new InputError(`${this.describe(modes, role)} ${remedy}`);
  }

  describe(modes: readonly Mode[], role: string): string {
    const { name, labels } = modes[this.mode];
    return (
      `The covariance along "${name}" (mode ${this.mode + 1} of ${role}) is singular: slice "${labels[this.slice]}" ` +
      'is constant or a linear function of the others, as when the slices sum to zero.'
    );
  }
}

/** A slice counts as dependent when earlier ones leave less than this share of its variance unexplained. */
const PIVOT_TOLERANCE = 1e-11;
/** A variance below this share of the largest is rounding error. */
const NEGLIGIBLE_VARIANCE = 1e-26;

function leadingRoot(Sigma: Matrix, size: number): Matrix | null {
  let block = Sigma;
  if (size < Sigma.rows) {
    block = zeros(size, size);
    for (let i = 0; i < size; i++) {
      block.data.set(Sigma.data.subarray(i * Sigma.cols, i * Sigma.cols + size), i * size);
    }
  }
  const root = tryCholesky(block);
  if (!root) return null;
  const variances = diagonal(Sigma);
  const floor = NEGLIGIBLE_VARIANCE * Math.max(...variances);
  const sound = (pivot: number, i: number): boolean =>
    pivot ** 2 > Math.max(PIVOT_TOLERANCE * variances[i], floor);
  return diagonal(root).every(sound) ? root : null;
}

/** The lower Cholesky factor of a mode's covariance; throws `SingularMode`. */
export function modeRoot(Sigma: Matrix, mode: number): Matrix {
  const root = leadingRoot(Sigma, Sigma.rows);
  if (root) return root;
  let [sound, singular] = [0, Sigma.rows];
  while (singular - sound > 1) {
    const size = (sound + singular) >> 1;
    if (leadingRoot(Sigma, size)) sound = size;
    else singular = size;
  }
  throw new SingularMode(mode, sound);
}

export function separableOf(sigmas: readonly Matrix[]): Separable {
  return { sigmas, roots: sigmas.map(modeRoot) };
}

export function withMode({ sigmas, roots }: Separable, mode: number, Sigma: Matrix): Separable {
  return { sigmas: sigmas.with(mode, Sigma), roots: roots.with(mode, modeRoot(Sigma, mode)) };
}

/** W = L⁻¹, for which W Σ Wᵀ = I. */
export function inverseOfRoot(root: Matrix): Matrix {
  return solveLower(root, identity(root.rows));
}

/** weight · Z₍mode₎Z₍mode₎ᵀ, Z being the stack, after any `changes`, whitened by `roots` in every other mode. */
export function whitenedCrossProduct(
  stack: Tensor,
  mode: number,
  roots: ModeFactors,
  weight: number,
  changes?: RowChanges,
): Matrix {
  const into = zeros(stack.shape[mode + 1], stack.shape[mode + 1]);
  const factors = roots.with(mode, null);
  forEachBlock(stack, {
    ...changes,
    factors,
    triangular: true,
    inverted: true,
    cross: { mode, into, weight },
  });
  return into;
}

/** A stack of errors, as the flip-flop needs it. */
export interface Errors {
  /** Of one observation. */
  readonly shape: readonly number[];
  readonly count: number;
  /** The number of fibres along a mode: the divisor of its scatter. */
  fibres(mode: number): number;
  /** Z₍mode₎Z₍mode₎ᵀ over the number of fibres, Z being the stack whitened by `roots` in every other mode. */
  scatter(mode: number, roots: readonly (Matrix | null)[]): Matrix;
}

/** A stack that is kept whitened, so that a new Σ costs one triangular product, whatever the number of modes. */
export class WhitenedStack implements Errors {
  readonly shape: readonly number[];
  readonly count: number;
  readonly #stack: Tensor;
  /** The factor by whose inverse each mode is now multiplied; null for none. */
  readonly #applied: (Matrix | null)[];

  /** Takes the stack over and overwrites it. It may stand for a different `count` of arrays with the same cross-product. */
  constructor(stack: Tensor, count = stack.shape[0]) {
    this.count = count;
    this.shape = stack.shape.slice(1);
    this.#stack = stack;
    this.#applied = this.shape.map(() => null);
  }

  fibres(mode: number): number {
    return (this.count * sizeOf(this.shape)) / this.shape[mode];
  }

  scatter(mode: number, roots: readonly (Matrix | null)[]): Matrix {
    const factors = this.#applied.map((old, k) => {
      const root = roots[k];
      if (k === mode || root === old) return null;
      this.#applied[k] = root;
      return root ? solveLower(root, old ?? identity(root.rows)) : old;
    });
    const length = this.shape[mode];
    const squares = zeros(length, length);
    const into = factors.some(Boolean) ? this.#stack.data : undefined;
    const cross = { mode, into: squares, weight: 1 / this.fibres(mode) };
    forEachBlock(this.#stack, { factors, triangular: true, into, cross });
    const own = this.#applied[mode];
    return own ? sandwich(own, squares) : squares;
  }
}

/** The log-likelihood of `count` arrays straight after an update, when their whitened sum of squares is their size. */
export function separableLogLik(roots: readonly Matrix[], count: number): number {
  const cells = count * sizeOf(roots.map(({ rows }) => rows));
  return (-cells / 2) * (NORMAL_CONSTANT + sum(roots.map((root) => logDetCholesky(root) / root.rows)));
}

/** As reported: every Σ but the first has unit Frobenius norm, and the first carries the scale. */
export function normalizedSigmas(sigmas: readonly Matrix[]): Matrix[] {
  const norms = sigmas.map(({ data }) => norm(data));
  const carried = norms.slice(1).reduce((product, value) => product * value, 1);
  return sigmas.map((Sigma, k) => scale(Sigma, k === 0 ? carried : 1 / norms[k]));
}

/** Free parameters: those of the factors, less the scale that each but one gives up. */
export function separableParameters(shape: readonly number[]): number {
  return sum(shape.map((length) => (length * (length + 1)) / 2)) - (shape.length - 1);
}

/** Whether so many arrays are worth replacing by as many as they have cells: that costs about ten sweeps at most. */
function isCompressible(count: number, shape: readonly number[]): boolean {
  const cells = sizeOf(shape);
  return count > 2 * cells && cells < 20 * sum(shape);
}

/** Rows with the same cross-product as those of E, and fewer where that pays. */
export function fewerRows(E: Matrix, shape: readonly number[]): Matrix {
  const L = isCompressible(E.rows, shape) ? tryCholesky(crossProduct(E)) : null;
  return L ? transpose(L) : E;
}

/** From flattened residuals, which may be overwritten. */
export function errorsOf(E: Matrix, shape: readonly number[]): Errors {
  return new WhitenedStack(asStack(fewerRows(E, shape), shape), E.rows);
}

/** With more arrays to subtract, doing so in every pass costs more than keeping the residuals. */
const FEW_ARRAYS = 7;

/** From residuals that are not stored. With two modes each pass makes them afresh, which costs no more and saves a copy of the data. */
export function residualErrors(residuals: ImplicitRows, shape: readonly number[]): Errors {
  const { X, ...changes } = residuals;
  const count = countOf(residuals);
  if (shape.length > 2 || (changes.less?.arrays.rows ?? 0) > FEW_ARRAYS || isCompressible(count, shape)) {
    return errorsOf(storedRows(residuals), shape);
  }
  const fibres = (mode: number): number => (count * X.cols) / shape[mode];
  const scatter: Errors['scatter'] = (mode, roots) =>
    whitenedCrossProduct(asStack(X, shape), mode, roots, 1 / fibres(mode), changes);
  return { shape, count, fibres, scatter };
}
