import { at, dot, get, normalizeMagnitude, rotate, scale, set } from './vector';

const MAX_SWEEPS = 60;
const VANISHING = 1e-200;

/**
 * One-sided Jacobi: rotates pairs of rows of the n × n matrix R until all are orthogonal, applying the same rotations
 * to the rows of `companion`. The rows are then scaled to length 1 (or set to 0), their lengths going to `norms`.
 */
export function orthogonalizeRows(n: i32, r: usize, companion: usize, norms: usize): bool {
  const magnitude = normalizeMagnitude(n * n, r);
  if (!isFinite(magnitude)) return false;
  const tolerance = 2 * f64.EPSILON * sqrt(n as f64);
  let rotated = true;
  for (let sweep = 0; rotated; sweep++) {
    if (sweep == MAX_SWEEPS) return false;
    rotated = false;
    for (let i = 0; i < n; i++) set(norms, i, dot(n, at(r, i * n), at(r, i * n)));
    for (let i = 0; i < n - 1; i++) {
      for (let j = i + 1; j < n; j++) {
        const first = get(norms, i);
        const second = get(norms, j);
        if (first < VANISHING || second < VANISHING) continue;
        const overlap = dot(n, at(r, i * n), at(r, j * n));
        if (abs(overlap) <= tolerance * sqrt(first) * sqrt(second)) continue;
        const cotangent = (second - first) / (2 * overlap);
        const t = copysign<f64>(1, cotangent) / (abs(cotangent) + sqrt(1 + cotangent * cotangent));
        const c = 1 / sqrt(1 + t * t);
        rotate(n, c, c * t, at(r, i * n), at(r, j * n));
        rotate(n, c, c * t, at(companion, i * n), at(companion, j * n));
        set(norms, i, first - t * overlap);
        set(norms, j, second + t * overlap);
        rotated = true;
      }
    }
  }
  for (let i = 0; i < n; i++) {
    const length = get(norms, i) < VANISHING ? 0 : sqrt(get(norms, i));
    scale(n, length > 0 ? 1 / length : 0, at(r, i * n));
    set(norms, i, length * magnitude);
  }
  return true;
}
