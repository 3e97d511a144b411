import { at, multiplyTile } from './tile';

const MAX_STEPS = 60;
/** A step squares the distance from orthonormality, so one more from here reaches float32's precision. */
const NEARLY_ORTHONORMAL: f32 = 1e-3;

/** Stores `rows` (depth × padded, row-major) = B, and `gram` (padded × padded) = BᵀB. */
function formGram(depth: i32, padded: i32, weights: usize, rows: usize, gram: usize): void {
  for (let j = 0; j < padded; j += 8) {
    for (let i = 0; i < depth; i++) {
      v128.store(at(rows, i * padded + j), v128.load(at(weights, j * depth + 8 * i)));
      v128.store(at(rows, i * padded + j), v128.load(at(weights, j * depth + 8 * i), 16), 16);
    }
  }
  for (let j = 0; j < padded; j += 8) {
    for (let k = 0; k < padded; k += 4) {
      const tile = multiplyTile(k, padded, depth, rows, 1, padded, at(rows, j), padded);
      for (let r = 0; r < 4; r++) memory.copy(at(gram, (k + r) * padded + j), at(tile, 8 * r), 32);
    }
  }
}

/**
 * Replaces B (depth × width) by its polar factor, by Newton–Schulz steps B ← B (3I − BᵀB) / 2. They need singular
 * values below √3, so a B that is far from orthonormal is first divided by its norm. scratch: padded · (depth + padded).
 */
export function orthonormalize(depth: i32, width: i32, weights: usize, scratch: usize): void {
  const padded = (width + 7) & ~7;
  const gram = at(scratch, depth * padded);
  for (let step = 0; step < MAX_STEPS; step++) {
    formGram(depth, padded, weights, scratch, gram);
    let distance: f32 = 0;
    let trace: f32 = 0;
    for (let j = 0; j < width; j++) {
      trace += load<f32>(at(gram, j * padded + j));
      for (let k = 0; k < width; k++) {
        const gap = load<f32>(at(gram, j * padded + k)) - (j == k ? 1 : 0);
        distance += gap * gap;
      }
    }
    const shrink: f32 = step == 0 && distance > 1 ? 1 / sqrt(trace) : 1;
    for (let j = 0; j < width; j++) {
      for (let k = 0; k < width; k++) {
        const place = at(gram, j * padded + k);
        store<f32>(place, shrink * ((j == k ? 1.5 : 0) - 0.5 * shrink * shrink * load<f32>(place)));
      }
    }
    for (let j = 0; j < padded; j += 8) {
      for (let i = 0; i < depth; i += 4) {
        const tile = multiplyTile(i, depth, width, scratch, padded, 1, at(gram, j), padded);
        for (let part = 0; part < 32; part += 4) {
          v128.store(at(weights, j * depth + 8 * i + part), v128.load(at(tile, part)));
        }
      }
    }
    if (!(sqrt(distance) > NEARLY_ORTHONORMAL)) return;
  }
}
