import { at, get, set } from './vector';

const state = memory.data(16, 16);

/** The next word of xoshiro128**, as `Random` in `resample/` draws it, less its six lowest bits. */
function nextBits(): f64 {
  const first = load<u32>(state);
  const second = load<u32>(state, 4);
  const third = load<u32>(state, 8) ^ first;
  const fourth = load<u32>(state, 12) ^ second;
  store<u32>(state, first ^ fourth);
  store<u32>(state, second ^ third, 4);
  store<u32>(state, third ^ (second << 9), 8);
  store<u32>(state, rotl<u32>(fourth, 11), 12);
  return ((rotl<u32>(second * 5, 7) * 9) >>> 6) as f64;
}

/** `numbers` holds the generator's four signed words, which are advanced, and then receives 0, …, count − 1 in random order. */
export function shuffle(count: i32, numbers: usize): void {
  const order = at(numbers, 4);
  for (let k = 0; k < 4; k++) store<i32>(state + 4 * k, get(numbers, k) as i32);
  for (let i = 0; i < count; i++) {
    const high = nextBits();
    const uniform = (high * 67108864.0 + nextBits() + 0.5) / 4503599627370496.0;
    const j = floor(uniform * (i + 1)) as i32;
    set(order, i, get(order, j));
    set(order, j, i);
  }
  for (let k = 0; k < 4; k++) set(numbers, k, load<i32>(state + 4 * k));
}
