// Contractions of the R components of a CP array, which run along the last axis. They are taken eight at a time, so up to
// seven numbers past the end of an operand may be read, and as many past the end of a result written.
import { gemm } from './gemm';
import { multiplyTallTile } from './inner';
import { at, axpy, bytes, clear, copy, get, set } from './vector';

/**
 * out[i, p, r] = Σ_{b, c} a[i, b, p, c, r] · weights[b, c, r], the indices running to count, before, length, after and R.
 * The last axis of `a` has `width` entries, of which the first R count.
 */
// prettier-ignore
export function contractComponents(
  count: i32, before: i32, length: i32, after: i32, R: i32, width: i32, a: usize, weights: usize, out: usize,
): void {
  const step = bytes(width);
  const run = step * after;
  const slab = run * length;
  for (; count > 0; count--, a += slab * before) {
    for (let p = 0; p < length; p++, out = at(out, R)) {
      for (let r = 0; r < R; r += 8) {
        let s0 = f64x2.splat(0);
        let s1 = s0;
        let s2 = s0;
        let s3 = s0;
        let weight = at(weights, r);
        for (let b = 0, start = at(a + run * p, r); b < before; b++, start += slab) {
          for (let from = start; from < start + run; from += step, weight = at(weight, R)) {
            s0 = f64x2.relaxed_madd(v128.load(from), v128.load(weight), s0);
            s1 = f64x2.relaxed_madd(v128.load(from, 16), v128.load(weight, 16), s1);
            s2 = f64x2.relaxed_madd(v128.load(from, 32), v128.load(weight, 32), s2);
            s3 = f64x2.relaxed_madd(v128.load(from, 48), v128.load(weight, 48), s3);
          }
        }
        v128.store(at(out, r), s0);
        v128.store(at(out, r), s1, 16);
        v128.store(at(out, r), s2, 32);
        v128.store(at(out, r), s3, 48);
      }
    }
  }
}

/** out[j] += z[j] · t[j] + z′[j] · t′[j] for two rows of `size`, where t and t′ repeat with `period`, an even number. */
function addWeighted(size: i32, period: i32, z: usize, t: usize, out: usize): void {
  const second = bytes(size);
  const next = bytes(period);
  for (let first = 0; first < size; first += period) {
    const end = bytes(min(period, size - first));
    for (let j: usize = 0; j < end; j += 16) {
      const one = f64x2.relaxed_madd(v128.load(z + j), v128.load(t + j), v128.load(out + j));
      v128.store(out + j, f64x2.relaxed_madd(v128.load(z + second + j), v128.load(t + next + j), one));
    }
    z += next;
    out += next;
  }
}

/** A row of R weights is repeated this often, so that the loop over it is long. */
const REPEATS = 8;

/** out[p, r] += Σ_i Z[i, p, r] T[i, r]. A row of zeros must follow an odd count of rows of Z. work: 16 R. */
export function addLoadings(
  count: i32,
  length: i32,
  R: i32,
  z: usize,
  t: usize,
  out: usize,
  work: usize,
): void {
  for (let i = 0; i < count; i += 2) {
    for (let k = 0; k < REPEATS; k++) {
      copy(R, at(t, i * R), at(work, k * R));
      copy(R, at(t, min(i + 1, count - 1) * R), at(work, (REPEATS + k) * R));
    }
    addWeighted(length * R, REPEATS * R, at(z, i * length * R), work, out);
  }
}

/** The loadings of (the scores of U) · G, in one pass over Z, which is as for `addLoadings`. work: 20 R + 8. */
export function curvature(
  count: i32,
  length: i32,
  R: i32,
  z: usize,
  u: usize,
  g: usize,
  out: usize,
  work: usize,
): void {
  const t = at(work, 2 * REPEATS * R);
  const scores = at(t, 2 * R);
  clear(length * R, out);
  for (let i = 0; i < count; i += 2, z = at(z, 2 * length * R)) {
    contractComponents(2, 1, 1, length, R, R, z, u, scores);
    clear(2 * R, t);
    for (let r = 0; r < R; r++) {
      axpy(R, get(scores, r), at(g, r * R), t);
      axpy(R, get(scores, R + r), at(g, r * R), at(t, R));
    }
    addLoadings(2, length, R, z, t, out, work);
  }
}

/** The lower triangle of A[(p, r), (p′, r′)] = G[r, r′] Σ_i Z[i, p, r] Z[i, p′, r′] + ridge[r, r′] 1(p = p′). */
export function assembleBlock(
  count: i32,
  length: i32,
  R: i32,
  z: usize,
  g: usize,
  ridge: usize,
  a: usize,
): void {
  const size = length * R;
  clear(size * size, a);
  gemm(size, size, count, 1, z, 1, size, z, size, 1, a, size, true);
  for (let s = 0; s < size; s++, a = at(a, size)) {
    const r = s % R;
    for (let first = 0; first <= s; first += R) {
      for (let k = 0; k < R; k++) set(a, first + k, get(a, first + k) * get(g, r * R + k));
    }
    for (let k = 0; k < R; k++) set(a, s - r + k, get(a, s - r + k) + get(ridge, r * R + k));
  }
}

const tile = memory.data(256, 64);

/**
 * out (rows × width) = factor · A K, from A (rows × depth) and K (depth × width) in float32. `width` is a multiple of 8,
 * and A's rows are read up to the next such multiple.
 */
// prettier-ignore
export function multiplySingles(
  rows: i32, width: i32, depth: i32, factor: f64, a: usize, aRow: i32, aCol: i32, k: usize, out: usize,
): void {
  const scale = f64x2.splat(factor);
  for (; rows > 0; rows -= 8, a += 32 * aRow, out = at(out, 8 * width)) {
    for (let left = 0; left < width; left += 8) {
      multiplyTallTile(depth, a, 4 * aRow, 4 * aCol, k + 4 * left, 4 * width, tile);
      for (let i = 0; i < min(rows, 8); i++) {
        const to = at(out, i * width + left);
        for (let j = 0; j < 32; j += 8) {
          v128.store(to + 2 * j, f64x2.mul(scale, f64x2.promote_low_f32x4(v128.load64_zero(tile + 32 * i + j))));
        }
      }
    }
  }
}

/** Brings `size` bytes into the cache. In order they come from memory sooner than in a product's scattered reads. */
export function fetchBytes(size: usize, from: usize): i32 {
  let total = 0;
  for (const end = from + size; from < end; from += 64) total += load<i32>(from);
  return total;
}
