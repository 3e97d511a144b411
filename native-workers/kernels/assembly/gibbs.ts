import { at, axpy, get, set } from './vector';

/**
 * One Gibbs sweep of an Ising model over each row of `states` (chains × p, of 0 and 1). `logits` holds each bit's
 * conditional log odds and is kept current: when bit j flips, it changes by ± row j of `coupling` (p × p, zero diagonal).
 * The random numbers are SplitMix64 from `seed`, a whole number.
 */
export function gibbsSweep(
  chains: i32,
  p: i32,
  states: usize,
  logits: usize,
  coupling: usize,
  seed: f64,
): void {
  let counter = seed as u64;
  for (let chain = 0; chain < chains; chain++, states = at(states, p), logits = at(logits, p)) {
    for (let j = 0; j < p; j++) {
      counter += ((0x9e3779b9 as u64) << 32) | (0x7f4a7c15 as u64);
      let word = (counter ^ (counter >> 30)) * (((0xbf58476d as u64) << 32) | (0x1ce4e5b9 as u64));
      word = (word ^ (word >> 27)) * (((0x94d049bb as u64) << 32) | (0x133111eb as u64));
      const uniform = ((((word ^ (word >> 31)) >> 12) as i64 as f64) + 0.5) / 4503599627370496.0;
      const bit: f64 = uniform * (1 + Math.exp(-get(logits, j))) < 1 ? 1 : 0;
      const flip = bit - get(states, j);
      if (flip == 0) continue;
      set(states, j, bit);
      axpy(p, flip, at(coupling, j * p), logits);
    }
  }
}
