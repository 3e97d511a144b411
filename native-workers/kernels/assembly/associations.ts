// For a permutation test. C (variables × shuffles × width) holds each variable's products with a shuffled block.
import { at, clear, get, set } from './vector';

/** For each shuffle, a row of `out`: the variable with the largest sum of squares, that sum, and the total over all. */
export function strongestVariables(variables: i32, shuffles: i32, width: i32, c: usize, out: usize): void {
  clear(3 * shuffles, out);
  for (let j = 0; j < variables; j++) {
    for (let s = 0, own = out; s < shuffles; s++, own += 24, c = at(c, width)) {
      let squares = 0.0;
      for (let k = 0; k < width; k++) squares += get(c, k) * get(c, k);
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
 * work: shuffles · (1 + width).
 */
// prettier-ignore
export function partnerGains(
  variables: i32, shuffles: i32, width: i32, c: usize, products: usize, best: usize, least: f64, gains: usize, work: usize,
): void {
  // What each shuffle needs of its best variable lies together in `work`: 1 / its own product, then its row of C.
  for (let s = 0, to = work; s < shuffles; s++, to = at(to, 1 + width)) {
    const place = (get(best, s) as i32) * shuffles + s;
    set(to, 0, 1 / get(products, place));
    for (let k = 0; k < width; k++) set(to, 1 + k, get(c, place * width + k));
  }
  clear(shuffles, gains);
  for (let j = 0; j < variables; j++, products = at(products, shuffles)) {
    for (let s = 0, from = work; s < shuffles; s++, c = at(c, width), from = at(from, 1 + width)) {
      const r = get(products, s) * get(from, 0);
      let gain = 0.0;
      for (let k = 0; k < width; k++) {
        const gap = get(c, k) - r * get(from, 1 + k);
        gain += gap * gap;
      }
      const left = 1 - r * r;
      if (gain > get(gains, s) * left && left > least) set(gains, s, gain / left);
    }
  }
}
