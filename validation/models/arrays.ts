// Models of array responses and of classes of arrays. Their parameters stay fixed across samples.
import { add, scale } from '../../native-workers/linalg/elementwise.ts';
import { asRow, identity, type Matrix, matrixOf, transpose } from '../../native-workers/linalg/matrix.ts';
import { multiply } from '../../native-workers/linalg/multiply.ts';
import { orthonormalize } from '../../native-workers/linalg/qr.ts';
import { asRows, asStack, multiplyModes, sizeOf, type Tensor } from '../../native-workers/linalg/tensor.ts';
import { norm } from '../../native-workers/linalg/vector.ts';
import { Random } from '../../native-workers/resample/random.ts';
import type { Model } from '../checks.ts';
import { Axes, rotation, white } from './axes.ts';

export function normalStack(random: Random, n: number, shape: readonly number[]): Tensor {
  return asStack(random.normalMatrix(n, sizeOf(shape)), shape);
}

export function plus(first: Tensor, second: Tensor): Tensor {
  return asStack(add(asRows(first), asRows(second)), first.shape.slice(1));
}

/** Normal arrays whose covariance along each mode is its root times the root's transpose. */
export function separableErrors(random: Random, n: number, roots: readonly Matrix[]): Tensor {
  return multiplyModes(
    normalStack(
      random,
      n,
      roots.map(({ rows }) => rows),
    ),
    roots,
  );
}

/** The flattened map of `multiplyModes`: cells of its input × cells of its output. */
export function flattened(factors: readonly Matrix[]): Matrix {
  const shape = factors.map(({ cols }) => cols);
  return asRows(multiplyModes(asStack(identity(sizeOf(shape)), shape), factors));
}

const DEVIATIONS = [0.6, 0.8, 1.4, 1.7, 2];

/** An envelope of two dimensions along each mode, within its first `active` slices. */
function modesOf(shape: readonly number[], active = Infinity): Axes[] {
  const random = Random.fromSeed(4);
  return shape.map(
    (size) => new Axes(rotation(random, size, Math.min(size, active)), DEVIATIONS.slice(0, size), 2),
  );
}

const rootsOf = (modes: readonly Axes[]): Matrix[] => modes.map(({ root }) => root);

/** Arrays within the envelopes, each with a core that has full rank along every mode. */
function withinEnvelopes(modes: readonly Axes[], count: number): Matrix {
  const shape = modes.map(() => 2);
  const cores = matrixOf(count, sizeOf(shape), (a, cell) => Math.sin(1 + a + cell * (cell + 1 + a)));
  return asRows(
    multiplyModes(
      asStack(cores, shape),
      modes.map(({ basis }) => basis),
    ),
  );
}

function arrayRegression(modes: readonly Axes[], xShape: readonly number[], slopes: Matrix): Model {
  const shape = modes.map(({ root }) => root.rows);
  return {
    beta: slopes.data,
    draw(random, n) {
      const x = normalStack(random, n, xShape);
      const y = plus(asStack(multiply(asRows(x), slopes), shape), separableErrors(random, n, rootsOf(modes)));
      return { x, y };
    },
  };
}

/** Three scalar predictors with a free mean; the third has no effect. */
export function freeModel(shape: readonly number[], active?: number): Model {
  const modes = modesOf(shape, active);
  const slopes = withinEnvelopes(modes, 3);
  slopes.data.fill(0, 2 * slopes.cols);
  return arrayRegression(modes, [3], slopes);
}

const matrixModes = modesOf([4, 3]);
const [left, right] = matrixModes.map(({ basis }) =>
  multiply(
    basis,
    matrixOf(2, 3, (i, j) => (i === j ? 1 : 0.3 * (j - i))),
  ),
);

/** Y = β₁ X β₂ᵀ + errors, for X of 3 × 3. `factors` are scaled and laid out as the result's. */
export const bilinearModel = {
  ...arrayRegression(matrixModes, [3, 3], flattened([left, right])),
  factors: ((size) => [scale(left, size), scale(right, 1 / size)].map((factor) => transpose(factor).data))(
    Math.sign(right.data[0]) * norm(right.data),
  ),
};

/** Y = β₁ X + errors. */
export const concomitantModel: Model = {
  ...arrayRegression(matrixModes, [3, 3], flattened([left, identity(3)])),
  beta: transpose(left).data,
};

/** A coefficient array of CP rank 2, with independent errors. */
export const lowRankModel: Model = (() => {
  const random = Random.fromSeed(6);
  const component = (): Matrix =>
    flattened([4, 3, 3, 2].map((size) => orthonormalize(random.normalMatrix(size, 1))));
  const { data } = add(component(), scale(component(), 0.7));
  return arrayRegression([white(3), white(2)], [4, 3], { rows: 12, cols: 6, data });
})();

/** Two classes whose means differ within envelopes of high variance. `beta` is the discriminant Σ⁻¹(μ₂ − μ₁). */
export const classModel: Model = (() => {
  const random = Random.fromSeed(7);
  const shape = [5, 4];
  const modes = shape.map(
    (size) => new Axes(rotation(random, size), [1.5, 1.1, 0.7, 0.5, 0.4].slice(0, size), 2),
  );
  const core = asStack(asRow(Float64Array.of(0.6, 0.1, -0.2, 1)), [2, 2]);
  const beta = multiplyModes(
    core,
    modes.map(({ basis }) => basis),
  );
  const gap = asRows(
    multiplyModes(
      beta,
      modes.map(({ root }) => multiply(root, transpose(root))),
    ),
  );
  return {
    beta: beta.data,
    draw(stream, n) {
      const y = matrixOf(n, 1, (i) => i % 2);
      return { x: plus(asStack(multiply(y, gap), shape), separableErrors(stream, n, rootsOf(modes))), y };
    },
  };
})();
