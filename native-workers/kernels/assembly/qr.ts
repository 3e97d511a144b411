import { makeReflector, reflect, reflectColumns } from './householder';
import { STRIP } from './inner';
import { at, clear, copy, dot, get, normalizeMagnitude, scale, set, swap } from './vector';

// The m × n matrix is passed transposed, so that each of its columns is contiguous.

function longestFrom(first: i32, n: i32, norms: usize): i32 {
  let best = first;
  for (let j = first + 1; j < n; j++) {
    if (get(norms, j) > get(norms, best)) best = j;
  }
  return best;
}

/**
 * A P = Q R. Leaves R on and above the diagonal and the reflectors below it.
 * tau: min(m, n). order: n, the original position of each column. work: 2n.
 */
export function householderQr(
  m: i32,
  n: i32,
  a: usize,
  tau: usize,
  order: usize,
  work: usize,
  pivot: bool,
): void {
  const magnitude = normalizeMagnitude(m * n, a);
  const norms = work;
  const lastExact = at(work, n);
  for (let j = 0; j < n; j++) {
    set(order, j, j as f64);
    set(norms, j, pivot ? dot(m, at(a, j * m), at(a, j * m)) : 0);
    set(lastExact, j, get(norms, j));
  }
  for (let k = 0; k < min(m, n); k++) {
    const best = longestFrom(k, n, norms);
    if (best != k) {
      swap(m, at(a, k * m), at(a, best * m));
      swap(1, at(order, k), at(order, best));
      set(norms, best, get(norms, k));
      set(lastExact, best, get(lastExact, k));
    }
    const reflector = at(a, k * m + k);
    set(tau, k, makeReflector(m - k, reflector));
    for (let j = k + 1; j < n; j++) {
      const column = at(a, j * m + k);
      reflect(m - k, reflector, get(tau, k), column);
      if (!pivot) continue;
      // Downdating a squared norm cancels; recompute it once most digits are gone.
      let left = get(norms, j) - get(column, 0) * get(column, 0);
      if (left <= 1e-6 * get(lastExact, j)) {
        left = dot(m - k - 1, at(column, 1), at(column, 1));
        set(lastExact, j, left);
      }
      set(norms, j, left);
    }
  }
  for (let j = 0; j < n; j++) scale(min(j + 1, m), magnitude, at(a, j * m));
}

/** Fewer columns than this are reflected one by one. */
const FEW_COLUMNS = 4;

/** B (m × count) ← Q B, for the factors of `householderQr`, which are destroyed. work: 16 m. */
export function applyReflectors(
  m: i32,
  steps: i32,
  a: usize,
  tau: usize,
  count: i32,
  b: usize,
  work: usize,
): void {
  for (let k = 0; k < steps; k++) {
    clear(k, at(a, k * m));
    set(a, k * m + k, 1);
  }
  let first = 0;
  for (; count - first >= FEW_COLUMNS; first += STRIP) {
    const lanes = min(STRIP, count - first);
    if (lanes < STRIP) clear(m * STRIP, work);
    for (let i = 0; i < m; i++) copy(lanes, at(b, i * count + first), at(work, i * STRIP));
    reflectColumns(m, steps, a, m, tau, work);
    for (let i = 0; i < m; i++) copy(lanes, at(work, i * STRIP), at(b, i * count + first));
  }
  for (; first < count; first++) {
    for (let i = 0; i < m; i++) set(work, i, get(b, i * count + first));
    for (let k = steps - 1; k >= 0; k--) reflect(m - k, at(a, k * m + k), get(tau, k), at(work, k));
    for (let i = 0; i < m; i++) set(b, i * count + first, get(work, i));
  }
}
