// The normal equations of one factor given the others: solved for the mode, or drawn from for the posterior.
import { tryCholesky } from '../../linalg/cholesky.ts';
import { addScaled, scaleRows } from '../../linalg/elementwise.ts';
import { asColumn, asMatrix, copy, type Matrix, transpose } from '../../linalg/matrix.ts';
import { crossProduct, multiply } from '../../linalg/multiply.ts';
import { pseudoInverseFactor } from '../../linalg/semidefinite.ts';
import { solveLower, solveLowerTransposed } from '../../linalg/triangular.ts';
import type { Random } from '../../resample/random.ts';
import type { Contraction } from './contraction.ts';
import type { GramSpectrum } from './problem.ts';

/** Carried through a sweep. */
export interface Solving {
  /** With it, each block is drawn from its conditional posterior instead of solved for. */
  readonly noise?: { readonly sigma: number; readonly random: Random };
  /** Set once a system was not positive definite. */
  singular: boolean;
}

function withJitter(A: Matrix): Matrix {
  const result = copy(A);
  for (let i = 0; i < A.rows; i++) result.data[i * (A.rows + 1)] *= 1 + 1e-12;
  return result;
}

function perturbed(W: Matrix, { noise }: Solving, extra?: Matrix): Matrix {
  if (!noise) return W;
  return addScaled(
    W,
    noise.sigma,
    extra?.rows === W.rows ? extra : noise.random.normalMatrix(W.rows, W.cols),
  );
}

/** A⁻¹(B + C·extra) with A = C Cᵀ, where `extra` is the noise, by default σ times standard normals. */
function solveSystem(A: Matrix, B: Matrix, solving: Solving, extra?: Matrix): Matrix {
  const exact = tryCholesky(A);
  solving.singular ||= !exact;
  const C = exact ?? tryCholesky(withJitter(A));
  if (C) return solveLowerTransposed(C, perturbed(solveLower(C, B), solving, extra));
  const F = pseudoInverseFactor(A, 1e-12);
  return multiply(F, perturbed(crossProduct(F, B), solving, extra));
}

/** V = b A⁻¹, for b of size length × R. */
export function responseBlock(A: Matrix, b: Matrix, solving: Solving): Matrix {
  return transpose(solveSystem(A, transpose(b), solving));
}

/** With one predictor mode, A = G_V ⊗ (XᵀX + λI), and the spectrum of X inverts the second factor. */
export function vectorBlock(
  { values, vectors }: GramSpectrum,
  b: Matrix,
  GV: Matrix,
  lambda: number,
  solving: Solving,
): Matrix {
  const ridged = multiply(
    vectors,
    scaleRows(
      crossProduct(vectors, b),
      values.map((d) => 1 / (d + lambda)),
    ),
  );
  const z = solving.noise?.random.normalMatrix(b.rows, b.cols);
  // (XᵀX + λI)^(−1/2) z. Outside the span of the rows only the prior acts, and at λ = 0 there is none.
  const outside = lambda > 0 ? 1 / Math.sqrt(lambda) : 0;
  const roots = values.map((d) => 1 / Math.sqrt(d + lambda) - outside);
  const extra = z && addScaled(multiply(vectors, scaleRows(crossProduct(vectors, z), roots)), outside, z);
  return transpose(solveSystem(GV, transpose(ridged), solving, extra && transpose(extra)));
}

/** A[(p, r), (p′, r′)] = G_V[r, r′] Σ_i Z[i, p, r] Z[i, p′, r′] + ridge[r, r′] 1(p = p′) */
export interface PredictorSystem {
  readonly Z: Contraction;
  readonly GV: Matrix;
  readonly ridge: Matrix;
  /** length × R */
  readonly b: Matrix;
}

export function predictorBlock({ Z, GV, ridge, b }: PredictorSystem, solving: Solving): Matrix {
  return (
    Z.solve(GV, ridge, b, (W) => perturbed(W, solving)) ??
    asMatrix(b.rows, b.cols, solveSystem(Z.normalMatrix(GV, ridge), asColumn(b.data), solving).data)
  );
}
