import { inverseFactor, logDetCholesky, tryCholesky } from '../../../linalg/cholesky.ts';
import { symmetricEigen } from '../../../linalg/eigen.ts';
import { add, columnDots, scale, subtract } from '../../../linalg/elementwise.ts';
import { NumericalError } from '../../../linalg/errors.ts';
import { type Matrix, zeros } from '../../../linalg/matrix.ts';
import { crossProduct, multiply, outerProduct } from '../../../linalg/multiply.ts';
import {
  accumulate,
  beginChain,
  flipped,
  place,
  product,
  type Resident,
  take,
} from '../../../linalg/resident.ts';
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

/** Adds 2{(K Z − K G A⁻¹ GᵀK Z) A⁻¹ − C ZᵀC} with A = GᵀKG, up to a part along G. Overwrites K Z. */
function addCurvature(total: Resident, { inverse, slope, leak }: Term, Z: Resident, KZ: Resident): void {
  const C = place(slope);
  const overlap = product(flipped(C), Z);
  accumulate(KZ, -1, place(leak), overlap);
  accumulate(total, 2, KZ, place(inverse));
  accumulate(total, -2, C, flipped(overlap));
}

/** The share of the Hessian's −4Z that the preconditioner leaves out, so that it stays definite away from a minimum. */
const DAMPING = 0.03;

/**
 * Row j of R → R_j {2(M_jj A⁻¹ + V_jj B⁻¹) − 4I}⁻¹, the inverse of the Hessian's diagonal blocks. With WᵀA⁻¹W = I and
 * WᵀB⁻¹W = diag(s), every block is diagonal at once, but for the −4I, whose diagonal is used. That term nearly cancels
 * the rest where a material and an immaterial variance are alike; without it such fits take three times the products.
 */
function blockPreconditioner(
  { mu, V, size }: EnvelopeProblem,
  rootA: Matrix,
  inverseRootB: Matrix,
): (R: Matrix) => Matrix {
  const { values: s, vectors } = symmetricEigen(outerProduct(crossProduct(rootA, inverseRootB)));
  const W = multiply(rootA, vectors);
  const lengths = columnDots(W, W);
  const u = s.length;
  const weights = zeros(size, u).data;
  for (let j = 0; j < size; j++) {
    for (let k = 0; k < u; k++) {
      const definite = 2 * (mu[j] + V.data[j * (size + 1)] * Math.abs(s[k]));
      weights[j * u + k] = 1 / Math.max(definite - 4 * (1 - DAMPING) * lengths[k], DAMPING * definite);
    }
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
          beginChain();
          const z = place(Z);
          const total = place(scale(Z, -4));
          addCurvature(total, inM, z, place(problem.timesM(Z)));
          addCurvature(total, inV, z, product(place(problem.V), z));
          return take(total);
        },
      };
    };
    return { cost: logDetCholesky(rootA) + logDetCholesky(rootB), localModel };
  };
}
