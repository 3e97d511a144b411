import { makeReflector, reflect } from './householder';
import { at, axpy, dot, get, normalizeMagnitude, rotate, scale, set, sumLanes } from './vector';

const MAX_SWEEPS = 60;

/** One pass over a row of a symmetric product: adds weight·row to `out` and returns row·v. */
function dotAndAxpy(n: i32, row: usize, v: usize, weight: f64, out: usize): f64 {
  const factor = f64x2.splat(weight);
  let s0 = f64x2.splat(0);
  let s1 = s0;
  for (; n >= 4; n -= 4, row += 32, v += 32, out += 32) {
    const low = v128.load(row);
    const high = v128.load(row, 16);
    s0 = f64x2.relaxed_madd(low, v128.load(v), s0);
    s1 = f64x2.relaxed_madd(high, v128.load(v, 16), s1);
    v128.store(out, f64x2.relaxed_madd(factor, low, v128.load(out)));
    v128.store(out, f64x2.relaxed_madd(factor, high, v128.load(out, 16)), 16);
  }
  let sum = sumLanes(f64x2.add(s0, s1));
  for (let i = 0; i < n; i++) {
    sum += get(row, i) * get(v, i);
    set(out, i, get(out, i) + weight * get(row, i));
  }
  return sum;
}

/** row −= a·x + b·y */
function subtractPair(n: i32, a: f64, x: usize, b: f64, y: usize, row: usize): void {
  const first = f64x2.splat(a);
  const second = f64x2.splat(b);
  for (; n >= 2; n -= 2, x += 16, y += 16, row += 16) {
    const partial = f64x2.relaxed_nmadd(first, v128.load(x), v128.load(row));
    v128.store(row, f64x2.relaxed_nmadd(second, v128.load(y), partial));
  }
  if (n > 0) store<f64>(row, load<f64>(row) - a * load<f64>(x) - b * load<f64>(y));
}

/** Qᵀ A Q = tridiagonal(d, e), from the upper triangle. Row k keeps reflector k to the right of its diagonal. */
function tridiagonalize(n: i32, a: usize, d: usize, e: usize, tau: usize, w: usize): void {
  for (let k = 0; k < n - 1; k++) {
    const size = n - k - 1;
    const v = at(a, k * n + k + 1);
    const strength = makeReflector(size, v);
    set(tau, k, strength);
    set(e, k, get(v, 0));
    if (strength == 0) continue;
    set(v, 0, 1);
    // H B H = B − v wᵀ − w vᵀ, with w = τ B v − (τ²/2)(vᵀ B v) v.
    for (let i = 0; i < size; i++) set(w, i, 0);
    for (let i = 0; i < size; i++) {
      const row = at(a, (k + 1 + i) * (n + 1));
      const beyond = dotAndAxpy(size - i - 1, at(row, 1), at(v, i + 1), get(v, i), at(w, i + 1));
      set(w, i, get(w, i) + get(row, 0) * get(v, i) + beyond);
    }
    scale(size, strength, w);
    axpy(size, -0.5 * strength * dot(size, w, v), v, w);
    for (let i = 0; i < size; i++) {
      subtractPair(size - i, get(v, i), at(w, i), get(w, i), at(v, i), at(a, (k + 1 + i) * (n + 1)));
    }
  }
  for (let k = 0; k < n; k++) set(d, k, get(a, k * (n + 1)));
}

/** Row j of `vectors` becomes Q eⱼ. */
function formBasis(n: i32, a: usize, tau: usize, vectors: usize): void {
  memory.fill(vectors, 0, (n as usize) * n * 8);
  for (let j = 0; j < n; j++) set(vectors, j * (n + 1), 1);
  for (let k = n - 2; k >= 0; k--) {
    for (let j = k + 1; j < n; j++) {
      reflect(n - k - 1, at(a, k * n + k + 1), get(tau, k), at(vectors, j * n + k + 1));
    }
  }
}

/** One implicit QR step with Wilkinson's shift on the unreduced block from `low` to `high`. */
function chaseBulge(n: i32, low: i32, high: i32, d: usize, e: usize, vectors: usize): void {
  const half = (get(d, high - 1) - get(d, high)) / 2;
  const corner = get(e, high - 1) * get(e, high - 1);
  const shift = get(d, high) - corner / (half + copysign(sqrt(half * half + corner), half));
  let x = get(d, low) - shift;
  let bulge = get(e, low);
  for (let k = low; k < high; k++) {
    const length = sqrt(x * x + bulge * bulge);
    const c = length > 0 ? x / length : 1;
    const s = length > 0 ? -bulge / length : 0;
    if (k > low) set(e, k - 1, length);
    const gap = get(d, k) - get(d, k + 1);
    const off = get(e, k);
    const moved = s * (s * gap + 2 * c * off);
    set(d, k, get(d, k) - moved);
    set(d, k + 1, get(d, k + 1) + moved);
    x = c * s * gap + (c * c - s * s) * off;
    set(e, k, x);
    if (k + 1 < high) {
      bulge = -s * get(e, k + 1);
      set(e, k + 1, c * get(e, k + 1));
    }
    rotate(n, c, s, at(vectors, k * n), at(vectors, (k + 1) * n));
  }
}

function isNegligible(k: i32, d: usize, e: usize): bool {
  // The matrix has entries of order 1, so the constant only ends the work on blocks of pure rounding error.
  return abs(get(e, k)) <= f64.EPSILON * (abs(get(d, k)) + abs(get(d, k + 1))) + 1e-20;
}

/** Eigenvalues d (unsorted) and eigenvectors (rows) of the symmetric A, which is destroyed. work: 3n. */
export function symmetricEigen(n: i32, a: usize, d: usize, vectors: usize, work: usize): bool {
  const magnitude = normalizeMagnitude(n * n, a);
  if (!isFinite(magnitude)) return false;
  const e = work;
  const tau = at(work, n);
  tridiagonalize(n, a, d, e, tau, at(work, 2 * n));
  formBasis(n, a, tau, vectors);
  for (let high = n - 1; high > 0; high--) {
    for (let sweep = 0; !isNegligible(high - 1, d, e); sweep++) {
      if (sweep == MAX_SWEEPS) return false;
      let low = high - 1;
      while (low > 0 && !isNegligible(low - 1, d, e)) low--;
      if (low > 0) set(e, low - 1, 0);
      chaseBulge(n, low, high, d, e, vectors);
    }
  }
  scale(n, magnitude, d);
  return true;
}
