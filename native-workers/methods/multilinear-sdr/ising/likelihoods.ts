// The Ising model P(x | f) ∝ exp(θᵀx + xᵀΩx), θ = intercept + B f: its exact likelihood and its pseudo-likelihood.
import { add, rowDots, scaleRows, shiftRows, subtract } from '../../../linalg/elementwise.ts';
import { inner, joinRows, withConstant } from '../../../linalg/matrices.ts';
import {
  asColumn,
  diagonal,
  joinColumns,
  type Matrix,
  matrixOf,
  rowRange,
  selectColumns,
  transpose,
  zeros,
} from '../../../linalg/matrix.ts';
import {
  crossProduct,
  matrixTimesVector,
  multiply,
  outerProduct,
  vectorTimesMatrix,
} from '../../../linalg/multiply.ts';
import {
  accumulate,
  beginChain,
  fromResident,
  product,
  toResident,
  transposedView,
} from '../../../linalg/resident.ts';
import { addScaledInPlace, dot, indexOfMax, range, zeroVector } from '../../../linalg/vector.ts';
import type { Groups } from '../frame/bayes-rule.ts';
import { bernoulliFit } from '../logistic.ts';

const GROUP_BLOCK = 512;

/** The natural parameters, or a gradient in them, or the statistics that they multiply. */
export interface Natural {
  /** p × q */
  readonly B: Matrix;
  /** p × p, symmetric. */
  readonly Omega: Matrix;
  readonly intercept: Float64Array;
}

export type Likelihood = (at: Natural) => { logLik: number; gradient: Natural };

const columnSums = (A: Matrix): Float64Array => vectorTimesMatrix(zeroVector(A.rows).fill(1), A);

/** Σ x fᵀ, Σ x xᵀ and Σ x. */
export function statisticsOf(X: Matrix, F: Matrix): Natural {
  const Omega = crossProduct(X);
  return { B: crossProduct(X, F), Omega, intercept: diagonal(Omega) };
}

/**
 * Begins a chain with the log odds of each cell given the rest of its row, θ_j + Ω_jj + 2 Σ_{l≠j} Ω_jl x_l.
 * `coupling` is 2Ω without its diagonal: what a 1 in one cell adds to the log odds of the others.
 */
export function placeLogits({ B, Omega, intercept }: Natural, X: Matrix, F: Matrix) {
  const main = asColumn(diagonal(Omega).map((value, j) => value + intercept[j]));
  const pairs = matrixOf(X.cols, X.cols, (j, l) => (j === l ? 0 : 2 * Omega.data[j * X.cols + l]));
  beginChain();
  const [states, coupling] = [toResident(X), toResident(pairs)];
  const logits = accumulate(
    product(states, coupling),
    1,
    toResident(withConstant(F)),
    transposedView(toResident(joinColumns(main, B))),
  );
  return { states, coupling, logits };
}

export function conditionalLogits(at: Natural, X: Matrix, F: Matrix): Matrix {
  return fromResident(placeLogits(at, X, F).logits);
}

export function pseudoLikelihood(X: Matrix, F: Matrix): Likelihood {
  return (at) => {
    const { logLik, residuals } = bernoulliFit(X, conditionalLogits(at, X, F));
    const intercept = columnSums(residuals);
    const pairs = crossProduct(residuals, X);
    const Omega = add(pairs, transpose(pairs));
    intercept.forEach((total, j) => (Omega.data[j * (X.cols + 1)] = total));
    return { logLik, gradient: { B: crossProduct(residuals, F), Omega, intercept } };
  };
}

/** All 2^count states of some cells, one in each row; cell j is bit j of the row's number. */
function statesOf(count: number): Matrix {
  return matrixOf(2 ** count, count, (state, j) => (state >> j) & 1);
}

/** exp(θᵀs) over its maximum, for each row θ and each state s of the cells `first` …; adds each maximum's log to `shifts`. */
function stateWeights(Theta: Matrix, first: number, count: number, shifts: Float64Array): Matrix {
  const weights = zeros(Theta.rows, 2 ** count);
  const { data, cols } = weights;
  for (let i = 0; i < Theta.rows; i++) {
    data[i * cols] = 1;
    for (let j = 0; j < count; j++) {
      const theta = Theta.data[i * Theta.cols + first + j];
      const small = Math.exp(-Math.abs(theta));
      const off = theta > 0 ? small : 1;
      const on = theta > 0 ? 1 : small;
      const half = 1 << j;
      shifts[i] += Math.max(theta, 0);
      for (let s = i * cols; s < i * cols + half; s++) {
        data[s + half] = data[s] * on;
        data[s] *= off;
      }
    }
  }
  return weights;
}

/**
 * log Z for each group, and the expected statistics. With x split into halves (s, t) and K[s, t] = exp(xᵀΩx),
 * Z = aᵀK b for a[s] = exp(θᵀs) and b[t] = exp(θᵀt), so one table and three matrix products serve all groups.
 */
export function exactMoments(
  { B, Omega, intercept }: Natural,
  { F, counts }: Groups,
): { logZ: Float64Array; expected: Natural } {
  const p = Omega.rows;
  const half = p >> 1;
  const [S, T] = [statesOf(half), statesOf(p - half)];
  const [left, right] = [range(0, half), range(half, p)];
  const top = rowRange(Omega, 0, half);
  const bottom = rowRange(Omega, half, p);
  const withinS = rowDots(multiply(S, selectColumns(top, left)), S);
  const withinT = rowDots(multiply(T, selectColumns(bottom, right)), T);
  const K = outerProduct(multiply(S, selectColumns(top, right)), T);
  for (let s = 0, e = 0; s < K.rows; s++) {
    for (let t = 0; t < K.cols; t++, e++) K.data[e] = 2 * K.data[e] + withinS[s] + withinT[t];
  }
  const peak = K.data[indexOfMax(K.data)];
  for (let e = 0, end = K.data.length; e < end; e++) K.data[e] = Math.exp(K.data[e] - peak);

  const logZ = zeroVector(F.rows).fill(peak);
  const joint = zeros(K.rows, K.cols);
  const withF = zeros(p, F.cols);
  for (let first = 0; first < F.rows; first += GROUP_BLOCK) {
    const block = rowRange(F, first, Math.min(first + GROUP_BLOCK, F.rows));
    const Theta = shiftRows(outerProduct(block, B), intercept);
    const shifts = logZ.subarray(first);
    const a = stateWeights(Theta, 0, half, shifts);
    const b = stateWeights(Theta, half, p - half, shifts);
    const marginS = outerProduct(b, K);
    const marginT = multiply(a, K);
    multiplyEntriesInPlace(marginS, a);
    multiplyEntriesInPlace(marginT, b);
    const Z = matrixTimesVector(marginS, zeroVector(S.rows).fill(1));
    // Below this, states that matter may have underflowed.
    Z.forEach((value, i) => (shifts[i] += value > 1e-280 ? Math.log(value) : Infinity));
    const weights = Z.map((value, i) => counts[first + i] / value);
    const means = joinColumns(multiply(marginS, S), multiply(marginT, T));
    addScaledInPlace(withF.data, 1, crossProduct(means, scaleRows(block, weights)).data);
    addScaledInPlace(joint.data, 1, crossProduct(scaleRows(a, weights), b).data);
  }
  multiplyEntriesInPlace(joint, K);
  const across = crossProduct(S, multiply(joint, T));
  const upper = joinColumns(
    crossProduct(scaleRows(S, matrixTimesVector(joint, zeroVector(T.rows).fill(1))), S),
    across,
  );
  const lower = joinColumns(transpose(across), crossProduct(scaleRows(T, columnSums(joint)), T));
  const second = transpose(joinRows(upper, lower));
  return { logZ, expected: { B: withF, Omega: second, intercept: diagonal(second) } };
}

function multiplyEntriesInPlace({ data }: Matrix, factors: Matrix): void {
  for (let e = 0, end = data.length; e < end; e++) data[e] *= factors.data[e];
}

export function naturalGap(observed: Natural, expected: Natural): Natural {
  return {
    B: subtract(observed.B, expected.B),
    Omega: subtract(observed.Omega, expected.Omega),
    intercept: subtract(asColumn(observed.intercept), asColumn(expected.intercept)).data,
  };
}

export function naturalInner(a: Natural, b: Natural): number {
  return inner(a.B, b.B) + inner(a.Omega, b.Omega) + dot(a.intercept, b.intercept);
}

export function exactLikelihood(X: Matrix, F: Matrix, groups: Groups): Likelihood {
  const observed = statisticsOf(X, F);
  return (at) => {
    const { logZ, expected } = exactMoments(at, groups);
    return {
      logLik: naturalInner(at, observed) - dot(logZ, groups.counts),
      gradient: naturalGap(observed, expected),
    };
  };
}
