// The two halves of a step of SIMPLS. `deflated` (p × r) is XᵀY less its part in the span of the first k rows of `loadings`,
// which are orthonormal.
import { combineRows, crossProduct, multiply } from './dense';
import { symmetricEigen } from './eigen';
import { gemm, product } from './gemm';
import { at, axpy, clear, copy, dot, get, scale, set } from './vector';

/** out = A x for A (m × n) */
function timesVector(m: i32, n: i32, a: usize, x: usize, out: usize): void {
  for (let i = 0; i < m; i++) set(out, i, dot(n, at(a, i * n), x));
}

/** work: p + k. */
function withoutSpan(p: i32, k: i32, loadings: usize, z: usize, work: usize): void {
  timesVector(k, p, loadings, z, at(work, p));
  combineRows(k, p, loadings, at(work, p), work);
  axpy(p, -1, work, z);
}

/**
 * w = the leading left singular vector of `deflated`, not normalised, from the smaller of its two cross-products.
 * work: p + k + s² + 2 s + eigenSpace(s), for s = min(p, r). Returns 0 if the eigenvalues did not converge.
 */
export function simplsWeights(
  p: i32,
  r: i32,
  k: i32,
  deflated: usize,
  loadings: usize,
  w: usize,
  work: usize,
): bool {
  const s = min(p, r);
  const leading = at(work, s * s);
  if (r == 1) copy(p, deflated, w);
  else {
    if (p < r) product(p, p, r, deflated, r, 1, deflated, 1, r, work, p, true);
    else product(r, r, p, deflated, 1, r, deflated, r, 1, work, r, true);
    if (!symmetricEigen(s, work, leading, at(leading, s))) return false;
    for (let i = 0; i < s; i++) set(leading, i, get(work, i * s));
    if (p < r) copy(p, leading, w);
    else multiply(p, 1, r, deflated, leading, w);
  }
  // Rounding leaves traces of the earlier loadings, which grow as the rest shrinks.
  withoutSpan(p, k, loadings, w, work);
  return true;
}

/**
 * Row k of `loadings` holds XᵀX w. Scales w to a score of length 1, makes that row orthonormal to the others, and
 * deflates. Returns 0, changing nothing, if the score is 0. work: p + k + r.
 */
export function simplsDeflate(
  p: i32,
  r: i32,
  k: i32,
  deflated: usize,
  loadings: usize,
  w: usize,
  work: usize,
): bool {
  const loading = at(loadings, k * p);
  const squaredScore = dot(p, w, loading);
  if (!(squaredScore > 0)) return false;
  scale(p, 1 / sqrt(squaredScore), w);
  for (let pass = 0; pass < 2; pass++) withoutSpan(p, k, loadings, loading, work);
  scale(p, 1 / sqrt(dot(p, loading, loading)), loading);
  crossProduct(1, r, p, loading, deflated, work);
  gemm(p, r, 1, -1, loading, 1, 1, work, r, 1, deflated, r, false);
  return true;
}

/** out = XᵀX w, which is `square` (p × p), or diag(`diagonal`) + sign · FᵀF for F (m × p). An absent part is 0. */
// prettier-ignore
function timesGram(
  p: i32, square: usize, diagonal: usize, m: i32, f: usize, sign: f64, w: usize, out: usize,
): void {
  if (square) return timesVector(p, p, square, w, out);
  clear(p, out);
  // Each row is used twice while it is in cache.
  for (let i = 0; i < m; i++) axpy(p, sign * dot(p, at(f, i * p), w), at(f, i * p), out);
  for (let j = 0; j < p && diagonal; j++) set(out, j, get(out, j) + get(diagonal, j) * get(w, j));
}

/**
 * Up to `count` directions as the rows of `out`, until `deflated` has shrunk to the share `vanished`. Returns their
 * number, or −1 if eigenvalues did not converge. `loadings` has the size of `out`, and `work` suits both halves.
 */
// prettier-ignore
export function simplsDirections(
  p: i32, r: i32, count: i32, vanished: f64, deflated: usize, square: usize, diagonal: usize, m: i32, f: usize, sign: f64,
  out: usize, loadings: usize, work: usize,
): i32 {
  const least = vanished * sqrt(dot(p * r, deflated, deflated));
  let k = 0;
  for (; k < count && sqrt(dot(p * r, deflated, deflated)) > least; k++) {
    const w = at(out, k * p);
    if (!simplsWeights(p, r, k, deflated, loadings, w, work)) return -1;
    timesGram(p, square, diagonal, m, f, sign, w, at(loadings, k * p));
    if (!simplsDeflate(p, r, k, deflated, loadings, w, work)) break;
  }
  return k;
}

/** z ← sign(z_j)(|z_j| − eta · max|z|)₊, scaled to length 1. */
function softThreshold(p: i32, eta: f64, z: usize): void {
  let largest = 0.0;
  for (let j = 0; j < p; j++) if (abs(get(z, j)) > largest) largest = abs(get(z, j));
  const cut = eta * largest;
  for (let j = 0; j < p; j++) {
    set(z, j, select(get(z, j) - copysign(cut, get(z, j)), 0, abs(get(z, j)) > cut));
  }
  const length = sqrt(dot(p, z, z));
  if (length > 0) scale(p, 1 / length, z);
}

/**
 * Sparse PLS: the fixed point of c ← soft(Z ZᵀZ Zᵀc) from c = (1, …, 1), for Z (p × r); for one response, soft(Z).
 * work: (p + s)(s + 1), for s = min(p, r).
 */
export function sparseDirection(p: i32, r: i32, eta: f64, z: usize, c: usize, work: usize): void {
  if (r == 1) {
    copy(p, z, c);
    return softThreshold(p, eta, c);
  }
  const s = min(p, r);
  const next = work;
  const through = at(next, p);
  const square = at(through, p * s);
  const along = at(square, s * s);
  // `through` is (Z ZᵀZ)ᵀ, or the whole of Z ZᵀZ Zᵀ where that is smaller.
  if (r > p) product(p, p, r, z, r, 1, z, 1, r, square, p, true);
  else product(r, r, p, z, 1, r, z, r, 1, square, r, true);
  if (r > p) multiply(p, p, p, square, square, through);
  else product(r, p, r, square, r, 1, z, 1, r, through, p, false);
  for (let j = 0; j < p; j++) set(c, j, 1 / sqrt(p as f64));
  for (let round = 0, change = Infinity; round < 500 && change > 1e-8; round++) {
    if (r <= p) combineRows(p, r, z, c, along);
    combineRows(s, p, through, r > p ? c : along, next);
    softThreshold(p, eta, next);
    change = 0;
    for (let j = 0; j < p; j++) {
      if (abs(get(next, j) - get(c, j)) > change) change = abs(get(next, j) - get(c, j));
    }
    copy(p, next, c);
  }
}
