import { at } from './tile';

/** Probabilities below e⁻³⁰ count as 0, which keeps the deltas out of the slow subnormal range. */
const NEGLIGIBLE: f32 = -30;

/** Copies the rows of x (each `width` long) that `order` lists. */
export function gather(count: i32, order: usize, x: usize, width: i32, out: usize, outStride: i32): void {
  for (let r = 0; r < count; r++) {
    memory.copy(at(out, r * outStride), at(x, load<i32>(at(order, r)) * width), at(0, width));
  }
}

function squaredError(width: i32, output: usize, target: usize, delta: usize, weight: f32): f32 {
  let loss: f32 = 0;
  for (let k = 0; k < width; k++) {
    const error = load<f32>(at(output, k)) - load<f32>(at(target, k));
    loss += error * error;
    store<f32>(at(delta, k), 2 * error * weight);
  }
  return loss;
}

function crossEntropy(width: i32, output: usize, label: i32, delta: usize, weight: f32): f32 {
  let largest = load<f32>(output);
  for (let k = 1; k < width; k++) largest = max(largest, load<f32>(at(output, k)));
  let total: f32 = 0;
  for (let k = 0; k < width; k++) {
    const shifted = load<f32>(at(output, k)) - largest;
    const odds: f32 = shifted < NEGLIGIBLE ? 0 : Mathf.exp(shifted);
    store<f32>(at(delta, k), odds);
    total += odds;
  }
  for (let k = 0; k < width; k++) {
    store<f32>(at(delta, k), (load<f32>(at(delta, k)) / total - (k == label ? 1 : 0)) * weight);
  }
  return Mathf.log(total) + largest - load<f32>(at(output, label));
}

/**
 * The loss' derivative in the outputs, times `weight`, for `count` observations; the rest of `rows` get zeros.
 * y holds a class' position, or `width` numbers, for each observation. Returns the summed loss.
 */
// prettier-ignore
export function outputDeltas(
  count: i32, rows: i32, order: usize, y: usize, width: i32, classes: bool, outputs: usize, deltas: usize, stride: i32, weight: f32,
): f64 {
  let loss: f64 = 0;
  for (let r = 0; r < count; r++) {
    const observation = load<i32>(at(order, r));
    const output = at(outputs, r * stride);
    const delta = at(deltas, r * stride);
    loss += classes
      ? crossEntropy(width, output, load<f32>(at(y, observation)) as i32, delta, weight)
      : squaredError(width, output, at(y, observation * width), delta, weight);
  }
  memory.fill(at(deltas, count * stride), 0, at(0, (rows - count) * stride));
  return loss;
}
