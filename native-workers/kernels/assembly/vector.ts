// Operations on contiguous vectors, which the decompositions are made of.

export function bytes(count: i32): usize {
  return (count as usize) << 3;
}

export function at(base: usize, index: i32): usize {
  return base + bytes(index);
}

export function get(base: usize, index: i32): f64 {
  return load<f64>(at(base, index));
}

export function set(base: usize, index: i32, value: f64): void {
  store<f64>(at(base, index), value);
}

export function sumLanes(lanes: v128): f64 {
  return f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1);
}

export function dot(n: i32, x: usize, y: usize): f64 {
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  for (; n >= 8; n -= 8, x += 64, y += 64) {
    s0 = f64x2.relaxed_madd(v128.load(x), v128.load(y), s0);
    s1 = f64x2.relaxed_madd(v128.load(x, 16), v128.load(y, 16), s1);
    s2 = f64x2.relaxed_madd(v128.load(x, 32), v128.load(y, 32), s2);
    s3 = f64x2.relaxed_madd(v128.load(x, 48), v128.load(y, 48), s3);
  }
  for (; n >= 2; n -= 2, x += 16, y += 16) s0 = f64x2.relaxed_madd(v128.load(x), v128.load(y), s0);
  const sum = sumLanes(f64x2.add(f64x2.add(s0, s1), f64x2.add(s2, s3)));
  return n > 0 ? sum + load<f64>(x) * load<f64>(y) : sum;
}

// Loops, since `memory.fill` and `memory.copy` call out of the module, which costs more than a short vector does.
export function clear(n: i32, x: usize): void {
  for (; n >= 2; n -= 2, x += 16) v128.store(x, f64x2.splat(0));
  if (n > 0) store<f64>(x, 0);
}

export function copy(n: i32, from: usize, to: usize): void {
  for (; n >= 2; n -= 2, from += 16, to += 16) v128.store(to, v128.load(from));
  if (n > 0) store<f64>(to, load<f64>(from));
}

/** y += a x */
export function axpy(n: i32, a: f64, x: usize, y: usize): void {
  const factor = f64x2.splat(a);
  for (; n >= 4; n -= 4, x += 32, y += 32) {
    v128.store(y, f64x2.relaxed_madd(factor, v128.load(x), v128.load(y)));
    v128.store(y, f64x2.relaxed_madd(factor, v128.load(x, 16), v128.load(y, 16)), 16);
  }
  for (; n > 0; n--, x += 8, y += 8) store<f64>(y, load<f64>(y) + a * load<f64>(x));
}

export function scale(n: i32, a: f64, x: usize): void {
  const factor = f64x2.splat(a);
  for (; n >= 2; n -= 2, x += 16) v128.store(x, f64x2.mul(factor, v128.load(x)));
  if (n > 0) store<f64>(x, a * load<f64>(x));
}

/** (x, y) ← (c x − s y, s x + c y) */
export function rotate(n: i32, c: f64, s: f64, x: usize, y: usize): void {
  const cosine = f64x2.splat(c);
  const sine = f64x2.splat(s);
  for (; n >= 2; n -= 2, x += 16, y += 16) {
    const first = v128.load(x);
    const second = v128.load(y);
    v128.store(x, f64x2.relaxed_nmadd(sine, second, f64x2.mul(cosine, first)));
    v128.store(y, f64x2.relaxed_madd(sine, first, f64x2.mul(cosine, second)));
  }
  if (n > 0) {
    const first = load<f64>(x);
    const second = load<f64>(y);
    store<f64>(x, c * first - s * second);
    store<f64>(y, s * first + c * second);
  }
}

export function swap(n: i32, x: usize, y: usize): void {
  for (; n > 0; n--, x += 8, y += 8) {
    const held = load<f64>(x);
    store<f64>(x, load<f64>(y));
    store<f64>(y, held);
  }
}

/** Scales x by a power of two, which is exact, so that squares neither overflow nor vanish. Returns the inverse factor. */
export function normalizeMagnitude(n: i32, x: usize): f64 {
  // The high word of a magnitude holds its exponent, and orders as an integer; a NaN's exponent is that of ∞.
  const exponents = i64x2.splat(0x7ff0000000000000);
  let largest = v128.and(f64x2.splat(n & 1 ? max(abs(get(x, n - 1)), 1e-300) : 1e-300), exponents);
  for (let i = 1; i < n; i += 2) largest = i32x4.max_s(largest, v128.and(v128.load(at(x, i - 1)), exponents));
  const power = max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1));
  scale(n, 1 / power, x);
  return power;
}
