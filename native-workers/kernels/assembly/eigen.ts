import { rotateStrip, STRIP } from './inner';
import { formStrips, tridiagonalize } from './tridiagonal';
import { at, clear, copy, get, normalizeMagnitude, set } from './vector';

const MAX_SWEEPS = 60;
/** Rotations are logged for this many full sweeps, then applied to one strip of the vectors at a time, in cache. */
const LOGGED_SWEEPS = 16;

/** One implicit QR step with Wilkinson's shift on the unreduced block from `low` to `high`. `turns` gets each (c, s). */
function chaseBulge(low: i32, high: i32, d: usize, e: usize, turns: usize): void {
  const half = (get(d, high - 1) - get(d, high)) / 2;
  const corner = get(e, high - 1) * get(e, high - 1);
  const shift = get(d, high) - corner / (half + copysign(sqrt(half * half + corner), half));
  let diagonal = get(d, low);
  let off = get(e, low);
  let x = diagonal - shift;
  let bulge = off;
  for (let k = low; k < high; k++, turns += 16) {
    const squared = x * x + bulge * bulge;
    if (squared < 1e-290) {
      x = 1;
      bulge = 0;
    }
    // The recurrence needs only c², s² and c s, so it waits for one division and not for the root.
    const inverse = squared < 1e-290 ? 1 : 1 / squared;
    const length = sqrt(squared);
    const shrink = squared < 1e-290 ? 1 : length * inverse;
    const c = x * shrink;
    const s = -bulge * shrink;
    if (k > low) set(e, k - 1, length);
    store<f64>(turns, c);
    store<f64>(turns, s, 8);
    const gap = diagonal - get(d, k + 1);
    const moved = bulge * (bulge * gap - 2 * x * off) * inverse;
    set(d, k, diagonal - moved);
    diagonal = get(d, k + 1) + moved;
    x = ((x * x - bulge * bulge) * off - x * bulge * gap) * inverse;
    const beyond = k + 1 < high ? get(e, k + 1) : 0;
    bulge = -s * beyond;
    off = c * beyond;
  }
  set(e, high - 1, x);
  set(d, high, diagonal);
}

function isNegligible(k: i32, d: usize, e: usize): bool {
  // The matrix has entries of order 1, so the constant only ends the work on blocks of pure rounding error.
  return abs(get(e, k)) <= f64.EPSILON * (abs(get(d, k)) + abs(get(d, k + 1))) + 1e-20;
}

/** The log holds, for each sweep, its first row and its number of rotations, and then the rotations. */
function replay(n: i32, log: usize, end: usize, strips: usize): void {
  for (let first = 0; first < n; first += STRIP) {
    for (let sweep = log; sweep < end;) {
      const count = get(sweep, 1) as i32;
      rotateStrip(count, at(sweep, 2), at(strips, first * n + (get(sweep, 0) as i32) * STRIP));
      sweep = at(sweep, 2 + 2 * count);
    }
  }
}

/** Turns d into the eigenvalues of tridiagonal(d, e), and rotates the strips alike. log: 2 n LOGGED_SWEEPS. */
function diagonalize(n: i32, d: usize, e: usize, strips: usize, log: usize): bool {
  let end = log;
  for (let high = n - 1; high > 0; high--) {
    for (let sweep = 0; !isNegligible(high - 1, d, e); sweep++) {
      if (sweep == MAX_SWEEPS) return false;
      let low = high - 1;
      while (low > 0 && !isNegligible(low - 1, d, e)) low--;
      if (low > 0) set(e, low - 1, 0);
      if (end > at(log, 2 * n * (LOGGED_SWEEPS - 1))) {
        replay(n, log, end, strips);
        end = log;
      }
      set(end, 0, low as f64);
      set(end, 1, (high - low) as f64);
      chaseBulge(low, high, d, e, at(end, 2));
      end = at(end, 2 + 2 * (high - low));
    }
  }
  replay(n, log, end, strips);
  return true;
}

/** The positions of d from its largest value to its smallest, ties in their order. */
function sortPositions(n: i32, d: usize, order: usize): void {
  for (let i = 0; i < n; i++) {
    let place = i;
    for (; place > 0 && get(d, get(order, place - 1) as i32) < get(d, i); place--) {
      set(order, place, get(order, place - 1));
    }
    set(order, place, i as f64);
  }
}

/** How many numbers of work space `symmetricEigen` needs. */
export function eigenSpace(n: i32): i32 {
  return (n + 6) * (n + 4) + n * (n + STRIP + 2 * LOGGED_SWEEPS) + 8;
}

/** The eigenvalues of the symmetric A (upper triangle read), largest first. Its columns become the eigenvectors. */
export function symmetricEigen(n: i32, a: usize, values: usize, work: usize): bool {
  const ld = n + 4;
  const d = work;
  const e = at(work, ld);
  const tau = at(work, 2 * ld);
  const padded = at(work, 5 * ld);
  const strips = (at(padded, (n + 1) * ld) + 63) & -64;
  clear((n + 1) * ld, padded);
  for (let i = 0; i < n; i++) copy(n - i, at(a, i * n + i), at(padded, i * ld + i));
  const magnitude = normalizeMagnitude(n * ld, padded);
  if (!isFinite(magnitude)) return false;
  tridiagonalize(n, padded, ld, d, e, tau, at(work, 3 * ld));
  const log = at(strips, n * (n + STRIP));
  formStrips(n, padded, ld, tau, strips, log);
  if (!diagonalize(n, d, e, strips, log)) return false;

  const order = e;
  sortPositions(n, d, order);
  for (let j = 0; j < n; j++) set(values, j, magnitude * get(d, get(order, j) as i32));
  for (let first = 0; first < n; first += STRIP) {
    const lanes = min(STRIP, n - first);
    for (let j = 0; j < n; j++) {
      const vector = at(strips, first * n + (get(order, j) as i32) * STRIP);
      for (let lane = 0; lane < lanes; lane++) set(a, (first + lane) * n + j, get(vector, lane));
    }
  }
  return true;
}
