/**
 * exp(x) for x ≤ 0, to a relative error of 1e-14: 2ᵏ times a Taylor polynomial on |r| ≤ log(2)/2, in two chains.
 * Below `floor` it is 0. `table` holds the floor for weights, log₂ e, log 2, 1.5 · 2⁵² (which rounds what it is added to),
 * and 1/0!, …, 1/11!. They are read from memory because V8 would rebuild a SIMD literal at every use.
 */
export function decay(x: v128, floor: v128, table: usize): v128 {
  const rounder = v128.load64_splat(table, 24);
  const clipped = f64x2.pmax(x, floor);
  const shifted = f64x2.relaxed_madd(clipped, v128.load64_splat(table, 8), rounder);
  const r = f64x2.relaxed_nmadd(f64x2.sub(shifted, rounder), v128.load64_splat(table, 16), clipped);
  const square = f64x2.mul(r, r);
  let even = f64x2.relaxed_madd(square, v128.load64_splat(table, 112), v128.load64_splat(table, 96));
  let odd = f64x2.relaxed_madd(square, v128.load64_splat(table, 120), v128.load64_splat(table, 104));
  even = f64x2.relaxed_madd(square, even, v128.load64_splat(table, 80));
  odd = f64x2.relaxed_madd(square, odd, v128.load64_splat(table, 88));
  even = f64x2.relaxed_madd(square, even, v128.load64_splat(table, 64));
  odd = f64x2.relaxed_madd(square, odd, v128.load64_splat(table, 72));
  even = f64x2.relaxed_madd(square, even, v128.load64_splat(table, 48));
  odd = f64x2.relaxed_madd(square, odd, v128.load64_splat(table, 56));
  even = f64x2.relaxed_madd(square, even, v128.load64_splat(table, 32));
  odd = f64x2.relaxed_madd(square, odd, v128.load64_splat(table, 40));
  return v128.and(i64x2.add(f64x2.relaxed_madd(r, odd, even), i64x2.shl(shifted, 52)), f64x2.lt(floor, x));
}

/**
 * out_i = exp(rate (offset − ‖u_i − centre‖²)) for `count` points, rounded up to a multiple of 4, whose k coordinates
 * lie `stride` apart.
 */
// prettier-ignore
export function gaussianWeights(
  count: i32, k: i32, centre: usize, points: usize, stride: usize, rate: f64, offset: f64, table: usize, out: usize,
): void {
  const slope = f64x2.splat(rate);
  const origin = f64x2.splat(offset);
  const end = out + 8 * count;
  for (let to = out; to < end; to += 32, points += 32) {
    let low = f64x2.splat(0);
    let high = low;
    for (let a = 0, from = points; a < k; a++, from += stride) {
      const coordinate = v128.load64_splat(centre + 8 * a);
      const lowGap = f64x2.sub(v128.load(from), coordinate);
      const highGap = f64x2.sub(v128.load(from, 16), coordinate);
      low = f64x2.relaxed_madd(lowGap, lowGap, low);
      high = f64x2.relaxed_madd(highGap, highGap, high);
    }
    v128.store(to, f64x2.mul(slope, f64x2.sub(origin, low)));
    v128.store(to, f64x2.mul(slope, f64x2.sub(origin, high)), 16);
  }
  const floor = v128.load64_splat(table);
  for (let to = out; to < end; to += 32) {
    const low = inline.always(decay(v128.load(to), floor, table));
    const high = inline.always(decay(v128.load(to, 16), floor, table));
    v128.store(to, low);
    v128.store(to, high, 16);
  }
}
