// Z[i, p, r]: observation i of x, contracted with column r of every factor but one.
import { copyOut, kernels, reserve, write } from '../../kernels/wasm.ts';
import { asMatrix, type Matrix, zeros } from '../../linalg/matrix.ts';
import { beginChain, place, residentZeros } from '../../linalg/resident.ts';
import { sizeOf } from '../../linalg/tensor.ts';
import { indexOfMin, range } from '../../linalg/vector.ts';
import { ones } from '../common/matrices.ts';
import { khatriRao } from './cp.ts';

/** Observations are copied to the kernels in blocks of about this many numbers, which stay in cache. */
const BLOCK_SIZE = 16384;

/** Each row of X is a matrix whose `side` K contracts, leaving kept × R. Returns n × (kept · R). */
// prettier-ignore
export function contractSide(X: Matrix, K: Matrix, side: 'rows' | 'columns'): Matrix {
  const { rows: depth, cols: R } = K;
  const kept = X.cols / depth;
  const step = Math.ceil(BLOCK_SIZE / X.cols);
  const result = zeros(X.rows, kept * R);
  beginChain();
  const k = place(K).pointer;
  const block = reserve(step * X.cols);
  const { pointer } = residentZeros(X.rows, kept * R);
  for (let first = 0; first < X.rows; first += step) {
    const count = Math.min(step, X.rows - first);
    const out = pointer + 8 * first * kept * R;
    write(block, X.data.subarray(first * X.cols, (first + count) * X.cols));
    if (side === 'columns') kernels.gemm(count * kept, R, depth, 1, block, depth, 1, k, R, 1, out, R, false);
    for (let i = 0; i < count && side === 'rows'; i++)
      kernels.gemm(kept, R, depth, 1, block + 8 * i * X.cols, 1, kept, k, R, 1, out + 8 * i * kept * R, R, false);
  }
  copyOut(pointer, result.data);
  return result;
}

/** Each row of A is an array over the modes of `factors`, by R. Contracts component r with every factor but one. */
export function contractAllBut(A: Matrix, factors: readonly Matrix[], mode: number): Matrix {
  if (factors.length === 1) return A;
  const { rows: length, cols: R } = factors[mode];
  const weights = khatriRao(factors.with(mode, ones(1, R))).data;
  const before = sizeOf(factors.slice(0, mode).map(({ rows }) => rows));
  const run = weights.length / before;
  const result = zeros(A.rows, length * R);
  // One flat pass over each row: nested loops would be too short to pay for themselves.
  const [tiled, targets] = [zeros(1, A.cols).data, new Int32Array(A.cols)];
  for (let at = 0; at < A.cols; at++) {
    tiled[at] = weights[Math.floor(at / (length * run)) * run + (at % run)];
    targets[at] = (Math.floor(at / run) % length) * R + (at % R);
  }
  const { rows, cols, data: a } = A;
  const out = result.data;
  for (let i = 0; i < rows; i++) {
    const from = i * cols;
    const to = i * length * R;
    for (let at = 0; at < cols; at++) out[to + targets[at]] += a[from + at] * tiled[at];
  }
  return result;
}

/** Where to part the modes in two, so that a sweep reads x twice and both partial contractions are small. */
export function splitPoint(shape: readonly number[]): number {
  return (
    1 + indexOfMin(range(1, shape.length).map((h) => sizeOf(shape.slice(0, h)) + sizeOf(shape.slice(h))))
  );
}

/** S[i, r] = Σ_p Z[i, p, r] U[p, r] */
export function scoresFrom(Z: Matrix, U: Matrix): Matrix {
  const R = U.cols;
  const { data } = zeros(Z.rows, R);
  const [z, u] = [Z.data, U.data];
  for (let i = 0; i < Z.rows; i++) {
    for (let r = 0; r < R; r++) {
      let total = 0;
      for (let at = r; at < Z.cols; at += R) total += z[i * Z.cols + at] * u[at];
      data[i * R + r] = total;
    }
  }
  return asMatrix(Z.rows, R, data);
}

/** The adjoint: b[p, r] = Σ_i Z[i, p, r] T[i, r] */
export function loadingsFrom(Z: Matrix, T: Matrix): Matrix {
  const R = T.cols;
  const { data } = zeros(1, Z.cols);
  const z = Z.data;
  for (let i = 0; i < Z.rows; i++) {
    for (let r = 0; r < R; r++) {
      const weight = T.data[i * R + r];
      for (let at = r; at < Z.cols; at += R) data[at] += z[i * Z.cols + at] * weight;
    }
  }
  return asMatrix(Z.cols / R, R, data);
}
