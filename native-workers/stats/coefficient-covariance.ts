import { rowDots } from '../linalg/elementwise.ts';
import { asMatrix, column, fromRows, type Matrix, transpose } from '../linalg/matrix.ts';
import { crossProduct, multiply, outerProduct } from '../linalg/multiply.ts';

/**
 * The covariance of a p × r estimate as a sum of Kronecker products, each kept as two factors:
 * cov(β_ak, β_bl) = Σ (left leftᵀ)_ab (right rightᵀ)_kl, with `left` of p rows and `right` of r rows.
 * The pr × pr matrix is formed only for the few combinations that a test asks about.
 */
export interface CoefficientCovariance {
  readonly rows: number;
  readonly cols: number;
  readonly terms: readonly { readonly left: Matrix; readonly right: Matrix }[];
  /** A part that is no Kronecker product: β varies by left Z rightᵀ, where Z, row by row, has covariance root rootᵀ. */
  readonly coupled?: { readonly left: Matrix; readonly right: Matrix; readonly root: Matrix };
}

/** The change in β along each independent source of the coupled part. */
function* coupledEffects({ coupled }: CoefficientCovariance): Generator<Float64Array> {
  if (!coupled) return;
  const { left, right, root } = coupled;
  for (let source = 0; source < root.cols; source++) {
    const Z = asMatrix(left.cols, right.cols, column(root, source));
    yield (Z.rows <= Z.cols ? multiply(left, outerProduct(Z, right)) : outerProduct(multiply(left, Z), right))
      .data;
  }
}

/** The covariance of L β R; an absent L or R is the identity. */
export function transformCovariance(
  { rows, cols, terms, coupled }: CoefficientCovariance,
  L?: Matrix,
  R?: Matrix,
): CoefficientCovariance {
  const transform = ({ left, right }: { left: Matrix; right: Matrix }) => ({
    left: L ? multiply(L, left) : left,
    right: R ? crossProduct(R, right) : right,
  });
  return {
    rows: L?.rows ?? rows,
    cols: R?.cols ?? cols,
    terms: terms.map(transform),
    coupled: coupled && { ...coupled, ...transform(coupled) },
  };
}

/** The variance of each entry of β, or of L β. */
export function entryVariances(covariance: CoefficientCovariance, L?: Matrix): Matrix {
  const { rows, cols, terms } = covariance;
  const lengths = (factor: Matrix): Float64Array => rowDots(factor, factor);
  const lefts = terms.map(({ left }) => lengths(L ? multiply(L, left) : left));
  const rights = terms.map(({ right }) => lengths(right));
  const variances = multiply(transpose(fromRows(lefts, L?.rows ?? rows)), fromRows(rights, cols));
  for (const effect of coupledEffects(transformCovariance({ ...covariance, terms: [] }, L))) {
    for (let i = 0, end = effect.length; i < end; i++) variances.data[i] += effect[i] ** 2;
  }
  return variances;
}

/** The full matrix, for the entries in row-major order. */
export function denseCovariance(covariance: CoefficientCovariance): Matrix {
  const { rows, cols, terms } = covariance;
  const size = rows * cols;
  const dense = crossProduct(fromRows([...coupledEffects(covariance)], size));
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
