import { rowDots } from '../../linalg/elementwise.ts';
import { fromRows, type Matrix, transpose, zeros } from '../../linalg/matrix.ts';
import { crossProduct, multiply, outerProduct } from '../../linalg/multiply.ts';

/**
 * The covariance of a p × r estimate as a sum of Kronecker products, each kept as two factors:
 * cov(β_ak, β_bl) = Σ (left leftᵀ)_ab (right rightᵀ)_kl, with `left` of p rows and `right` of r rows.
 * The pr × pr matrix is formed only for the few combinations that a test asks about.
 */
export interface CoefficientCovariance {
  readonly rows: number;
  readonly cols: number;
  readonly terms: readonly { readonly left: Matrix; readonly right: Matrix }[];
}

/** The covariance of L β R; an absent L or R is the identity. */
export function transformCovariance(
  { rows, cols, terms }: CoefficientCovariance,
  L?: Matrix,
  R?: Matrix,
): CoefficientCovariance {
  return {
    rows: L?.rows ?? rows,
    cols: R?.cols ?? cols,
    terms: terms.map(({ left, right }) => ({
      left: L ? multiply(L, left) : left,
      right: R ? crossProduct(R, right) : right,
    })),
  };
}

/** The variance of each entry of β, or of L β. */
export function entryVariances({ rows, cols, terms }: CoefficientCovariance, L?: Matrix): Matrix {
  const lengths = (factor: Matrix): Float64Array => rowDots(factor, factor);
  const lefts = terms.map(({ left }) => lengths(L ? multiply(L, left) : left));
  const rights = terms.map(({ right }) => lengths(right));
  return multiply(transpose(fromRows(lefts, L?.rows ?? rows)), fromRows(rights, cols));
}

/** The full matrix, for the entries in row-major order. */
export function denseCovariance({ rows, cols, terms }: CoefficientCovariance): Matrix {
  const size = rows * cols;
  const dense = zeros(size, size);
  for (const term of terms) {
    const left = outerProduct(term.left).data;
    const right = outerProduct(term.right).data;
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) {
        const between = left[Math.floor(i / cols) * rows + Math.floor(j / cols)];
        dense.data[i * size + j] += between * right[(i % cols) * cols + (j % cols)];
      }
    }
  }
  return dense;
}
