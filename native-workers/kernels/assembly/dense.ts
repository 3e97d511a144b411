// Products of contiguous matrices, for kernels that chain many. The result is m × n, and k is summed over.
import { gemm, product } from './gemm';
import { solveLower } from './triangular';
import { at, axpy, clear, get, set } from './vector';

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

/** out = Aᵀ x for A (m × n), which passes over the rows whose weight is 0. */
export function combineRows(m: i32, n: i32, a: usize, x: usize, out: usize): void {
  clear(n, out);
  let waiting = -1;
  for (let i = 0; i < m; i++) {
    if (get(x, i) == 0) continue;
    if (waiting < 0) {
      waiting = i;
      continue;
    }
    addPair(n, get(x, waiting), at(a, waiting * n), get(x, i), at(a, i * n), out);
    waiting = -1;
  }
  if (waiting >= 0) axpy(n, get(x, waiting), at(a, waiting * n), out);
}

/** out += a x + b y */
function addPair(n: i32, a: f64, x: usize, b: f64, y: usize, out: usize): void {
  const first = f64x2.splat(a);
  const second = f64x2.splat(b);
  for (; n >= 2; n -= 2, x += 16, y += 16, out += 16) {
    const partial = f64x2.relaxed_madd(first, v128.load(x), v128.load(out));
    v128.store(out, f64x2.relaxed_madd(second, v128.load(y), partial));
  }
  if (n > 0) store<f64>(out, load<f64>(out) + a * load<f64>(x) + b * load<f64>(y));
}
