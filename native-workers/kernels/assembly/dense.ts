// Products of contiguous matrices, for kernels that chain many. The result is m × n, and k is summed over.
import { gemm, product } from './gemm';
import { solveLower } from './triangular';
import { at, clear, set } from './vector';

/** C = A B */
export function multiply(m: i32, n: i32, k: i32, a: usize, b: usize, c: usize): void {
  product(m, n, k, a, k, 1, b, n, 1, c, n, false);
}

/** C = Aᵀ B */
export function crossProduct(m: i32, n: i32, k: i32, a: usize, b: usize, c: usize): void {
  product(m, n, k, a, 1, m, b, n, 1, c, n, false);
}

/** C += alpha A B */
export function accumulate(m: i32, n: i32, k: i32, alpha: f64, a: usize, b: usize, c: usize): void {
  gemm(m, n, k, alpha, a, k, 1, b, n, 1, c, n, false);
}

/** out = L⁻¹, for a lower triangular L (n × n). */
export function invertLower(n: i32, l: usize, out: usize): void {
  clear(n * n, out);
  for (let i = 0; i < n; i++) set(at(out, i * n), i, 1);
  solveLower(n, n, l, n, 1, out);
}
