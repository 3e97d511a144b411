import type { Matrix } from './matrix.ts';
import { outerProduct } from './multiply.ts';
import { svd } from './svd.ts';

/** The nearest matrix with orthonormal columns. */
export function polarFactor(A: Matrix): Matrix {
  const { left, right } = svd(A);
  return outerProduct(left, right);
}
