// The group lasso of optim/kronecker-lasso.ts, whose names these are. A, T and WA are groups × width.
import { at, axpy, get, set } from './vector';

/** The t > 0 at which Σ b² / (w g t + h)² = 1. Newton's method on its inverse root, which is concave, from t. */
function groupNorm(width: i32, b: usize, g: usize, w: f64, h: f64, t: f64): f64 {
  for (let step = 0; step < 100; step++) {
    let total = 0.0;
    let slope = 0.0;
    for (let i = 0; i < width; i++) {
      const inverse = 1 / (w * get(g, i) * t + h);
      const term = get(b, i) * inverse * (get(b, i) * inverse);
      total += term;
      slope += term * inverse * get(g, i);
    }
    const root = sqrt(total);
    t = max(t + (total * (root - 1)) / (w * slope), 0);
    if (abs(root - 1) < 1e-7) break;
  }
  return t;
}

/**
 * Updates each group whose entry of `over` is not 0, with its entry of `norms` and those groups' rows of WA.
 * Returns the largest gain. work: width.
 */
// prettier-ignore
export function sweepGroups(
  groups: i32, width: i32, a: usize, t: usize, w: usize, g: usize, penalties: usize, norms: usize, wa: usize, over: usize, work: usize,
): f64 {
  let largest = 0.0;
  for (let j = 0; j < groups; j++) {
    if (get(over, j) == 0) continue;
    const own = get(w, j * (groups + 1));
    const half = get(penalties, j) / 2;
    const row = at(a, j * width);
    let squares = 0.0;
    for (let i = 0; i < width; i++) {
      const pull = get(t, j * width + i) - get(g, i) * (get(wa, j * width + i) - own * get(row, i));
      set(work, i, pull);
      squares += pull * pull;
    }
    const zero = squares <= half * half * (1 + 1e-12);
    if (zero && get(norms, j) == 0) continue;
    const length = zero ? 0 : half == 0 ? 1 : groupNorm(width, work, g, own, half, get(norms, j));
    set(norms, j, length);
    let size = 0.0;
    for (let i = 0; i < width; i++) {
      const next = zero || get(g, i) == 0 ? 0 : (get(work, i) * length) / (own * get(g, i) * length + half);
      const change = next - get(row, i);
      set(work, i, change);
      set(row, i, next);
      size += get(g, i) * change * change;
    }
    for (let l = 0; l < groups; l++) {
      if (get(over, l) != 0) axpy(width, get(w, j * groups + l), work, at(wa, l * width));
    }
    largest = max(largest, own * size);
  }
  return largest;
}
