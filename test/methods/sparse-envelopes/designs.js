// Samples from sparse envelope models whose truth is known: one direction, on the variables 2, 3 and 5.
import { add, mapEntries, scale, subtract } from '../../../native-workers/linalg/elementwise.ts';
import { asColumn, asRow, matrixOf } from '../../../native-workers/linalg/matrix.ts';
import { multiply, outerProduct } from '../../../native-workers/linalg/multiply.ts';

export const activeNames = (role) => [2, 3, 5].map((j) => `${role}${j}`);

/** `scores` along the direction, and outside it noise with a factor that all variables share. */
function embed(random, scores, size, noise) {
  const basis = matrixOf(size, 1, (j) => ({ 1: 2, 2: -2, 4: 1 })[j] / 3 || 0);
  const common = multiply(
    random.normalMatrix(scores.rows, 1),
    matrixOf(1, size, () => 1),
  );
  const errors = scale(add(common, random.normalMatrix(scores.rows, size)), noise);
  return add(errors, outerProduct(subtract(scores, multiply(errors, basis)), basis));
}

export function responseSample(random, n, size) {
  const x = random.normalMatrix(n, 2);
  const scores = add(multiply(x, asColumn(Float64Array.of(2, -1))), scale(random.normalMatrix(n, 1), 0.4));
  return { x, y: embed(random, scores, size, 1.5) };
}

export function predictorSample(random, n, size) {
  const scores = scale(random.normalMatrix(n, 1), 3);
  const y = add(multiply(scores, asRow(Float64Array.of(1, -0.5))), random.normalMatrix(n, 2));
  return { x: embed(random, scores, size, 0.4), y };
}

export function binarySample(random, n, size) {
  const scores = scale(random.normalMatrix(n, 1), 3);
  const y = mapEntries(scores, (score) => Number(random.uniform() < 1 / (1 + Math.exp(-0.7 * score))));
  return { x: embed(random, scores, size, 0.4), y };
}
