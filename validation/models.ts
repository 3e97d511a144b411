// Each method's own model, with parameters that stay fixed across samples.
import { add, mapEntries, scale, scaleColumns } from '../native-workers/linalg/elementwise.ts';
import {
  asColumn,
  identity,
  joinColumns,
  type Matrix,
  matrixOf,
  selectColumns,
} from '../native-workers/linalg/matrix.ts';
import { multiply, outerProduct } from '../native-workers/linalg/multiply.ts';
import { orthonormalize } from '../native-workers/linalg/qr.ts';
import { asRows, asStack, multiplyModes, sizeOf, type Tensor } from '../native-workers/linalg/tensor.ts';
import { range } from '../native-workers/linalg/vector.ts';
import { Random } from '../native-workers/resample/random.ts';
import type { Sample } from './simulate.ts';

export interface Model {
  /** Laid out as the result's `beta`. */
  readonly beta: Float64Array;
  draw(random: Random, n: number): Sample;
}

/** A covariance by its axes and the deviations along them. The first u axes are the envelope. */
export class Axes {
  readonly basis: Matrix;
  readonly root: Matrix;

  constructor(axes: Matrix, deviations: readonly number[], u: number) {
    this.basis = selectColumns(axes, range(0, u));
    this.root = scaleColumns(axes, Float64Array.from(deviations));
  }

  draw(random: Random, n: number): Matrix {
    return outerProduct(random.normalMatrix(n, this.root.cols), this.root);
  }
}

/** Random axes within the first `active` variables; the other variables are axes themselves. */
export function rotation(random: Random, size: number, active = size): Matrix {
  const block = orthonormalize(random.normalMatrix(active, active));
  return matrixOf(size, size, (i, j) =>
    Math.max(i, j) < active ? block.data[i * active + j] : Number(i === j),
  );
}

export function normalStack(random: Random, n: number, shape: readonly number[]): Tensor {
  return asStack(random.normalMatrix(n, sizeOf(shape)), shape);
}

export function plus(first: Tensor, second: Tensor): Tensor {
  return asStack(add(asRows(first), asRows(second)), first.shape.slice(1));
}

const fixed = Random.fromSeed(2);
/** Well away from a lower rank. */
const loadings = (rows: number, cols: number): Matrix =>
  matrixOf(rows, cols, (i, j) => (i === j ? 1 : 0.3 * (i - j)));
const quiet = new Axes(rotation(fixed, 6), [0.6, 0.9, 2, 2.5, 3, 3.5], 2);
const loud = new Axes(rotation(fixed, 6), [3, 2, 0.5, 0.7, 1, 1.2], 2);
const white = (size: number): Axes => new Axes(identity(size), Array<number>(size).fill(1), size);

/** y = x β + errors, with β = F η Gᵀ for the envelopes F of x and G of the errors. */
export function linearModel(
  xAxes: Axes,
  yAxes: Axes,
  eta = loadings(xAxes.basis.cols, yAxes.basis.cols),
): Model {
  const beta = outerProduct(multiply(xAxes.basis, eta), yAxes.basis);
  return {
    beta: beta.data,
    draw(random, n) {
      const x = xAxes.draw(random, n);
      return { x, y: add(multiply(x, beta), yAxes.draw(random, n)) };
    },
  };
}

export const responseModel = linearModel(white(2), quiet);
export const predictorModel = linearModel(loud, white(2));
export const oneResponseModel = linearModel(loud, white(1), asColumn(Float64Array.of(1, -1)));
export const simultaneousModel = linearModel(loud, quiet);
export const sparseResponseModel = linearModel(
  white(2),
  new Axes(rotation(fixed, 8, 4), [0.6, 0.9, 2, 2.5, 1.5, 1.7, 3, 3.5], 2),
);
export const sparsePredictorModel = linearModel(
  new Axes(rotation(fixed, 8, 4), [3, 2, 0.5, 0.7, 1, 1.1, 1.2, 1.3], 2),
  white(2),
);

export const partialModel: Model = {
  beta: responseModel.beta,
  draw(random, n) {
    const { x, y } = responseModel.draw(random, n) as Record<string, Matrix>;
    const covariates = add(random.normalMatrix(n, 1), scale(selectColumns(x, [0]), 0.5));
    return { x, covariates, y: add(y, multiply(covariates, loadings(1, 6))) };
  },
};

export function logisticModel(xAxes = loud): Model {
  const beta = multiply(xAxes.basis, asColumn(Float64Array.of(0.4, -0.5)));
  return {
    beta: beta.data,
    draw(random, n) {
      const x = xAxes.draw(random, n);
      return {
        x,
        y: mapEntries(multiply(x, beta), (odds) => Number(random.uniform() < 1 / (1 + Math.exp(-odds)))),
      };
    },
  };
}

export const sparseLogisticModel = logisticModel(
  new Axes(rotation(fixed, 8, 4), [3, 2, 0.5, 0.7, 1, 1.1, 1.2, 1.3], 2),
);

/** Of four axes, x moves the first, whose error stands alone, and the second, whose error is tied to the last two. */
export function innerModel(
  axes = rotation(Random.fromSeed(3), 4),
  [noise, tie, own] = [3, 0.3, 1],
  spread = 1,
): Model {
  const effects = matrixOf(2, 4, (i, j) => Number(j === 1 || (i === 0 && j === 0)));
  return {
    beta: outerProduct(effects, axes).data,
    draw(random, n) {
      const x = matrixOf(n, 2, () => spread * (2 * random.uniform() - 1));
      const rest = scale(random.normalMatrix(n, 2), noise);
      const tied = matrixOf(
        n,
        1,
        (i) => tie * (rest.data[2 * i] + rest.data[2 * i + 1]) + own * random.normal(),
      );
      return {
        x,
        y: outerProduct(add(multiply(x, effects), joinColumns(random.normalMatrix(n, 1), tied, rest)), axes),
      };
    },
  };
}

/** Array responses on two scalar predictors, with an envelope of two dimensions along each mode. */
export function arrayModel(shape: readonly number[]): Model {
  const random = Random.fromSeed(4);
  const modes = shape.map(
    (size) => new Axes(rotation(random, size), [0.6, 0.8, 1.4, 1.7, 2].slice(0, size), 2),
  );
  const beta = multiplyModes(
    normalStack(
      random,
      2,
      shape.map(() => 2),
    ),
    modes.map(({ basis }) => basis),
  );
  return {
    beta: beta.data,
    draw(stream, n) {
      const x = stream.normalMatrix(n, 2);
      const errors = multiplyModes(
        normalStack(stream, n, shape),
        modes.map(({ root }) => root),
      );
      return { x, y: plus(asStack(multiply(x, asRows(beta)), shape), errors) };
    },
  };
}

/** x given y is normal about a curve in two dimensions, so inverse regression on y and y² has d = 2. */
export function inverseModel(random: Random, n: number, curvature = 1): Sample {
  const y = random.normalMatrix(n, 1);
  const means = matrixOf(n, 6, (i, j) => [y.data[i], curvature * y.data[i] ** 2][j] ?? 0);
  return { x: add(means, random.normalMatrix(n, 6)), y };
}

export function forwardModel(random: Random, n: number): Sample {
  const x = random.normalMatrix(n, 6);
  return { x, y: matrixOf(n, 1, (i) => x.data[6 * i] ** 2 + 2 * x.data[6 * i + 1] + 0.3 * random.normal()) };
}
