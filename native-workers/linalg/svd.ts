import { beginCall, copyIn, copyOut, kernels, reserve } from '../kernels/wasm.ts';
import { symmetricEigen } from './eigen.ts';
import { scale } from './elementwise.ts';
import { NumericalError } from './errors.ts';
import { identity, joinColumns, type Matrix, selectRows, transpose, zeros } from './matrix.ts';
import { multiply, outerProduct } from './multiply.ts';
import { applyQInPlace, orthogonalComplement, qr, upperFactor } from './qr.ts';
import { descendingOrder, inversePermutation, vectorOf, zeroVector } from './vector.ts';

/** A (m × n) = left · diag(values) · rightᵀ, with k = min(m, n) orthonormal columns on each side, largest value first. */
export interface Svd {
  readonly left: Matrix;
  readonly values: Float64Array;
  readonly right: Matrix;
}

/** Below this order, Jacobi's ten or so sweeps cost less than an eigendecomposition and two. */
const LEAST_PRECONDITIONED = 128;
/** Rows of R that differ more than this are nearly orthogonal already, and mixing them would cost digits. */
const MOST_GRADED = 1e-5;

/** J R for an orthogonal J: the eigenvectors of R Rᵀ, where they spare Jacobi most of its sweeps. */
function nearlyOrthogonalRows(R: Matrix): { R: Matrix; J: Matrix } {
  const [n, largest] = [R.rows, Math.abs(R.data[0])];
  if (n < LEAST_PRECONDITIONED || !(Math.abs(R.data[n * n - 1]) > MOST_GRADED * largest)) {
    return { R, J: identity(n) };
  }
  const J = transpose(symmetricEigen(outerProduct(scale(R, 1 / largest))).vectors);
  return { R: multiply(J, R), J };
}

/** Thin SVD by pivoted QR and one-sided Jacobi: small values stay accurate when the columns differ in scale. */
export function svd(A: Matrix): Svd {
  if (A.rows < A.cols) {
    const { left, values, right } = svd(transpose(A));
    return { left: right, values, right: left };
  }
  // A P = Q R and J R = Σ Wᵀ give A = (Q Jᵀ) Σ (P W)ᵀ.
  const n = A.cols;
  const factors = qr(A, { pivot: true });
  const { R, J } = nearlyOrthogonalRows(upperFactor(factors));
  beginCall();
  const r = copyIn(R.data);
  const j = copyIn(J.data);
  const norms = reserve(n);
  if (!kernels.orthogonalizeRows(n, r, j, norms)) {
    throw new NumericalError('a singular value decomposition did not converge');
  }
  copyOut(r, R.data);
  copyOut(j, J.data);
  const lengths = copyOut(norms, zeroVector(n));
  const order = descendingOrder(lengths);

  const nonZero = transpose(
    selectRows(
      R,
      order.filter((i) => lengths[i] > 0),
    ),
  );
  const W = nonZero.cols === n ? nonZero : joinColumns(nonZero, orthogonalComplement(nonZero));
  const padded = zeros(A.rows, n);
  padded.data.set(transpose(selectRows(J, order)).data);
  return {
    left: applyQInPlace(factors, padded),
    values: vectorOf(n, (i) => lengths[order[i]]),
    right: selectRows(W, inversePermutation(factors.order)),
  };
}
