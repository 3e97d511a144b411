import { range } from '../linalg/vector.ts';
import { Random } from './random.ts';

/** All of 0 … count − 1, or a random `most` of them. */
export function someRows(count: number, most: number, random: Random): number[] {
  return count <= most ? range(0, count) : random.permutation(count).slice(0, most);
}
