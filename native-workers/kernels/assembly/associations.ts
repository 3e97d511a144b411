// For a permutation test. C (variables × shuffles × width) holds each variable's products with a shuffled block.
import { at, clear, dot, get, set } from './vector';

/** For each shuffle, a row of `out`: the variable with the largest sum of squares, that sum, and the total over all. */
export function strongestVariables(variables: i32, shuffles: i32, width: i32, c: usize, out: usize): void {
  clear(3 * shuffles, out);
  for (let j = 0; j < variables; j++) {
    for (let s = 0, own = out; s < shuffles; s++, own += 24, c = at(c, width)) {
      const squares = dot(width, c, c);
      set(own, 2, get(own, 2) + squares);
      if (squares <= get(own, 1)) continue;
      set(own, 0, j);
      set(own, 1, squares);
    }
  }
}

/**
 * A step of forward selection after variable best[s]: j adds ‖c_j − r c_best‖² / (1 − r²), where r is the correlation of the
 * two and 1 − r² exceeds `least`. `products` (variables × shuffles) holds the products with best[s]. `gains` gets the largest.
 */
// prettier-ignore
export function partnerGains(
  variables: i32, shuffles: i32, width: i32, c: usize, products: usize, best: usize, least: f64, gains: usize,
): void {
  clear(shuffles, gains);
  for (let j = 0, own = c; j < variables; j++) {
    for (let s = 0; s < shuffles; s++, own = at(own, width)) {
      const place = (get(best, s) as i32) * shuffles + s;
      const r = get(products, j * shuffles + s) / get(products, place);
      let gain = 0.0;
      for (let k = 0; k < width; k++) {
        const gap = get(own, k) - r * get(c, place * width + k);
        gain += gap * gap;
      }
      const left = 1 - r * r;
      if (left > least && gain > get(gains, s) * left) set(gains, s, gain / left);
    }
  }
}
