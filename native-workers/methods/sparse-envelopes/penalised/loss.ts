// L(G) = log|GᵀMG| + log|GᵀVG| − 2 log|GᵀG|, less (2/n) ℓ(G) for a GLM. G need not be orthonormal.
import { inverseFactor, logDetCholesky, tryCholesky } from '../../../linalg/cholesky.ts';
import { asColumn, diagonal, type Matrix, selectColumns } from '../../../linalg/matrix.ts';
import { crossProduct, multiply, outerProduct } from '../../../linalg/multiply.ts';
import {
  accumulate,
  beginChain,
  flipped,
  place,
  product,
  residentZeros,
  take,
} from '../../../linalg/resident.ts';
import { subBlock } from '../../../linalg/square.ts';
import { dot, sum, vectorOf } from '../../../linalg/vector.ts';
import { fitGlm, type GlmFit } from '../../common/glm-fit.ts';
import type { SparseProblem } from '../problem.ts';

export interface LossAt {
  readonly value: number;
  gradient(): Matrix;
  /** For each row, h_j: about the curvature of L along it. */
  rowScales(): Float64Array;
}

/** null where it is not defined. */
export type Loss = (G: Matrix) => LossAt | null;

/** Under separation the likelihood has no maximum, and further steps only cost time. */
const GLM_STEPS = 25;

/** The loss of a basis whose other rows are zero; they drop out exactly. G has one row for each of `rows`. */
export function lossOn(problem: SparseProblem, rows: readonly number[]): Loss {
  const { family, n } = problem;
  const [M, V] = [subBlock(problem.M, rows), subBlock(problem.V, rows)];
  const X = family && selectColumns(problem.X, rows);
  let start: GlmFit | undefined;

  return (G) => {
    beginChain();
    const g = place(G);
    const [mg, vg] = [product(place(M), g), product(place(V), g)];
    const factors = [take(mg), take(vg), G];
    const inner = [mg, vg, g].map((factor) => take(product(flipped(g), factor)));
    const [rootM, rootV, rootI] = inner.map(tryCholesky);
    if (!rootM || !rootV || !rootI) return null;
    const glm =
      family && X && fitGlm(family, multiply(X, G), problem.data.y.data, { start, maxSteps: GLM_STEPS });
    if (glm?.converged) start = glm;
    let known: Matrix[] | undefined;
    const inverses = (): Matrix[] =>
      (known ??= [rootM, rootV, rootI].map((root) => outerProduct(inverseFactor(root))));
    const ofResponse = glm ? (-2 * (glm.logLik + problem.constant)) / n : 0;

    return {
      value: logDetCholesky(rootM) + logDetCholesky(rootV) - 2 * logDetCholesky(rootI) + ofResponse,
      gradient() {
        const inverted = inverses();
        const score = glm && X && crossProduct(X, asColumn(glm.slopes));
        beginChain();
        const total = residentZeros(G.rows, G.cols);
        [2, 2, -4].forEach((weight, term) =>
          accumulate(total, weight, place(factors[term]), place(inverted[term])),
        );
        if (glm && score) accumulate(total, -2 / n, place(score), flipped(place(asColumn(glm.coefficients))));
        return take(total);
      },
      rowScales() {
        const [inM, inV] = inverses().map((inverse) => sum(diagonal(inverse)));
        const inResponse = glm ? (sum(glm.curvatures) / n) * dot(glm.coefficients, glm.coefficients) : 0;
        return vectorOf(G.rows, (j) => {
          const at = j * (G.rows + 1);
          return (2 / G.cols) * (M.data[at] * (inM + inResponse) + V.data[at] * inV);
        });
      },
    };
  };
}
