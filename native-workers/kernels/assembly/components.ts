import { at, bytes } from './vector';

/**
 * out[i, p, r] = Σ_{b, c} a[i, b, p, c, r] · weights[b, c, r], the indices running to count, before, length, after and R.
 * Components are taken in pairs, so one number past the end of `out` may be written.
 */
// prettier-ignore
export function contractComponents(
  count: i32, before: i32, length: i32, after: i32, R: i32, a: usize, weights: usize, out: usize,
): void {
  const step = bytes(R);
  const run = bytes(after * R);
  const slab = run * length;
  for (; count > 0; count--, a += slab * before) {
    for (let p = 0; p < length; p++, out += step) {
      for (let r = 0; r < R; r += 2) {
        let total = f64x2.splat(0);
        let weight = at(weights, r);
        for (let b = 0, start = at(a + run * p, r); b < before; b++, start += slab) {
          for (let from = start; from < start + run; from += step, weight += step) {
            total = f64x2.relaxed_madd(v128.load(from), v128.load(weight), total);
          }
        }
        v128.store(at(out, r), total);
      }
    }
  }
}
