import { inverseFactor, logDetCholesky, tryCholesky } from '../../../linalg/cholesky.ts';
import { symmetricEigen } from '../../../linalg/eigen.ts';
import { add, scale, subtract } from '../../../linalg/elementwise.ts';
import { NumericalError } from '../../../linalg/errors.ts';
import { type Matrix, zeros } from '../../../linalg/matrix.ts';
import { crossProduct, multiply, outerProduct } from '../../../linalg/multiply.ts';
import { addScaledInPlace } from '../../../linalg/vector.ts';
import type { Evaluation, LocalModel, Objective } from '../../../optim/manifold.ts';
import type { EnvelopeProblem } from './problem.ts';

/** One of the two terms log|GᵀKG|, K being M or V. */
interface Term {
  /** (GᵀKG)⁻¹ */
  readonly inverse: Matrix;
  /** C = K G (GᵀKG)⁻¹ − G: half the term's gradient. */
  readonly slope: Matrix;
  /** C GᵀKG: the part of K G that is orthogonal to G. */
  readonly leak: Matrix;
}

function termAt(G: Matrix, KG: Matrix, inner: Matrix, inverseRoot: Matrix): Term {
  const inverse = outerProduct(inverseRoot);
  const slope = subtract(multiply(KG, inverse), G);
  return { inverse, slope, leak: multiply(slope, inner) };
}

/** Adds 2{(K Z − K G A⁻¹ GᵀK Z) A⁻¹ − C ZᵀC} with A = GᵀKG, up to a part along G. */
function addCurvature(total: Matrix, { inverse, slope, leak }: Term, Z: Matrix, KZ: Matrix): void {
  const overlap = crossProduct(slope, Z);
  addScaledInPlace(KZ.data, -1, multiply(leak, overlap).data);
  addScaledInPlace(total.data, 2, multiply(KZ, inverse).data);
  addScaledInPlace(total.data, -2, outerProduct(slope, overlap).data);
}

/**
 * Row j of R → R_j {2(M_jj A⁻¹ + V_jj B⁻¹)}⁻¹, the inverse of the Hessian's diagonal blocks.
 * With WᵀA⁻¹W = I and WᵀB⁻¹W = diag(s), every block is diagonal at once.
 */
function blockPreconditioner({ mu, V, size }: EnvelopeProblem, rootA: Matrix, inverseRootB: Matrix): (R: Matrix) => Matrix {
  const { values: s, vectors } = symmetricEigen(outerProduct(crossProduct(rootA, inverseRootB)));
  const W = multiply(rootA, vectors);
  const u = s.length;
  const weights = zeros(size, u).data;
  for (let j = 0; j < size; j++) {
    for (let k = 0; k < u; k++) weights[j * u + k] = 0.5 / (mu[j] + V.data[j * (size + 1)] * Math.abs(s[k]));
  }
  return (R) => {
    const rotated = multiply(R, W);
    const entries = rotated.data;
    for (let i = 0; i < entries.length; i++) entries[i] *= weights[i];
    return outerProduct(rotated, W);
  };
}

export const UNDEFINED_COST: Evaluation = {
  cost: Infinity,
  localModel() {
    throw new NumericalError('the envelope objective is not defined at this basis');
  },
};

/** f(G) = log|GᵀMG| + log|GᵀVG| for an orthonormal G, with its derivatives on the Grassmann manifold. */
export function envelopeObjective(problem: EnvelopeProblem): Objective {
  return (G) => {
    const MG = problem.timesM(G);
    const VG = multiply(problem.V, G);
    const A = crossProduct(G, MG);
    const B = crossProduct(G, VG);
    const rootA = tryCholesky(A);
    const rootB = tryCholesky(B);
    if (!rootA || !rootB) return UNDEFINED_COST;

    const localModel = (): LocalModel => {
      const inverseRootB = inverseFactor(rootB);
      const inM = termAt(G, MG, A, inverseFactor(rootA));
      const inV = termAt(G, VG, B, inverseRootB);
      return {
        gradient: scale(add(inM.slope, inV.slope), 2),
        precondition: blockPreconditioner(problem, rootA, inverseRootB),
        hessian(Z) {
          const total = scale(Z, -4);
          addCurvature(total, inM, Z, problem.timesM(Z));
          addCurvature(total, inV, Z, multiply(problem.V, Z));
          return total;
        },
      };
    };
    return { cost: logDetCholesky(rootA) + logDetCholesky(rootB), localModel };
  };
}
