// Householder reduction of a symmetric matrix. Its rows lie `ld` ≥ n + 4 apart, padded with zeros, and one more row of
// zeros follows, so that the loops can take rows in pairs and columns in fours.
import { makeReflector, reflectColumns } from './householder';
import { STRIP, updateAndMultiply } from './inner';
import { at, axpy, clear, dot, get, scale, set } from './vector';

const sums = memory.data(8 * 8, 64);

function sumOfFour(lanes: usize): f64 {
  return get(lanes, 0) + get(lanes, 1) + (get(lanes, 2) + get(lanes, 3));
}

/** B ← B − v wᵀ − w vᵀ and then p = B x, in one pass over the upper triangle of the block that begins at `first`. */
function sweep(n: i32, first: i32, a: usize, ld: i32, v: usize, w: usize, x: usize, p: usize): void {
  clear(n - first, at(p, first));
  for (let i = first; i < n; i += 2) {
    const upper = at(a, i * ld + i);
    const lower = at(upper, ld);
    updateAndMultiply(n - i - 2, upper, lower, at(v, i), at(w, i), at(x, i), at(p, i), sums);
    const top = get(upper, 0) - 2 * get(v, i) * get(w, i);
    const corner = get(upper, 1) - get(v, i) * get(w, i + 1) - get(w, i) * get(v, i + 1);
    const bottom = get(lower, 1) - 2 * get(v, i + 1) * get(w, i + 1);
    set(upper, 0, top);
    set(upper, 1, corner);
    set(lower, 1, bottom);
    set(p, i, get(p, i) + top * get(x, i) + corner * get(x, i + 1) + sumOfFour(sums));
    set(p, i + 1, get(p, i + 1) + corner * get(x, i) + bottom * get(x, i + 1) + sumOfFour(at(sums, 4)));
  }
}

/**
 * Qᵀ A Q = tridiagonal(d, e), from the upper triangle. Row k then holds reflector k, from its leading 1 in column k + 1,
 * after a 0 on the diagonal. work: 2 ld.
 */
export function tridiagonalize(n: i32, a: usize, ld: i32, d: usize, e: usize, tau: usize, work: usize): void {
  clear(2 * ld, work);
  // H B H = B − v wᵀ − w vᵀ, with w = τ B v − (τ²/2)(vᵀ B v) v. Each step applies the pair of the step before.
  let v = work;
  let w = work;
  let p = at(work, ld);
  for (let k = 0; k < n; k++) {
    const row = at(a, k * ld);
    axpy(n - k, -get(v, k), at(w, k), at(row, k));
    axpy(n - k, -get(w, k), at(v, k), at(row, k));
    set(d, k, get(row, k));
    set(row, k, 0);
    const size = n - k - 1;
    if (size == 0) return;
    const reflector = at(row, k + 1);
    const strength = makeReflector(size, reflector);
    set(tau, k, strength);
    set(e, k, get(reflector, 0));
    set(reflector, 0, 1);
    sweep(n, k + 1, a, ld, v, w, row, p);
    const next = at(p, k + 1);
    scale(size, strength, next);
    axpy(size, -0.5 * strength * dot(size, next, reflector), reflector, next);
    const spare = w;
    v = row;
    w = p;
    p = spare;
  }
}

/** Fills strips (each n × 16) with the rows of Q, 16 at a time, as their columns. work: 16 n. */
export function formStrips(n: i32, a: usize, ld: i32, tau: usize, strips: usize, work: usize): void {
  clear(n * ((n + STRIP - 1) & -STRIP), strips);
  for (let first = 0; first < n; first += STRIP) {
    const lanes = min(STRIP, n - first);
    clear(n * STRIP, work);
    for (let lane = 0; lane < lanes; lane++) set(work, (first + lane) * STRIP + lane, 1);
    // Reflector k begins at row k + 1, so the later ones leave these columns of the identity alone.
    reflectColumns(n - 1, first + lanes - 1, at(a, 1), ld, tau, at(work, STRIP));
    for (let i = 0; i < n; i++) {
      const entry = at(strips, (i & -STRIP) * n + first * STRIP + (i & (STRIP - 1)));
      for (let lane = 0; lane < lanes; lane++) set(entry, lane * STRIP, get(work, i * STRIP + lane));
    }
  }
}
