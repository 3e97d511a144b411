// What the tensor normal likelihood needs of the data. The residuals at coefficients A are the least-squares residuals,
// which never change, plus (Â − A) f, which has the second moment of rank(F) further arrays.
import { scale, subtract } from '../../../linalg/elementwise.ts';
import { about, combinationsOf } from '../../../linalg/implicit-rows.ts';
import { joinRows, withConstant } from '../../../linalg/matrices.ts';
import { asRow, type Matrix, transpose } from '../../../linalg/matrix.ts';
import { covariance } from '../../../linalg/moments.ts';
import { crossProduct, multiply } from '../../../linalg/multiply.ts';
import { asRows, asStack, multiplyModes, type Tensor } from '../../../linalg/tensor.ts';
import { addScaledInPlace } from '../../../linalg/vector.ts';
import { residualErrors, whitenedCrossProduct } from '../../../stats/separable.ts';
import { whitener } from '../../../stats/whitening.ts';
import { pairModes } from '../algebra.ts';
import type { Functions } from '../frame/functions.ts';
import type { ArrayProblem } from '../frame/problem.ts';

export interface NormalMoments {
  readonly n: number;
  /** The lengths of the modes of x and of F. */
  readonly p: readonly number[];
  readonly q: readonly number[];
  /** The rank of the centred F. */
  readonly rank: number;
  /** The covariances of x with f, and of f, after `pairModes`. */
  readonly cross: Tensor;
  readonly ofF: Tensor;
  /** The mean over the fibres of R₍mode₎R₍mode₎ᵀ, the residuals at ⊗ α_k being whitened by `roots` in the other modes. */
  scatter(alphas: readonly Matrix[], mode: number, roots: readonly (Matrix | null)[]): Matrix;
}

export function normalMoments(
  { X, rows, center, shape: p }: Pick<ArrayProblem, 'X' | 'rows' | 'center' | 'shape'>,
  { matrix: F, shape: q }: Pick<Functions, 'matrix' | 'shape'>,
): NormalMoments {
  const n = F.rows;
  const Sf = covariance(F);
  const W = whitener(Sf);
  const U = multiply(F, W);
  // rank × p and rank × q: the covariances of the whitened functions U with x and with f.
  const fitted = combinationsOf(about({ X, rows }, center), scale(transpose(U), 1 / n));
  const root = crossProduct(W, Sf);
  const less = { weights: withConstant(U), arrays: joinRows(asRow(center), fitted) };
  const residuals = residualErrors({ X, rows, less }, p);
  const unweighted: Matrix[] = [];

  return {
    n,
    p,
    q,
    rank: W.cols,
    cross: pairModes(crossProduct(fitted, root), p, q),
    ofF: pairModes(Sf, q, q),
    scatter(alphas, mode, roots) {
      const fixed = roots.some(Boolean)
        ? residuals.scatter(mode, roots)
        : (unweighted[mode] ??= residuals.scatter(mode, roots));
      const gaps = asStack(subtract(fitted, asRows(multiplyModes(asStack(root, q), alphas))), p);
      const total = whitenedCrossProduct(gaps, mode, roots, p[mode] / X.cols);
      addScaledInPlace(total.data, 1, fixed.data);
      return total;
    },
  };
}
