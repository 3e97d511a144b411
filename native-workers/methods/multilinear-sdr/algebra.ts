// Kronecker products in the file's order, where the last index runs fastest: A₁ ⊗ … ⊗ A_r.
import { copyIn, kernels, reserve } from '../../kernels/wasm.ts';
import { symmetricEigen } from '../../linalg/eigen.ts';
import { scale } from '../../linalg/elementwise.ts';
import { leadingColumns } from '../../linalg/matrices.ts';
import { asMatrix, asRow, column, identity, type Matrix, row, transpose } from '../../linalg/matrix.ts';
import { crossProduct, matrixTimesVector, outerProduct, vectorTimesMatrix } from '../../linalg/multiply.ts';
import { beginChain, fromResident, residentAt } from '../../linalg/resident.ts';
import { svd } from '../../linalg/svd.ts';
import {
  asRows,
  asStack,
  modeProduct,
  multiplyModes,
  permuteAxes,
  sizeOf,
  type Tensor,
  unfold,
} from '../../linalg/tensor.ts';
import { indexOfMax, norm, range, vectorOf } from '../../linalg/vector.ts';

/** Up to this size a leading singular vector comes from a full eigendecomposition. */
const SMALL_GRAM = 300;
/** A larger tensor is not copied whole into the kernels' memory. */
const LARGEST_RESIDENT = 2 ** 19;

/** Rearranges a matrix so that mode k has length rows[k] · cols[k]. It turns ⊗ A_k into the outer product of the vec A_k. */
export function pairModes(M: Matrix, rows: readonly number[], cols: readonly number[]): Tensor {
  const axes = rows.flatMap((_, k) => [k, rows.length + k]);
  const { data } = permuteAxes({ shape: [...rows, ...cols], data: M.data }, axes);
  return { shape: rows.map((length, k) => length * cols[k]), data };
}

function contractMode(data: Float64Array, weights: Float64Array, after: number): Float64Array {
  const slabs = { shape: [data.length / (weights.length * after), weights.length, after], data };
  return modeProduct(slabs, 1, asRow(weights)).data;
}

/** Sums a paired tensor against vec A_k in every mode that is not `open`. */
export function contractOthers(
  { shape, data }: Tensor,
  factors: readonly Matrix[],
  open: readonly number[],
): Float64Array {
  let [result, after] = [data, 1];
  for (let k = shape.length - 1; k >= 0; k--) {
    if (open.includes(k)) after *= shape[k];
    else result = contractMode(result, factors[k].data, after);
  }
  return result;
}

/** The gradient of ⟨M, ⊗ A_k⟩ in A_j, for M after `pairModes`. */
export function factorGradient(paired: Tensor, factors: readonly Matrix[], j: number): Matrix {
  const { rows, cols } = factors[j];
  if (paired.data.length > LARGEST_RESIDENT) {
    return asMatrix(rows, cols, contractOthers(paired, factors, [j]));
  }
  beginChain();
  let [rest, size] = [copyIn(paired.data), paired.data.length];
  for (const k of [...range(0, j), ...range(j + 1, factors.length).reverse()]) {
    const { data } = factors[k];
    size /= data.length;
    const [weights, out] = [copyIn(data), reserve(size)];
    if (k < j) kernels.combineRows(data.length, size, rest, weights, out);
    else kernels.product(size, 1, data.length, rest, data.length, 1, weights, 1, 1, out, 1, false);
    rest = out;
  }
  return fromResident(residentAt(rest, rows, cols));
}

/** As `kronecker`, but by products along the modes, which is quicker for tall factors of few columns. */
export function tallKronecker(factors: readonly Matrix[]): Matrix {
  const widths = factors.map(({ cols }) => cols);
  return transpose(asRows(multiplyModes(asStack(identity(sizeOf(widths)), widths), factors)));
}

/** The leading left singular vector of A; zero when A is. */
export function leadingLeftVector(A: Matrix): Float64Array {
  const unit = (vector: Float64Array): Float64Array => {
    const length = norm(vector) || 1;
    return vector.map((value) => value / length);
  };
  if (A.rows <= Math.min(A.cols, SMALL_GRAM)) return column(symmetricEigen(outerProduct(A)).vectors, 0);
  if (A.cols <= SMALL_GRAM) {
    return unit(matrixTimesVector(A, column(symmetricEigen(crossProduct(A)).vectors, 0)));
  }
  let left = unit(matrixTimesVector(A, row(A, indexOfMax(vectorOf(A.rows, (i) => norm(row(A, i)))))));
  for (let iteration = 0, moved = 1; iteration < 2000 && moved > 1e-12; iteration++) {
    const next = unit(matrixTimesVector(A, vectorTimesMatrix(left, A)));
    moved = norm(next.map((value, i) => value - left[i]));
    left = next;
  }
  return left;
}

/** Gives the factors of the `free` modes one norm, and leaves their product as it is. */
export function balanced(
  factors: readonly Matrix[],
  free: readonly number[] = range(0, factors.length),
): Matrix[] {
  const norms = factors.map(({ data }) => norm(data));
  const common = free.reduce((product, k) => product * norms[k] ** (1 / free.length), 1);
  return factors.map((A, k) => (common > 0 && free.includes(k) ? scale(A, common / norms[k]) : A));
}

/** The A₁ ⊗ A₂ nearest to M in the Frobenius norm, where A_k is rows[k] × cols[k]. */
export function nearestKronecker(M: Matrix, rows: readonly number[], cols: readonly number[]): Matrix[] {
  const rearranged = unfold(pairModes(M, rows, cols), 0);
  const first = leadingLeftVector(rearranged);
  return balanced(
    [first, vectorTimesMatrix(first, rearranged)].map((data, k) => asMatrix(rows[k], cols[k], data)),
  );
}

export function leftVectors(A: Matrix, count: number): Matrix {
  return leadingColumns(svd(A).left, count);
}
