import { reflectStrip, STRIP } from './inner';
import { at, axpy, clear, dot, get, scale, set } from './vector';

/**
 * Finds H = I − τ v vᵀ, v = (1, tail), with H x = (β, 0, …, 0). Overwrites x with (β, tail) and returns τ.
 * Callers normalise their matrix first, so a tail this short is far below rounding error.
 */
export function makeReflector(n: i32, x: usize): f64 {
  const tail = dot(n - 1, at(x, 1), at(x, 1));
  if (tail < 1e-290) return 0;
  const head = get(x, 0);
  const beta = -copysign(sqrt(head * head + tail), head);
  scale(n - 1, 1 / (head - beta), at(x, 1));
  set(x, 0, beta);
  return (beta - head) / beta;
}

/** y ← H y, for a reflector stored by `makeReflector`. */
export function reflect(n: i32, reflector: usize, tau: f64, y: usize): void {
  const weight = tau * (get(y, 0) + dot(n - 1, at(reflector, 1), at(y, 1)));
  set(y, 0, get(y, 0) - weight);
  axpy(n - 1, -weight, at(reflector, 1), at(y, 1));
}

const pending = memory.data(STRIP * 8, 64);

/** S (m × 16) ← H₀ H₁ … S, for `steps` reflectors that lie `ld` apart and are written out with their leading 0s and 1. */
export function reflectColumns(m: i32, steps: i32, a: usize, ld: i32, tau: usize, strip: usize): void {
  if (steps == 0) return;
  clear(STRIP, pending);
  // Pass k finishes reflector k + 1 and begins reflector k.
  for (let k = steps - 1; k >= 0; k--) {
    const next = at(a, k * ld + k);
    reflectStrip(
      m - k,
      k + 1 < steps ? at(next, ld) : next,
      next,
      get(tau, k),
      pending,
      at(strip, k * STRIP),
    );
  }
  reflectStrip(m, a, a, 0, pending, strip);
}
