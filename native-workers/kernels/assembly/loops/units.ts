// In float32, for the networks: what follows a product, on rows of 8 units. Constants are read from `table`, because V8
// would rebuild a SIMD literal at every use.

/**
 * RMSprop on `count` rows: v ← 0.9 v + 0.1 g², w ← w − rate · g / (√v + 1e-7).
 * `table` holds 0.9, 0.1, 1e-7 and 1e-30, which keeps a dead unit's v out of the slow subnormal range.
 */
export function stepWeights(count: i32, g: usize, v: usize, w: usize, rate: f32, table: usize): void {
  const rates = f32x4.splat(rate);
  const memory = v128.load32_splat(table);
  const novelty = v128.load32_splat(table, 4);
  const guard = v128.load32_splat(table, 8);
  const least = v128.load32_splat(table, 12);
  for (; count > 0; count--, g += 32, v += 32, w += 32) {
    const g0 = v128.load(g);
    const g1 = v128.load(g, 16);
    const v0 = f32x4.relaxed_madd(
      f32x4.mul(g0, novelty),
      g0,
      f32x4.relaxed_madd(v128.load(v), memory, least),
    );
    const v1 = f32x4.relaxed_madd(
      f32x4.mul(g1, novelty),
      g1,
      f32x4.relaxed_madd(v128.load(v, 16), memory, least),
    );
    const w0 = f32x4.relaxed_nmadd(rates, f32x4.div(g0, f32x4.add(f32x4.sqrt(v0), guard)), v128.load(w));
    const w1 = f32x4.relaxed_nmadd(rates, f32x4.div(g1, f32x4.add(f32x4.sqrt(v1), guard)), v128.load(w, 16));
    v128.store(v, v0);
    v128.store(v, v1, 16);
    v128.store(w, w0);
    v128.store(w, w1, 16);
  }
}

/** The same hash as in the WGSL kernels, so that both devices drop the same units. */
function scramble(word: v128, first: v128, second: v128): v128 {
  word = i32x4.mul(v128.xor(word, i32x4.shr_u(word, 16)), first);
  word = i32x4.mul(v128.xor(word, i32x4.shr_u(word, 13)), second);
  return v128.xor(word, i32x4.shr_u(word, 16));
}

/**
 * out = boost · max(sums, floor) for `count` rows, or 0 where a unit's draw is below `threshold`. Unit k of row r draws
 * scramble(key + r · keyStep + table[k]); the hash's two multipliers follow those 8 words.
 */
// prettier-ignore
export function activateUnits(
  count: i32, sums: usize, out: usize, outRow: usize, floor: f32, boost: f32, threshold: u32, key: u32, keyStep: u32, table: usize,
): void {
  const floors = f32x4.splat(floor);
  const boosts = f32x4.splat(boost);
  const thresholds = i32x4.splat(threshold);
  const first = v128.load32_splat(table, 32);
  const second = v128.load32_splat(table, 36);
  for (; count > 0; count--, sums += 32, out += outRow, key += keyStep) {
    const keys = i32x4.splat(key);
    const low = inline.always(scramble(i32x4.add(keys, v128.load(table)), first, second));
    const high = inline.always(scramble(i32x4.add(keys, v128.load(table, 16)), first, second));
    const a = v128.and(f32x4.mul(f32x4.pmax(v128.load(sums), floors), boosts), i32x4.ge_u(low, thresholds));
    const b = v128.and(f32x4.mul(f32x4.pmax(v128.load(sums, 16), floors), boosts), i32x4.ge_u(high, thresholds));
    v128.store(out, a);
    v128.store(out, b, 16);
  }
}
