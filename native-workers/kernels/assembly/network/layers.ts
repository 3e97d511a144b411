import { at, multiplyTile } from './tile';

const RELU = 1;
const TANH = 2;
const GOLDEN = 0x9e3779b9;

/** The same hash as in the WGSL kernels, so that both devices drop the same units. */
function scramble(word: v128): v128 {
  word = i32x4.mul(v128.xor(word, i32x4.shr_u(word, 16)), i32x4.splat(0x85ebca6b));
  word = i32x4.mul(v128.xor(word, i32x4.shr_u(word, 13)), i32x4.splat(0xc2b2ae35));
  return v128.xor(word, i32x4.shr_u(word, 16));
}

function horner(square: v128, c0: f32, c1: f32, c2: f32, c3: f32, c4: f32): v128 {
  let total = f32x4.relaxed_madd(f32x4.splat(c4), square, f32x4.splat(c3));
  total = f32x4.relaxed_madd(total, square, f32x4.splat(c2));
  total = f32x4.relaxed_madd(total, square, f32x4.splat(c1));
  return f32x4.relaxed_madd(total, square, f32x4.splat(c0));
}

/** Lambert's continued fraction to nine terms, cut where it reaches 1; the error stays below 1e-5. */
function tanh(value: v128): v128 {
  const x = f32x4.pmin(f32x4.pmax(value, f32x4.splat(-6.29)), f32x4.splat(6.29));
  const square = f32x4.mul(x, x);
  const numerator = f32x4.mul(x, horner(square, 34459425, 4729725, 135135, 990, 1));
  return f32x4.div(numerator, horner(square, 34459425, 16216200, 945945, 13860, 45));
}

/**
 * out = activation(input · W), with inverted dropout when `keep` < 1: unit j of row r is dropped
 * when scramble(key + (r · width + j) · GOLDEN) falls below `threshold`.
 */
// prettier-ignore
export function forward(
  rows: i32, depth: i32, width: i32, input: usize, inputStride: i32, weights: usize, out: usize, outStride: i32,
  activation: i32, keep: f32, threshold: u32, key: u32,
): void {
  const lanes = i32x4.mul(i32x4(0, 1, 2, 3), i32x4.splat(GOLDEN));
  const boost = f32x4.splat(1 / keep);
  for (let j = 0; j < width; j += 8) {
    for (let r = 0; r < rows; r += 4) {
      const tile = multiplyTile(r, rows, depth, input, inputStride, 1, at(weights, j * depth), 8);
      for (let part = 0; part < 8; part++) {
        const row = r + (part >> 1);
        const unit = j + 4 * (part & 1);
        let value = v128.load(at(tile, 4 * part));
        if (activation == RELU) value = f32x4.pmax(value, f32x4.splat(0));
        if (activation == TANH) value = tanh(value);
        if (keep < 1) {
          const draws = scramble(i32x4.add(i32x4.splat(key + (row * width + unit) * GOLDEN), lanes));
          value = v128.and(f32x4.mul(value, boost), i32x4.ge_u(draws, i32x4.splat(threshold)));
        }
        v128.store(at(out, row * outStride + unit), value);
      }
    }
  }
}

/**
 * before = (deltas · Wᵀ) ⊙ the slope of the activation that gave `input`, for the layer's `inputs` real inputs.
 * A dropped unit is stored as 0, so its mask needs no second draw. scratch: 8 · width.
 */
// prettier-ignore
export function backward(
  rows: i32, depth: i32, width: i32, inputs: i32, deltas: usize, deltaStride: i32, weights: usize,
  input: usize, before: usize, inputStride: i32, activation: i32, keep: f32, scratch: usize,
): void {
  const boost = f32x4.splat(1 / keep);
  const shrink = f32x4.splat(keep);
  for (let i = 0; i < inputs; i += 8) {
    for (let j = 0; j < width; j++) {
      const source = at(weights, (j & ~7) * depth + 8 * i + (j & 7));
      for (let k = 0; k < 8; k++) store<f32>(at(scratch, 8 * j + k), load<f32>(at(source, 8 * k)));
    }
    for (let r = 0; r < rows; r += 4) {
      const tile = multiplyTile(r, rows, width, deltas, deltaStride, 1, scratch, 8);
      for (let part = 0; part < 8; part++) {
        const place = (r + (part >> 1)) * inputStride + i + 4 * (part & 1);
        const stored = v128.load(at(input, place));
        let value = v128.load(at(tile, 4 * part));
        if (activation == TANH) {
          const unscaled = f32x4.mul(stored, shrink);
          value = f32x4.mul(value, f32x4.relaxed_nmadd(unscaled, unscaled, f32x4.splat(1)));
        }
        if (activation == RELU || keep < 1) value = v128.and(f32x4.mul(value, boost), f32x4.ne(stored, f32x4.splat(0)));
        v128.store(at(before, place), value);
      }
    }
  }
}

/** The gradient g = inputᵀ · deltas, used tile by tile for RMSprop: v ← 0.9 v + 0.1 g², w ← w − rate · g / (√v + 1e-7). */
// prettier-ignore
export function update(
  rows: i32, depth: i32, width: i32, input: usize, inputStride: i32, deltas: usize, deltaStride: i32,
  weights: usize, squares: usize, rate: f32,
): void {
  const rates = f32x4.splat(rate);
  for (let j = 0; j < width; j += 8) {
    for (let i = 0; i < depth; i += 4) {
      const tile = multiplyTile(i, depth, rows, input, 1, inputStride, at(deltas, j), deltaStride);
      for (let part = 0; part < 8; part++) {
        const place = j * depth + 8 * i + 4 * part;
        const g = v128.load(at(tile, 4 * part));
        // The constant keeps a dead unit's v from decaying into the slow subnormal range.
        const decayed = f32x4.relaxed_madd(v128.load(at(squares, place)), f32x4.splat(0.9), f32x4.splat(1e-30));
        const v = f32x4.relaxed_madd(f32x4.mul(g, f32x4.splat(0.1)), g, decayed);
        const step = f32x4.div(g, f32x4.add(f32x4.sqrt(v), f32x4.splat(1e-7)));
        v128.store(at(squares, place), v);
        v128.store(at(weights, place), f32x4.relaxed_nmadd(rates, step, v128.load(at(weights, place))));
      }
    }
  }
}
