// The mean, deviation and equal-tailed interval of draws, without sorting them.
import { at, clear, get, set, sumLanes } from './vector';

/** Moves the k-th smallest value to position k, with none larger before it and none smaller after (Hoare's selection). */
function selectInPlace(count: i32, values: usize, k: i32): void {
  for (let low = 0, high = count - 1; low < high;) {
    const pivot = get(values, k);
    let i = low;
    let j = high;
    while (i <= j) {
      while (get(values, i) < pivot) i++;
      while (get(values, j) > pivot) j--;
      if (i > j) break;
      const held = get(values, i);
      set(values, i++, get(values, j));
      set(values, j--, held);
    }
    if (j < k) low = i;
    if (k < i) high = j;
  }
}

/**
 * The value of sign · values at a fractional position in their sorted order, by linear interpolation. Only those up to
 * `cut` need ordering, if enough of them lie there. tail: count.
 */
function lowerEnd(count: i32, values: usize, sign: f64, cut: f64, position: f64, tail: usize): f64 {
  let kept = 0;
  for (let i = 0; i < count; i++) {
    const value = sign * get(values, i);
    set(tail, kept, value);
    kept += i32(value <= cut);
  }
  if (kept < position + 2 && cut < Infinity) return lowerEnd(count, values, sign, Infinity, position, tail);
  const k = position as i32;
  selectInPlace(kept, tail, k);
  let next = Infinity;
  for (let i = k + 1; i < kept; i++) next = select(get(tail, i), next, get(tail, i) < next);
  return position > k ? get(tail, k) + (position - k) * (next - get(tail, k)) : get(tail, k);
}

/** Σ (value − origin), or the sum of its squares. */
function total(count: i32, values: usize, origin: f64, squared: bool): f64 {
  const shift = f64x2.splat(origin);
  let s0 = f64x2.splat(0);
  let s1 = s0;
  for (; count >= 4; count -= 4, values += 32) {
    const a = f64x2.sub(v128.load(values), shift);
    const b = f64x2.sub(v128.load(values, 16), shift);
    s0 = f64x2.add(s0, squared ? f64x2.mul(a, a) : a);
    s1 = f64x2.add(s1, squared ? f64x2.mul(b, b) : b);
  }
  let sum = sumLanes(f64x2.add(s0, s1));
  for (let i = 0; i < count; i++) sum += (get(values, i) - origin) * (squared ? get(values, i) - origin : 1);
  return sum;
}

/** For each of `cells` rows of `count` draws, `out` gets the mean, the deviation and the values `position` places from either end. work: count. */
export function summarizeDraws(
  cells: i32,
  count: i32,
  draws: usize,
  position: f64,
  out: usize,
  work: usize,
): void {
  for (; cells > 0; cells--, draws = at(draws, count), out = at(out, 4)) {
    const mean = total(count, draws, 0, false) / count;
    const sd = sqrt(total(count, draws, mean, true) / (count - 1));
    set(out, 0, mean);
    set(out, 1, sd);
    set(out, 2, lowerEnd(count, draws, 1, mean - 1.4 * sd, position, work));
    set(out, 3, -lowerEnd(count, draws, -1, -mean - 1.4 * sd, position, work));
  }
}

/** out[q, d] = Σ_r left[r, d] · rights[q, r, d], with `count` draws d. One number past the end of `out` may be written. */
export function sumComponents(cells: i32, R: i32, count: i32, left: usize, rights: usize, out: usize): void {
  for (; cells > 0; cells--, out = at(out, count)) {
    clear(count, out);
    for (let r = 0, own = left; r < R; r++, own = at(own, count), rights = at(rights, count)) {
      for (let d = 0; d < count; d += 2) {
        v128.store(
          at(out, d),
          f64x2.relaxed_madd(v128.load(at(own, d)), v128.load(at(rights, d)), v128.load(at(out, d))),
        );
      }
    }
  }
}
