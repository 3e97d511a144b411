// Models for dimension reduction. `basis` spans the true reduction, and lies along no coordinate axis.
import { inverse } from '../../native-workers/linalg/cholesky.ts';
import { scale } from '../../native-workers/linalg/elementwise.ts';
import {
  fromRows,
  type Matrix,
  matrixOf,
  row,
  selectColumns,
  transpose,
} from '../../native-workers/linalg/matrix.ts';
import { multiply, outerProduct, vectorTimesMatrix } from '../../native-workers/linalg/multiply.ts';
import { orthonormalize } from '../../native-workers/linalg/qr.ts';
import { asStack } from '../../native-workers/linalg/tensor.ts';
import { dot, range, sum } from '../../native-workers/linalg/vector.ts';
import { Random } from '../../native-workers/resample/random.ts';
import type { Model, Source } from '../checks.ts';
import { flattened, plus, separableErrors } from './arrays.ts';
import { autoregressive, rotation } from './axes.ts';

export interface Reduction extends Source {
  readonly basis: Matrix;
}

const axes = rotation(Random.fromSeed(8), 6);

/** `scores` draws the predictors along the axes, and the response. */
function rotated(d: number, scores: (random: Random, n: number) => { z: Matrix; y: Matrix }): Reduction {
  return {
    basis: selectColumns(axes, range(0, d)),
    draw(random, n) {
      const { z, y } = scores(random, n);
      return { x: outerProduct(z, axes), y };
    },
  };
}

/** x given y is normal about a line, or for d = 2 a parabola. */
export const inverseModel = (d: 1 | 2): Reduction =>
  rotated(d, (random, n) => {
    const y = random.normalMatrix(n, 1);
    return { z: matrixOf(n, 6, (i, j) => (j < d ? y.data[i] ** (j + 1) : 0) + random.normal()), y };
  });

/** Two classes that differ in their spread along one axis. */
export const spreadModel = rotated(1, (random, n) => {
  const y = matrixOf(n, 1, (i) => i % 2);
  return { z: matrixOf(n, 6, (i, j) => (j === 0 ? 1 + y.data[i] : 1) * random.normal()), y };
});

/** y is a curved function of two normal scores. */
export const forwardModel = rotated(2, (random, n) => {
  const z = random.normalMatrix(n, 6);
  return { z, y: matrixOf(n, 1, (i) => row(z, i)[0] ** 2 + 2 * row(z, i)[1] + 0.3 * random.normal()) };
});

const SHAPE = [4, 3];

/**
 * X = F ×ₖ αₖ + separable errors, for a given F of 2 × 2 functions of y. The α lie along the leading eigenvectors of the
 * modes' covariances, so that methods which ignore y or the covariance have the same truth. `beta` is β₁ ⊗ β₂.
 */
export function arrayInverseModel(dims: readonly number[], withFunctions = true): Reduction & Model {
  const random = Random.fromSeed(9);
  const modes = SHAPE.map((size, k) => {
    const frame = rotation(random, size);
    const basis = selectColumns(frame, range(0, dims[k]));
    const root = matrixOf(
      size,
      size,
      (i, j) => frame.data[i * size + j] * (j < dims[k] ? 1.3 - 0.1 * j : 0.8 - 0.1 * j),
    );
    const alpha = multiply(
      basis,
      matrixOf(dims[k], 2, (i, j) => (i === j ? 1.2 : 0.4 * (j - i))),
    );
    return { basis, root, alpha, beta: multiply(inverse(outerProduct(root)), alpha) };
  });
  const along = (key: keyof (typeof modes)[0]): Matrix[] => modes.map((mode) => mode[key]);
  return {
    basis: transpose(flattened(along('basis'))),
    beta: transpose(flattened(along('beta'))).data,
    draw(stream, n) {
      const y = matrixOf(n, 1, () => 2 * Math.PI * stream.uniform());
      const f = matrixOf(
        n,
        4,
        (i, j) => Math.SQRT2 * (j % 2 ? Math.sin : Math.cos)((1 + (j >> 1)) * y.data[i]),
      );
      const means = asStack(multiply(f, flattened(along('alpha'))), SHAPE);
      const x = plus(means, separableErrors(stream, n, along('root')));
      return { x, y, ...(withFunctions ? { f: asStack(f, [2, 2]) } : {}) };
    },
  };
}

/** Binary 3 × 2 arrays with P(x | f) ∝ exp(θᵀx + xᵀΩx), drawn exactly from their 64 states. The ranks are 1 and 1. */
export const isingModel: Reduction & Model = (() => {
  const columns = [
    [1, -0.6, 0.4],
    [1, -0.7],
  ].map((entries) => fromRows(entries.map((entry) => [entry])));
  const slopes = flattened(columns.map((column) => multiply(column, fromRows([[1, 0.5]]))));
  const omega = scale(flattened([autoregressive(3, 0.5), autoregressive(2, -0.4)]), -0.4);
  const states = matrixOf(64, 6, (state, cell) => (state >> cell) & 1);
  const energies = range(0, 64).map((state) =>
    dot(row(states, state), vectorTimesMatrix(row(states, state), omega)),
  );
  return {
    basis: orthonormalize(transpose(flattened(columns))),
    beta: transpose(slopes).data,
    draw(random, n) {
      // Few distinct values of f keep the exact likelihood cheap.
      const y = matrixOf(n, 1, () => random.integer(8));
      const f = matrixOf(n, 4, (i, j) => (j < 3 ? 2 * ((y.data[i] >> j) & 1) - 1 : (y.data[i] % 3) - 1));
      const fields = outerProduct(multiply(f, slopes), states);
      const drawn = range(0, n).map((i) => {
        const weights = row(fields, i).map((field, state) => Math.exp(field + energies[state]));
        let left = random.uniform() * sum(weights);
        return row(
          states,
          weights.findIndex((weight) => (left -= weight) <= 0),
        );
      });
      return { x: asStack(fromRows(drawn), [3, 2]), y, f: asStack(f, [2, 2]) };
    },
  };
})();
