import { matrixOf } from '../linalg/matrix.ts';
import { crossProduct } from '../linalg/multiply.ts';

/** The language leaves the rounding of these to the engine. */
const FUNCTIONS: readonly ((x: number, y: number) => number)[] = [
  ...[Math.exp, Math.expm1, Math.log, Math.log1p, Math.log2, Math.log10, Math.pow, Math.cbrt, Math.hypot],
  ...[Math.sin, Math.cos, Math.tan, Math.asin, Math.acos, Math.atan, Math.atan2, Math.tanh, Math.atanh],
];
const POINTS = 1000;

/** Numbers whose last digits show how this computer rounds: elementary functions, and a product by the kernels. */
export function sampleArithmetic(): Float64Array {
  const point = (i: number): number => ((i + 1) * 0.6180339887498949) % 1;
  const values = matrixOf(FUNCTIONS.length, POINTS, (k, i) => FUNCTIONS[k](point(i), 7 * point(i * i) - 3));
  const product = crossProduct(matrixOf(64, 64, (i, j) => point(64 * i + j)));
  return Float64Array.from([...values.data, ...product.data]);
}
