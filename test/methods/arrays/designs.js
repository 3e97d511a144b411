// Simulated arrays whose truth is known.
import { add, scale, scaleColumns } from '../../../native-workers/linalg/elementwise.ts';
import { matrixOf, selectColumns } from '../../../native-workers/linalg/matrix.ts';
import { multiply } from '../../../native-workers/linalg/multiply.ts';
import { asRows, asStack, multiplyModes, sizeOf } from '../../../native-workers/linalg/tensor.ts';
import { range, vectorOf } from '../../../native-workers/linalg/vector.ts';
import { coefficientsOf, randomCp } from '../../../native-workers/methods/tensor-on-tensor/cp.ts';
import { table } from '../../support/fit.js';
import { flatten, randomBasis } from '../../support/numeric.js';

export const normalStack = (random, count, shape) =>
  asStack(random.normalMatrix(count, sizeOf(shape)), shape);

export const plus = (first, second) => asStack(add(asRows(first), asRows(second)), first.shape.slice(1));

/** Nested lists from a result, as a matrix with one row for each entry of the first axis. */
export function rowsOf(nested) {
  const data = Float64Array.from(flatten(nested));
  return { rows: nested.length, cols: data.length / nested.length, data };
}

/** Separable errors that are quiet inside the bases. With `active`, only that many leading slices are in them. */
export function envelopeErrors(random, shape, u, active = shape) {
  const axes = shape.map((length, k) => {
    const block = randomBasis(random, active[k]);
    return matrixOf(length, length, (i, j) =>
      Math.max(i, j) < active[k] ? block.data[i * active[k] + j] : Number(i === j),
    );
  });
  const roots = axes.map((A, k) =>
    scaleColumns(
      A,
      vectorOf(A.cols, (j) => (j < u[k] ? 0.6 + 0.1 * j : 1.3 + 0.1 * j)),
    ),
  );
  return {
    bases: axes.map((A, k) => selectColumns(A, range(0, u[k]))),
    draw: (count) => multiplyModes(normalStack(random, count, shape), roots),
  };
}

/** `redraw` gives new responses at the same x. */
export function freeDesign(random, { n = 60, p = 2, shape = [5, 4], u = [2, 2], active } = {}) {
  const { bases, draw } = envelopeErrors(random, shape, u, active);
  const beta = multiplyModes(normalStack(random, p, u), bases);
  const x = random.normalMatrix(n, p);
  const redraw = () => plus(asStack(multiply(x, asRows(beta)), shape), draw(n));
  return { inputs: { x, y: redraw() }, beta, bases, redraw };
}

export function bilinearDesign(random, { n = 60, xShape = [3, 2], shape = [5, 4], u = [2, 2], active } = {}) {
  const { bases, draw } = envelopeErrors(random, shape, u, active);
  const factors = bases.map((G, k) => multiply(G, random.normalMatrix(G.cols, xShape[k])));
  const x = normalStack(random, n, xShape);
  const redraw = () => plus(multiplyModes(x, factors), draw(n));
  return { inputs: { x, y: redraw() }, factors, bases, redraw };
}

/** Classes take turns, unless `codes` are given. */
export function classDesign(
  random,
  { n = 60, classes = 3, shape = [5, 4], u = [2, 2], signal = 0.5, codes } = {},
) {
  const { bases, draw } = envelopeErrors(random, shape, u);
  const means = scale(asRows(multiplyModes(normalStack(random, classes, u), bases)), signal);
  const sample = (own) => ({
    x: plus(
      asStack(
        multiply(
          matrixOf(own.length, classes, (i, k) => Number(own[i] === k)),
          means,
        ),
        shape,
      ),
      draw(own.length),
    ),
    y: own.map((code) => 'abcdef'[code]),
  });
  const inTurn = (count) => range(0, count).map((i) => i % classes);
  return { inputs: sample(codes ?? inTurn(n)), bases, fresh: (count) => sample(inTurn(count)) };
}

export function cpDesign(random, { n = 50, xShape = [4, 3], yShape = [3, 2], rank = 2, noise = 1 } = {}) {
  const beta = coefficientsOf(randomCp(xShape, yShape, rank, random));
  function fresh(count) {
    const x = normalStack(random, count, xShape);
    return {
      x,
      y: asStack(add(multiply(asRows(x), beta), scale(random.normalMatrix(count, beta.cols), noise)), yShape),
    };
  }
  return { inputs: fresh(n), beta, fresh };
}

/** Each label moves the mean of one variable; the other variables are noise. `allow` filters the cells. */
export function labelDesign(
  random,
  { n = 80, p = 5, sizes = [2, 3], signal = 2.5, allow = () => true } = {},
) {
  const cells = [];
  while (cells.length < n) {
    const cell = sizes.map((size) => random.integer(size));
    if (allow(cell)) cells.push(cell);
  }
  const x = matrixOf(n, p, (i, j) => random.normal() + signal * (cells[i][j] ?? 0));
  const y = table(Object.fromEntries(sizes.map((_, m) => [`y${m + 1}`, cells.map((cell) => `l${cell[m]}`)])));
  return { x, y, cells };
}
