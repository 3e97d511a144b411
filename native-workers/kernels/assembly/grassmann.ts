// G is an orthonormal m × u basis.
import { cholesky } from './cholesky';
import { accumulate, crossProduct, invertLower } from './dense';
import { product } from './gemm';
import { at, axpy } from './vector';

/** Z (m × k) ← (I − G Gᵀ) Z. work: u k. */
export function projectOut(m: i32, u: i32, k: i32, g: usize, z: usize, work: usize): void {
  crossProduct(u, k, m, g, z, work);
  accumulate(m, k, u, -1, g, work, z);
}

/**
 * G ← (G + Z) L⁻ᵀ, an orthonormal basis of G + Z, where L Lᵀ is its cross-product. For a tangent Z that has a condition
 * number of at most 1 + ‖Z‖², which multiplies the rounding error. Overwrites Z. work: 2u².
 */
export function retract(m: i32, u: i32, g: usize, z: usize, work: usize): bool {
  const inverse = at(work, u * u);
  axpy(m * u, 1, g, z);
  crossProduct(u, u, m, z, z, work);
  if (cholesky(u, work) >= 0) return false;
  invertLower(u, work, inverse);
  product(m, u, u, z, u, 1, inverse, 1, u, g, u, false);
  return true;
}
