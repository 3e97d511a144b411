// A strip is a matrix of 16 columns with contiguous rows. Its columns are 16 vectors that are transformed together.

const ROW = 128;

/** Stores c x − s y for four lanes. */
function storeRotated(to: usize, c: v128, s: v128, x0: v128, x1: v128, y0: v128, y1: v128): void {
  const low = f64x2.relaxed_nmadd(s, y0, f64x2.mul(c, x0));
  const high = f64x2.relaxed_nmadd(s, y1, f64x2.mul(c, x1));
  v128.store(to, low);
  v128.store(to, high, 16);
}

/** Rotates rows k and k + 1 by (x, y) ← (c x − s y, s x + c y), for k = 0, …, count − 1 in turn. `turns` lists (c, s). */
export function rotateStrip(count: i32, turns: usize, row: usize): void {
  // The second row of one rotation is the first of the next, so it stays in registers.
  let x0 = v128.load(row);
  let x1 = v128.load(row, 16);
  let x2 = v128.load(row, 32);
  let x3 = v128.load(row, 48);
  let x4 = v128.load(row, 64);
  let x5 = v128.load(row, 80);
  let x6 = v128.load(row, 96);
  let x7 = v128.load(row, 112);
  for (; count > 0; count--, turns += 16, row += ROW) {
    const c = v128.load64_splat(turns);
    const s = v128.load64_splat(turns, 8);
    const y0 = v128.load(row, ROW);
    const y1 = v128.load(row, ROW + 16);
    inline.always(storeRotated(row, c, s, x0, x1, y0, y1));
    x0 = f64x2.relaxed_madd(s, x0, f64x2.mul(c, y0));
    x1 = f64x2.relaxed_madd(s, x1, f64x2.mul(c, y1));
    const y2 = v128.load(row, ROW + 32);
    const y3 = v128.load(row, ROW + 48);
    inline.always(storeRotated(row + 32, c, s, x2, x3, y2, y3));
    x2 = f64x2.relaxed_madd(s, x2, f64x2.mul(c, y2));
    x3 = f64x2.relaxed_madd(s, x3, f64x2.mul(c, y3));
    const y4 = v128.load(row, ROW + 64);
    const y5 = v128.load(row, ROW + 80);
    inline.always(storeRotated(row + 64, c, s, x4, x5, y4, y5));
    x4 = f64x2.relaxed_madd(s, x4, f64x2.mul(c, y4));
    x5 = f64x2.relaxed_madd(s, x5, f64x2.mul(c, y5));
    const y6 = v128.load(row, ROW + 96);
    const y7 = v128.load(row, ROW + 112);
    inline.always(storeRotated(row + 96, c, s, x6, x7, y6, y7));
    x6 = f64x2.relaxed_madd(s, x6, f64x2.mul(c, y6));
    x7 = f64x2.relaxed_madd(s, x7, f64x2.mul(c, y7));
  }
  v128.store(row, x0);
  v128.store(row, x1, 16);
  v128.store(row, x2, 32);
  v128.store(row, x3, 48);
  v128.store(row, x4, 64);
  v128.store(row, x5, 80);
  v128.store(row, x6, 96);
  v128.store(row, x7, 112);
}

/**
 * One pass over `count` rows S that finishes a reflection and begins the next: S ← S − v wᵀ, then w ← tau Sᵀ next.
 * v and next: count. w: 16.
 */
export function reflectStrip(count: i32, v: usize, next: usize, tau: f64, w: usize, row: usize): void {
  const w0 = v128.load(w);
  const w1 = v128.load(w, 16);
  const w2 = v128.load(w, 32);
  const w3 = v128.load(w, 48);
  const w4 = v128.load(w, 64);
  const w5 = v128.load(w, 80);
  const w6 = v128.load(w, 96);
  const w7 = v128.load(w, 112);
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  let s4 = s0;
  let s5 = s0;
  let s6 = s0;
  let s7 = s0;
  for (; count > 0; count--, v += 8, next += 8, row += ROW) {
    const earlier = v128.load64_splat(v);
    const later = v128.load64_splat(next);
    const y0 = f64x2.relaxed_nmadd(earlier, w0, v128.load(row));
    const y1 = f64x2.relaxed_nmadd(earlier, w1, v128.load(row, 16));
    v128.store(row, y0);
    v128.store(row, y1, 16);
    s0 = f64x2.relaxed_madd(later, y0, s0);
    s1 = f64x2.relaxed_madd(later, y1, s1);
    const y2 = f64x2.relaxed_nmadd(earlier, w2, v128.load(row, 32));
    const y3 = f64x2.relaxed_nmadd(earlier, w3, v128.load(row, 48));
    v128.store(row, y2, 32);
    v128.store(row, y3, 48);
    s2 = f64x2.relaxed_madd(later, y2, s2);
    s3 = f64x2.relaxed_madd(later, y3, s3);
    const y4 = f64x2.relaxed_nmadd(earlier, w4, v128.load(row, 64));
    const y5 = f64x2.relaxed_nmadd(earlier, w5, v128.load(row, 80));
    v128.store(row, y4, 64);
    v128.store(row, y5, 80);
    s4 = f64x2.relaxed_madd(later, y4, s4);
    s5 = f64x2.relaxed_madd(later, y5, s5);
    const y6 = f64x2.relaxed_nmadd(earlier, w6, v128.load(row, 96));
    const y7 = f64x2.relaxed_nmadd(earlier, w7, v128.load(row, 112));
    v128.store(row, y6, 96);
    v128.store(row, y7, 112);
    s6 = f64x2.relaxed_madd(later, y6, s6);
    s7 = f64x2.relaxed_madd(later, y7, s7);
  }
  const factor = f64x2.splat(tau);
  v128.store(w, f64x2.mul(factor, s0));
  v128.store(w, f64x2.mul(factor, s1), 16);
  v128.store(w, f64x2.mul(factor, s2), 32);
  v128.store(w, f64x2.mul(factor, s3), 48);
  v128.store(w, f64x2.mul(factor, s4), 64);
  v128.store(w, f64x2.mul(factor, s5), 80);
  v128.store(w, f64x2.mul(factor, s6), 96);
  v128.store(w, f64x2.mul(factor, s7), 112);
}
