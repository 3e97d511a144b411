import { cholesky, tryCholesky } from '../../../linalg/cholesky.ts';
import { addScaled, scale } from '../../../linalg/elementwise.ts';
import { about } from '../../../linalg/implicit-rows.ts';
import type { Matrix } from '../../../linalg/matrix.ts';
import { asStack } from '../../../linalg/tensor.ts';
import { range } from '../../../linalg/vector.ts';
import { whitenedCrossProduct } from '../../../stats/separable.ts';
import type { ArrayProblem } from '../frame/problem.ts';
import { fromSigma, type Precision } from './precision.ts';

/** The covariances of all rows, less what the rows outside the fold added to them: nearly those of the fold. */
export function withoutOtherRows(
  { X, rows, center, shape }: ArrayProblem,
  sigmas: readonly Matrix[],
): Precision[] {
  const own = new Set(rows);
  const others = about({ X, rows: range(0, X.rows).filter((i) => !own.has(i)) }, center);
  const roots = sigmas.map(cholesky);
  return sigmas.map((Sigma, k) => {
    const share = whitenedCrossProduct(asStack(X, shape), k, roots, shape[k] / X.data.length, others);
    // Their scatter includes their mean, so with a strong signal too much may go.
    const rest = scale(addScaled(Sigma, -own.size / X.rows, share), X.rows / own.size);
    return fromSigma(tryCholesky(addScaled(rest, -0.5, Sigma)) ? rest : Sigma);
  });
}
