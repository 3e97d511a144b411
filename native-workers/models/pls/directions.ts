// SIMPLS and PCR differ only in their directions w. Each is scaled here to wᵀXᵀXw = 1, so the scores X w are orthonormal.
import { estimatorKernels } from '../../kernels/estimators.ts';
import { beginCall, copyIn, copyOut, kernels, type Pointer, reserve } from '../../kernels/wasm.ts';
import { symmetricEigen } from '../../linalg/eigen.ts';
import { scaleColumns } from '../../linalg/elementwise.ts';
import { NumericalError } from '../../linalg/errors.ts';
import { leadingColumns } from '../../linalg/matrices.ts';
import { asMatrix, copy, type Matrix, row, rowRange, transpose, zeros } from '../../linalg/matrix.ts';
import { crossProduct, matrixTimesVector, outerProduct, vectorTimesMatrix } from '../../linalg/multiply.ts';
import { svd } from '../../linalg/svd.ts';
import { norm, reciprocals, zeroVector } from '../../linalg/vector.ts';

/** What is left of XᵀY, or a singular value of X, counts as 0 below this share of the first. */
const VANISHED = 1e-12;
/** XᵀX resolves an eigenvalue to about eight digits while it is above this share of the first. */
export const RESOLVED_BY_GRAM = 1e-8;

/** A kernel's memory never shrinks, so a larger X is not copied there whole. */
const MAX_COPIED = 2 ** 22;

/** XᵀX as a matrix, or as FᵀF, or as diag(`diagonal`) − FᵀF. */
export type Gram = { readonly square: Matrix } | { readonly F: Matrix; readonly diagonal?: Float64Array };

/** Begins a call with the work space of a step, for XᵀY (p × r). */
function beginStep({ rows: p, cols: r }: Matrix, count: number): Pointer {
  const s = Math.min(p, r);
  beginCall();
  return reserve(p + r + count + s * (s + 2) + kernels.eigenSpace(s));
}

const unconverged = (): Error => new NumericalError('an eigendecomposition did not converge');

/**
 * SIMPLS (de Jong, 1993): w_k is the leading left singular vector of XᵀY once the earlier loadings XᵀX w are
 * projected out of it. Returns p × count, or fewer columns if nothing is left to explain.
 */
export function simplsDirections(gram: Gram, cross: Matrix, count: number): Matrix {
  const { rows: p, cols: r } = cross;
  if ('F' in gram && !gram.diagonal && gram.F.data.length > MAX_COPIED) {
    const steps = simplsSteps(cross, count);
    let step = steps.next();
    while (!step.done) step = steps.next(vectorTimesMatrix(matrixTimesVector(gram.F, step.value), gram.F));
    return step.value;
  }
  const work = beginStep(cross, count);
  const square = 'square' in gram ? copyIn(gram.square.data) : 0;
  const diagonal = 'F' in gram && gram.diagonal ? copyIn(gram.diagonal) : 0;
  const [m, f] = 'F' in gram ? [gram.F.rows, copyIn(gram.F.data)] : [0, 0];
  const out = reserve(count * p);
  // prettier-ignore
  const found = estimatorKernels().simplsDirections(
    p, r, count, VANISHED, copyIn(cross.data), square, diagonal, m, f, diagonal ? -1 : 1, out, reserve(count * p), work,
  );
  if (found < 0) throw unconverged();
  return transpose(asMatrix(found, p, copyOut(out, zeroVector(found * p))));
}

/** The same, but it yields each w and is given XᵀX w, so that several fits can share their passes over X. */
export function* simplsSteps(cross: Matrix, count: number): Generator<Float64Array, Matrix, Float64Array> {
  const { rows: p, cols: r } = cross;
  const least = VANISHED * norm(cross.data);
  const [directions, loadings, deflated] = [zeros(count, p), zeros(count, p), copy(cross).data];
  let k = 0;
  for (; k < count && norm(deflated) > least; k++) {
    const w = row(directions, k);
    const load = (): [Pointer, Pointer, Pointer, Pointer] => {
      const work = beginStep(cross, count);
      return [copyIn(deflated), copyIn(rowRange(loadings, 0, k + 1).data), copyIn(w), work];
    };
    const before = load();
    if (!estimatorKernels().simplsWeights(p, r, k, ...before)) throw unconverged();
    row(loadings, k).set(yield copyOut(before[2], w));
    const after = load();
    if (!estimatorKernels().simplsDeflate(p, r, k, ...after)) break;
    copyOut(after[0], deflated);
    copyOut(after[1] + 8 * k * p, row(loadings, k));
    copyOut(after[2], w);
  }
  return transpose(rowRange(directions, 0, k));
}

/** The leading eigenvectors of XᵀX: p × count, or fewer columns if X has a smaller rank. */
export function principalDirections(X: Matrix, count: number): Matrix {
  const wide = X.cols > X.rows;
  const { values, vectors } = symmetricEigen(wide ? outerProduct(X) : crossProduct(X));
  if (count === 0 || values[count - 1] > RESOLVED_BY_GRAM * values[0]) {
    const leading = leadingColumns(vectors, count);
    const factors = values.slice(0, count).map((value) => value ** (wide ? -1 : -0.5));
    return scaleColumns(wide ? crossProduct(X, leading) : leading, factors);
  }
  const { values: singular, right } = svd(X);
  const kept = singular.slice(0, count).filter((value) => value > VANISHED * singular[0]);
  return scaleColumns(leadingColumns(right, kept.length), reciprocals(kept));
}

export type Algorithm = 'simpls' | 'pcr';

/** X and Y are centred. */
export function directionsOf(algorithm: Algorithm, X: Matrix, Y: Matrix, count: number): Matrix {
  if (algorithm === 'pcr') return principalDirections(X, Math.min(count, X.rows, X.cols));
  return simplsDirections({ F: X }, crossProduct(X, Y), count);
}
