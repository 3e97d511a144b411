import { activateUnits, stepWeights } from '../inner';
import { at, multiplyColumn, multiplyTile } from './tile';

const RELU = 1;
const TANH = 2;
const GOLDEN: u32 = 0x9e3779b9;

/** Sums wait here, this many rows of 8 at a time, for what follows their product. */
const STRETCH = 64;
const SUMS = memory.data(32 * STRETCH, 64);
// prettier-ignore
const DROPOUT = memory.data<u32>([
  0, GOLDEN, 2 * GOLDEN, 3 * GOLDEN, 4 * GOLDEN, 5 * GOLDEN, 6 * GOLDEN, 7 * GOLDEN, 0x85ebca6b, 0xc2b2ae35,
]);
const RMSPROP = memory.data<f32>([0.9, 0.1, 1e-7, 1e-30]);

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
  const floor: f32 = activation == RELU ? 0 : -Infinity;
  for (let j = 0; j < width; j += 8) {
    for (let r = 0; r < rows; r += STRETCH) {
      const count = min(STRETCH, rows - r);
      multiplyColumn(count, depth, at(input, r * inputStride), inputStride, 1, at(weights, j * depth), 8, SUMS);
      for (let k = 0; k < 8 * count && activation == TANH; k += 4) v128.store(at(SUMS, k), tanh(v128.load(at(SUMS, k))));
      activateUnits(
        count, SUMS, at(out, r * outStride + j), at(0, outStride), floor, 1 / keep, keep < 1 ? threshold : 0,
        key + (r * width + j) * GOLDEN, width * GOLDEN, DROPOUT,
      );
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

/** The gradient g = inputᵀ · deltas, used stretch by stretch for RMSprop. */
// prettier-ignore
export function update(
  rows: i32, depth: i32, width: i32, input: usize, inputStride: i32, deltas: usize, deltaStride: i32,
  weights: usize, squares: usize, rate: f32,
): void {
  for (let j = 0; j < width; j += 8) {
    for (let i = 0; i < depth; i += STRETCH) {
      const count = min(STRETCH, depth - i);
      multiplyColumn(count, rows, at(input, i), 1, inputStride, at(deltas, j), deltaStride, SUMS);
      stepWeights(count, SUMS, at(squares, j * depth + 8 * i), at(weights, j * depth + 8 * i), rate, RMSPROP);
    }
  }
}
