// Transforms of each row by itself, so nothing in them is learnt from other rows. A spectrum is given as its columns.
import { identity, type Matrix, matrixOf } from '../../linalg/matrix.ts';
import { factorDesign, leastSquares } from '../../linalg/least-squares.ts';
import { multiply } from '../../linalg/multiply.ts';
import { addScaledInPlace, range } from '../../linalg/vector.ts';

/** Each row less its mean, over its standard deviation with divisor p − 1. A flat row gives infinities. */
export function standardNormalVariate(columns: readonly Float64Array[]): Float64Array[] {
  const [first] = columns;
  // Summed relative to the first column, so that a flat row is exactly flat.
  const shifted = columns.map((column) => column.map((value, i) => value - first[i]));
  const means = new Float64Array(first.length);
  for (const column of shifted) addScaledInPlace(means, 1 / columns.length, column);
  const squares = new Float64Array(first.length);
  for (const column of shifted) {
    addScaledInPlace(column, -1, means);
    for (let i = 0; i < column.length; i++) squares[i] += column[i] ** 2;
  }
  const deviations = squares.map((total) => Math.sqrt(total / (columns.length - 1)));
  for (const column of shifted) {
    for (let i = 0; i < column.length; i++) {
      column[i] = deviations[i] === 0 ? Infinity : column[i] / deviations[i];
    }
  }
  return shifted;
}

interface SavitzkyGolay {
  readonly window: number;
  readonly degree: number;
  readonly derivative: number;
}

/** window × window: row t gives the derivative, at point t, of the polynomial fitted to the window's points. */
function weightsOf({ window, degree, derivative }: SavitzkyGolay): Matrix {
  const half = (window - 1) / 2;
  const position = (t: number): number => (t - half) / half;
  const powers = matrixOf(window, degree + 1, (t, k) => position(t) ** k);
  const { coefficients } = leastSquares(factorDesign(powers), identity(window));
  const falling = (k: number): number =>
    range(0, derivative).reduce((product, step) => product * (k - step), 1);
  const derivatives = matrixOf(window, degree + 1, (t, k) =>
    k < derivative ? 0 : (falling(k) * position(t) ** (k - derivative)) / half ** derivative,
  );
  return multiply(derivatives, coefficients);
}

/** Derivatives are per column. Near either end, the polynomial of the outermost window is used. */
export function savitzkyGolay(columns: readonly Float64Array[], settings: SavitzkyGolay): Float64Array[] {
  const { window } = settings;
  const weights = weightsOf(settings).data;
  return columns.map((column, j) => {
    const start = Math.min(Math.max(j - (window - 1) / 2, 0), columns.length - window);
    const filtered = new Float64Array(column.length);
    for (let t = 0; t < window; t++) {
      addScaledInPlace(filtered, weights[(j - start) * window + t], columns[start + t]);
    }
    return filtered;
  });
}
