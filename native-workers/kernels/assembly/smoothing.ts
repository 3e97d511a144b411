// Gaussian kernel smoothing. The weighted moments of every neighbourhood are one product: weights × features.
import { EXPONENTIAL } from './exponential';
import { gemm } from './gemm';
import { gaussianWeights } from './inner';
import { at, axpy, bytes, dot, get, set } from './vector';

/** Points are taken in chunks of this many, so that weights and features stay in cache. */
const POINT_CHUNK = 256;
/** The side of a square of weights that is used both ways. */
const CENTRE_CHUNK = 120;
/** Smaller weights become 0. Beside a weight of 1 they change nothing, and subnormal numbers are slow. */
const NEGLIGIBLE = 1e-20;

/** Squared distances from a centre to `count` points, whose k coordinates lie `stride` apart. May write one more. */
function squaredDistances(count: i32, k: i32, centre: usize, points: usize, stride: i32, out: usize): void {
  memory.fill(out, 0, at(0, count + 1));
  for (let a = 0; a < k; a++) {
    const origin = v128.load64_splat(at(centre, a));
    let from = at(points, a * stride);
    for (let to = out, end = at(out, count); to < end; to += 16, from += 16) {
      const gap = f64x2.sub(v128.load(from), origin);
      v128.store(to, f64x2.relaxed_madd(gap, gap, v128.load(to)));
    }
  }
}

/** For each of m centres (m × k), the least squared distance to the points (k × n) other than point `skip[j]`. */
// prettier-ignore
export function nearestDistances(
  m: i32, n: i32, k: i32, centres: usize, points: usize, skip: usize, out: usize, work: usize,
): void {
  for (let j = 0; j < m; j++) {
    squaredDistances(n, k, at(centres, j * k), points, n, work);
    set(work, n, Infinity);
    if (get(skip, j) >= 0) set(work, get(skip, j) as i32, Infinity);
    let least = f64x2.splat(Infinity);
    for (let i = 0; i < n; i += 2) least = f64x2.pmin(least, v128.load(at(work, i)));
    set(out, j, min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1)));
  }
}

/** For each row v of V, the products v_a v_b with b ≤ a and b < crossed, row by row of that triangle. */
function fillProducts(count: i32, width: i32, crossed: i32, v: usize, out: usize): void {
  for (let i = 0; i < count; i++, v = at(v, width)) {
    for (let a = 0; a < width; a++) {
      const factor = v128.load64_splat(at(v, a));
      const length = min(a + 1, crossed);
      for (let b = 0; b < length; b += 2) v128.store(at(out, b), f64x2.mul(factor, v128.load(at(v, b))));
      out = at(out, length);
    }
  }
}

function squareWeights(count: i32, weights: usize): void {
  for (const end = at(weights, count); weights < end; weights += 16) {
    const squared = f64x2.mul(v128.load(weights), v128.load(weights));
    v128.store(weights, v128.and(squared, f64x2.gt(squared, f64x2.splat(NEGLIGIBLE))));
  }
}

/**
 * sums (levels × m × features) += Σ_i k_ji · (the products of row i of V), k_ji = exp(−rate (‖u_i − c_j‖² − offset_j)).
 * Each further level doubles the rate. `work` holds (m + features) · POINT_CHUNK + 4 numbers.
 */
// prettier-ignore
export function kernelMoments(
  m: i32, n: i32, k: i32, centres: usize, points: usize, skip: usize, offsets: usize, rate: f64, levels: i32,
  v: usize, width: i32, crossed: i32, features: i32, sums: usize, work: usize,
): void {
  const products = at(work, m * POINT_CHUNK);
  for (let first = 0; first < n; first += POINT_CHUNK) {
    const count = min(POINT_CHUNK, n - first);
    const stride = (count + 3) & -4;
    fillProducts(count, width, crossed, at(v, first * width), products);
    for (let j = 0; j < m; j++) {
      const weights = at(work, j * stride);
      gaussianWeights(count, k, at(centres, j * k), at(points, first), bytes(n), rate, get(offsets, j), EXPONENTIAL, weights);
      const skipped = (get(skip, j) as i32) - first;
      if (skipped >= 0 && skipped < count) set(weights, skipped, 0);
    }
    for (let level = 0; level < levels; level++) {
      if (level > 0) squareWeights(m * stride, work);
      const target = at(sums, level * m * features);
      gemm(m, features, count, 1, work, stride, 1, products, features, 1, target, features, false);
    }
  }
}

/**
 * The sums of `kernelMoments` when the centres are the points (n × k, and transposed), each leaving itself out. The
 * weights are then symmetric, so half of them are computed. This call adds those of one of `parts` sets of bands.
 * `work` holds n · features + POINT_CHUNK² + 4 numbers.
 */
// prettier-ignore
export function leaveOneOutMoments(
  part: i32, parts: i32, n: i32, k: i32, centres: usize, points: usize, rate: f64,
  v: usize, width: i32, crossed: i32, features: i32, sums: usize, work: usize,
): void {
  const products = at(work, CENTRE_CHUNK * CENTRE_CHUNK);
  fillProducts(n, width, crossed, v, products);
  for (let top = 0, band = 0; top < n; top += CENTRE_CHUNK, band++) {
    // The bands get shorter, so they are dealt out forwards and backwards in turn.
    if (min(band % (2 * parts), 2 * parts - 1 - (band % (2 * parts))) != part) continue;
    const rows = min(CENTRE_CHUNK, n - top);
    for (let left = top; left < n; left += CENTRE_CHUNK) {
      const cols = min(CENTRE_CHUNK, n - left);
      for (let j = 0; j < rows; j++) {
        const weights = at(work, j * CENTRE_CHUNK);
        gaussianWeights(cols, k, at(centres, (top + j) * k), at(points, left), bytes(n), rate, 0, EXPONENTIAL, weights);
        if (left == top) set(weights, j, 0);
      }
      gemm(rows, features, cols, 1, work, CENTRE_CHUNK, 1, at(products, left * features), features, 1, at(sums, top * features), features, false);
      if (left == top) continue;
      gemm(cols, features, rows, 1, work, 1, CENTRE_CHUNK, at(products, top * features), features, 1, at(sums, left * features), features, false);
    }
  }
}

/**
 * Ridge regressions from m rows of moments of v = (1, r, y), which are overwritten; `crossed` counts 1 and r.
 * `out` gets, for each row and each y, the intercept at r = 0 and the slopes. If a system is singular, its first
 * number is NaN and 0 is returned.
 */
// prettier-ignore
export function solveLocalFits(m: i32, width: i32, crossed: i32, ridge: f64, moments: usize, out: usize): i32 {
  let line = moments;
  for (let j = 0; j < m; j++) {
    // Cholesky in the packed triangle, with the diagonal inverted. The rows of y end up as L⁻¹ (right side).
    const factor = line;
    for (let a = 0; a < width; a++) {
      let earlier = factor;
      for (let b = 0; b < min(a, crossed); b++) {
        set(line, b, (get(line, b) - dot(b, line, earlier)) * get(earlier, b));
        earlier = at(earlier, b + 1);
      }
      if (a < crossed) {
        const pivot = get(line, a) + (a > 0 ? ridge : 0) - dot(a, line, line);
        if (!(pivot > 0)) {
          set(out, 0, NaN);
          return 0;
        }
        set(line, a, 1 / sqrt(pivot));
        line = at(line, a + 1);
        continue;
      }
      for (let b = crossed - 1; b >= 0; b--) {
        earlier = at(factor, (b * (b + 1)) / 2);
        const coefficient = get(line, b) * get(earlier, b);
        set(out, b, coefficient);
        axpy(b, -coefficient, earlier, line);
      }
      line = at(line, crossed);
      out = at(out, crossed);
    }
  }
  return 1;
}
