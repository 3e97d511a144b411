// A product with a few vectors costs less than copying the matrix into the kernels' memory, so a held matrix stays there.
import type { Kernels } from '../kernels/wasm.ts';
import { after, Workspace } from '../kernels/workspace.ts';
import { asMatrix, copy, type Matrix } from './matrix.ts';
import { gemm } from './multiply.ts';

/** A kernel's memory never shrinks, so larger matrices are copied for each product after all. */
const MAX_ENTRIES = 2 ** 22;

let workspace: Workspace<Kernels> | undefined;
let created = 0;
/** The number of the matrix that was used last. Any other is copied in again when its turn comes. */
let resident = 0;

/** A matrix that many products in a row will use. It must not change. */
export class HeldMatrix {
  readonly matrix: Matrix;
  readonly #number = ++created;

  constructor(matrix: Matrix) {
    this.matrix = matrix;
  }

  /** A B */
  times(B: Matrix): Matrix {
    return this.#product(false, B);
  }

  /** Aᵀ B */
  transposedTimes(B: Matrix): Matrix {
    return this.#product(true, B);
  }

  #product(flip: boolean, B: Matrix): Matrix {
    const { rows, cols, data } = this.matrix;
    const [m, k] = flip ? [cols, rows] : [rows, cols];
    if (data.length > MAX_ENTRIES || k !== B.rows) return gemm(this.matrix, flip, B, false);
    const space = (workspace ??= new Workspace<Kernels>());
    const a = space.base;
    const b = after(a, data.length);
    const c = after(b, B.data.length);
    space.growTo(after(c, m * B.cols));
    if (resident !== this.#number) {
      space.view(a, data.length).set(data);
      resident = this.#number;
    }
    space.view(b, B.data.length).set(B.data);
    if (flip && B.cols === 1) space.kernels.combineRows(rows, cols, a, b, c);
    else {
      space.kernels.product(
        m,
        B.cols,
        k,
        a,
        flip ? 1 : cols,
        flip ? cols : 1,
        b,
        B.cols,
        1,
        c,
        B.cols,
        false,
      );
    }
    return copy(asMatrix(m, B.cols, space.view(c, m * B.cols)));
  }
}
