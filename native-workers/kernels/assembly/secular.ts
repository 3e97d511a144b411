// The eigenpairs of diag(d) − z zᵀ, for a descending d, from the roots of Σ z_i² / (d_i − λ) = 1.
import { at, dot, get, scale, set } from './vector';

let slope = 0.0;

/** The sum over i ≠ pole at λ = d[pole] + offset. Leaves its derivative in `slope`, and the ratios z_i / (d_i − λ) in `out`. */
function secularSum(n: i32, d: usize, z: usize, pole: i32, offset: f64, out: usize): f64 {
  const origin = v128.load64_splat(at(d, pole));
  const shift = f64x2.splat(offset);
  for (let i = 0; i < n; i += 2) {
    v128.store(
      at(out, i),
      f64x2.div(v128.load(at(z, i)), f64x2.sub(f64x2.sub(v128.load(at(d, i)), origin), shift)),
    );
  }
  set(out, pole, 0);
  slope = dot(n, out, out);
  return dot(n, z, out);
}

/** Returns the eigenvalue between d[k + 1] and d[k], and leaves its vector in `out`, which needs room for one more number. */
export function secularPair(n: i32, d: usize, z: usize, k: i32, out: usize): f64 {
  const halfGap = (get(d, k) - get(d, k + 1)) / 2;
  const atMiddle = secularSum(n, d, z, k, -halfGap, out) + (get(z, k) * get(z, k)) / halfGap;
  // The root is found as an offset from the nearer of the two.
  const pole = atMiddle < 1 ? k : k + 1;
  // Times the offset t, the equation is h(t) = t (1 − rest(t)) + z_pole² = 0, which is smooth and positive at 0.
  let positive = 0.0;
  let negative = pole == k ? -halfGap : halfGap;
  let offset = 0.0;
  for (let step = 0; ; step++) {
    const rest = secularSum(n, d, z, pole, offset, out);
    const value = offset * (1 - rest) + get(z, pole) * get(z, pole);
    if (value > 0) positive = offset;
    else negative = offset;
    const newton = offset - value / (1 - rest - offset * slope);
    if (abs(newton - offset) <= 1e-14 * abs(offset) || step == 200) break;
    offset = (newton - positive) * (newton - negative) < 0 ? newton : (positive + negative) / 2;
  }
  set(out, pole, -get(z, pole) / offset);
  scale(n, 1 / sqrt(dot(n, out, out)), out);
  return get(d, pole) + offset;
}
