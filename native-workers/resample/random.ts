import { type Matrix, matrixOf } from '../linalg/matrix.ts';
import { shuffled } from '../linalg/vector.ts';

/** Identifies a stream: four 32-bit words. Plain data, so a stream can be recreated in another process. */
export type StreamKey = readonly [number, number, number, number];

/** A bijection on 32-bit words in which every input bit affects every output bit. */
export function scramble(word: number): number {
  let x = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
  return x ^ (x >>> 16);
}

function deriveKey(parent: StreamKey, label: string): StreamKey {
  let [a, b, c, d] = parent;
  // Two rounds past the end carry the last character into every word.
  for (let i = 0; i < label.length + 2; i++) {
    a = scramble(a + d + (i < label.length ? label.charCodeAt(i) : 0x9e3779b9));
    b = scramble(b + a + 1);
    c = scramble(c + b + 2);
    d = scramble(d + c + 3);
  }
  return [a, b, c, d];
}

function rotateLeft(word: number, bits: number): number {
  return (word << bits) | (word >>> (32 - bits));
}

/** A kernel draws the same permutations of these lengths, sooner than JavaScript that is not yet optimised. */
const KERNEL_SHUFFLE = { least: 100, most: 2 ** 16 };

/** A seeded stream (xoshiro128**). Saved analyses repeat from their seed, so its output must never change. */
export class Random {
  readonly key: StreamKey;
  readonly #state: Int32Array;

  constructor(key: StreamKey) {
    this.key = key;
    this.#state = Int32Array.from(key);
  }

  static fromSeed(seed: number): Random {
    return new Random(deriveKey([0, 0, 0, 0], String(seed)));
  }

  /** An independent stream that depends on this one's key and the label, not on how much has been drawn. */
  split(label: string | number): Random {
    return new Random(deriveKey(this.key, String(label)));
  }

  #word(): number {
    const s = this.#state;
    const word = Math.imul(rotateLeft(Math.imul(s[1], 5), 7), 9);
    const shifted = s[1] << 9;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = rotateLeft(s[3], 11);
    return word;
  }

  /** In (0, 1), with 52 random bits. */
  uniform(): number {
    return ((this.#word() >>> 6) * 2 ** 26 + (this.#word() >>> 6) + 0.5) / 2 ** 52;
  }

  /** One of 0, …, count − 1. */
  integer(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  /** Standard normal, by Box and Muller's transform. */
  normal(): number {
    return Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  normalMatrix(rows: number, cols: number): Matrix {
    return matrixOf(rows, cols, () => this.normal());
  }

  /** 0, …, count − 1 in random order. */
  permutation(count: number): number[] {
    if (count >= KERNEL_SHUFFLE.least && count <= KERNEL_SHUFFLE.most) return shuffled(count, this.#state);
    const order: number[] = [];
    for (let i = 0; i < count; i++) {
      const j = this.integer(i + 1);
      order.push(order[j] ?? i);
      order[j] = i;
    }
    return order;
  }
}
