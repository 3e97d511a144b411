// Anderson's acceleration of a sweep that replaces the covariance of each mode in turn: the next sweep starts from the
// mixture of the last results whose mixed change is least. Changes are whitened and free of scale, as the sweep is.
// The first mode takes no part, since a sweep begins by replacing it.
import { solveCholesky, tryCholesky } from '../linalg/cholesky.ts';
import { scale, subtract } from '../linalg/elementwise.ts';
import { inner, ones, sumOfSquares, traceOf } from '../linalg/matrices.ts';
import { asRow, joinColumns, type Matrix, matrixOf } from '../linalg/matrix.ts';
import { multiplyModes } from '../linalg/tensor.ts';
import { addScaledInPlace, sum } from '../linalg/vector.ts';
import { inverseOfRoot, type Separable } from './separable.ts';

const MEMORY = 5;
/** Keeps the mixture's equations definite when two changes are parallel. */
const JITTER = 1e-10;

/** Covariances with a mean whitened variance of 1, and their whitened entries in one row. */
interface Normalized {
  readonly sigmas: readonly Matrix[];
  readonly white: Matrix;
}

interface Sweep {
  readonly from: Normalized;
  readonly to: Normalized;
  readonly change: Matrix;
}

export class Anderson {
  readonly #whiteners: readonly Matrix[];
  #sweeps: Sweep[] = [];
  /** The first mode as the last sweep left it. */
  #first: Separable = { sigmas: [], roots: [] };
  /** The largest factor by which a sweep has been seen to carry a difference over; unknown at first. */
  #rate = NaN;

  /** `roots` are the Cholesky factors of covariances near the limit. */
  constructor(roots: readonly Matrix[]) {
    this.#whiteners = roots.slice(1).map(inverseOfRoot);
  }

  #normalized(sigmas: readonly Matrix[]): Normalized {
    const parts = sigmas.slice(1).map((Sigma, k) => {
      const [{ rows }, W] = [Sigma, this.#whiteners[k]];
      const white = {
        ...Sigma,
        data: multiplyModes({ shape: [1, rows, rows], data: Sigma.data }, [W, W]).data,
      };
      const factor = rows / traceOf(white);
      return { Sigma: scale(Sigma, factor), white: scale(asRow(white.data), factor / Math.sqrt(rows)) };
    });
    return {
      sigmas: parts.map(({ Sigma }) => Sigma),
      white: joinColumns(...parts.map(({ white }) => white)),
    };
  }

  /** Takes note of a sweep. One that changed more than the sweep before it ends the memory. */
  record(before: readonly Matrix[], { sigmas: after, roots }: Separable): void {
    this.#first = { sigmas: after.slice(0, 1), roots: roots.slice(0, 1) };
    const [from, to] = [this.#normalized(before), this.#normalized(after)];
    const change = subtract(to.white, from.white);
    const last = this.#sweeps.at(-1);
    if (last) {
      const carried =
        sumOfSquares(subtract(to.white, last.to.white)) / sumOfSquares(subtract(from.white, last.from.white));
      this.#rate = Math.max(this.#rate || 0, Math.sqrt(carried));
    }
    const gained = last && sumOfSquares(change) < sumOfSquares(last.change);
    this.#sweeps = [...(gained ? this.#sweeps.slice(1 - MEMORY) : []), { from, to, change }];
  }

  /**
   * How far, relatively, all that the last sweep gave may be from its limit. It started within change / (1 − rate) of
   * that, and its first update carried over √rate of this.
   */
  distance(): number {
    const change = Math.sqrt(sumOfSquares(this.#sweeps[this.#sweeps.length - 1].change));
    return this.#rate < 1 ? (change * Math.sqrt(this.#rate)) / (1 - this.#rate) : Infinity;
  }

  /** Where to start the next sweep, or null for where the last one ended. */
  mixture(): { sigmas: Matrix[]; roots: Matrix[] } | null {
    const sweeps = this.#sweeps;
    const gram = matrixOf(sweeps.length, sweeps.length, (i, j) =>
      j > i ? 0 : inner(sweeps[i].change, sweeps[j].change) * (i === j ? 1 + JITTER : 1),
    );
    const root = sweeps.length > 1 && tryCholesky(gram);
    if (!root) return null;
    const weights = solveCholesky(root, ones(sweeps.length, 1)).data;
    const sigmas = sweeps[0].to.sigmas.map((first, k) => {
      const mixed = scale(first, weights[0] / sum(weights));
      for (let j = 1, end = sweeps.length; j < end; j++) {
        addScaledInPlace(mixed.data, weights[j] / sum(weights), sweeps[j].to.sigmas[k].data);
      }
      return mixed;
    });
    const roots = sigmas.flatMap((Sigma) => tryCholesky(Sigma) ?? []);
    if (roots.length < sigmas.length) return null;
    return { sigmas: [...this.#first.sigmas, ...sigmas], roots: [...this.#first.roots, ...roots] };
  }
}
