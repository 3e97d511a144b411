// The envelope objective for dense M and V and any m × u basis G of full rank, orthonormal or not.
import { cholesky } from './cholesky';
import { accumulate, crossProduct, invertLower, multiply } from './dense';
import { product } from './gemm';
import { at, clear, dot, get, set } from './vector';

/**
 * weight · log|A| with A = GᵀKG, or NaN where A is not positive definite. Adds the gradient 2 weight K G A⁻¹ to
 * `gradient`, and stores tr A⁻¹ at `trace`. work: 2u².
 */
// prettier-ignore
function addTerm(m: i32, u: i32, weight: f64, g: usize, kg: usize, gradient: usize, trace: usize, work: usize): f64 {
  const inverseRoot = at(work, u * u);
  crossProduct(u, u, m, g, kg, work);
  if (cholesky(u, work) >= 0) return NaN;
  let logRoot = 0.0;
  for (let k = 0; k < u; k++) logRoot += Math.log(get(work, k * (u + 1)));
  invertLower(u, work, inverseRoot);
  set(trace, 0, dot(u * u, inverseRoot, inverseRoot));
  product(u, u, u, inverseRoot, 1, u, inverseRoot, u, 1, work, u, true);
  accumulate(m, u, u, 2 * weight, kg, work, gradient);
  return 2 * weight * logRoot;
}

/**
 * log|GᵀMG| + log|GᵀVG| − 2 log|GᵀG|, or NaN where it is not defined. `out` gets its gradient, and then the traces of
 * the inverses of the three matrices. work: m u + 2u².
 */
export function spanObjective(
  m: i32,
  u: i32,
  ofM: usize,
  ofV: usize,
  g: usize,
  out: usize,
  work: usize,
): f64 {
  const traces = at(out, m * u);
  const squares = at(work, m * u);
  clear(m * u, out);
  multiply(m, u, m, ofM, g, work);
  const inM = addTerm(m, u, 1, g, work, out, traces, squares);
  multiply(m, u, m, ofV, g, work);
  const inV = addTerm(m, u, 1, g, work, out, at(traces, 1), squares);
  return inM + inV + addTerm(m, u, -2, g, g, out, at(traces, 2), squares);
}
