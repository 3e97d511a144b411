// Simulated data in the shapes that tell a method's costs of memory apart: many rows, many predictors, many responses.
import { matrixOf } from '../native-workers/linalg/matrix.ts';
import { asStack, sizeOf } from '../native-workers/linalg/tensor.ts';
import { Random } from '../native-workers/resample/random.ts';
import type { MethodInfo } from '../src-shared/catalogue.ts';
import type { Options, Sample } from '../validation/simulate.ts';

/** The rows, and the shapes of one observation of x and of y. */
export type Size = readonly [rows: number, x: number | readonly number[], y: number | readonly number[]];

export interface MemoryProblem {
  readonly sizes: readonly Size[];
  /** They shorten the searches, whose steps reuse their memory. */
  readonly options?: Options;
}

const TALL: Size[] = [
  [300_000, 4, 4],
  [50_000, 80, 3],
  [30_000, 3, 60],
];
const SQUARE: Size[] = [
  [1500, 900, 3],
  [1500, 3, 900],
  [2000, 400, 400],
];
const WIDE_X: Size = [100, 40_000, 3];
const WIDE_Y: Size = [100, 3, 12_000];
const WIDE_BOTH: Size = [100, 1200, 1200];
const ONE_RESPONSE: Size[] = [
  [300_000, 4, 1],
  [50_000, 80, 1],
  [1500, 900, 1],
];
const ONE_RESPONSE_WIDE: Size[] = [...ONE_RESPONSE, [100, 40_000, 1]];
const ARRAY_X: Size[] = [
  [100_000, [3, 3], 1],
  [5000, [25, 25], 1],
  [100, [200, 200], 1],
];
const ARRAY_Y: Size[] = [
  [100_000, 2, [3, 3]],
  [5000, 2, [25, 25]],
  [100, 2, [120, 120]],
  [400, 100, [40, 40]],
];

const FEW = { maxU: 2 };
const AS_CLASSES = { response: 'class' };
const BRIEF_TRAINING = { epochs: 1, refineEpochs: 1, device: 'cpu' };
const each = (ids: string, problem: MemoryProblem): [string, MemoryProblem][] =>
  ids.split(' ').map((id) => [id, problem]);

export const MEMORY_PROBLEMS: ReadonlyMap<string, MemoryProblem> = new Map([
  ...each('response-envelope predictor-envelope partial-envelope', {
    sizes: [...TALL, ...SQUARE],
    options: FEW,
  }),
  ...each('simultaneous-envelope', { sizes: [...TALL, ...SQUARE], options: { ux: 1, uy: 1 } }),
  ...each('groupwise-envelope', {
    sizes: [...TALL, [2000, 700, 3], [2000, 3, 600], [2000, 300, 300]],
    options: { u: 1 },
  }),
  ...each('scaled-envelope', { sizes: [...TALL, [1500, 900, 3], [1000, 3, 200]], options: { u: 1 } }),
  ...each('scaled-predictor-envelope', {
    sizes: [...TALL, [1000, 200, 3], [1500, 3, 900]],
    options: { u: 1 },
  }),
  ...each('inner-envelope', {
    sizes: [
      [300_000, 2, 4],
      [30_000, 3, 60],
      [1000, 3, 300],
      [2000, 30, 40],
    ],
    options: { u: 1, starts: 1 },
  }),
  ...each('semiparametric-inner-envelope', {
    sizes: [
      [2000, 2, 4],
      [1000, 4, 8],
    ],
    options: { u: 1, d: 1, starts: 1 },
  }),
  ...each('ols', { sizes: [...TALL, ...SQUARE, WIDE_Y] }),
  ...each('simpls pcr', {
    sizes: [...TALL, ...SQUARE.slice(0, 2), [600, 300, 300], WIDE_X, WIDE_Y, WIDE_BOTH],
  }),
  ...each('spls', {
    sizes: [...TALL, ...SQUARE, WIDE_X, [100, 3, 5000], WIDE_BOTH],
    options: { u: 2, eta: 0.5 },
  }),
  ...each('sparse-envelope', { sizes: [...TALL, [1500, 900, 3], [1500, 3, 500], WIDE_Y], options: { u: 1 } }),
  ...each('envelope-spls', { sizes: [...TALL, [1500, 500, 3], [1500, 3, 900], WIDE_X], options: { u: 1 } }),
  ...each('glm-envelope envelope-expectile', {
    sizes: [
      [200_000, 4, 1],
      [30_000, 80, 1],
      [3000, 600, 1],
    ],
    options: { u: 1 },
  }),
  ...each('envelope-sgpls', {
    sizes: [
      [200_000, 4, 1],
      [30_000, 80, 1],
      [100, 40_000, 1],
    ],
    options: { u: 1 },
  }),
  ...each('sgpls', {
    sizes: [
      [200_000, 4, 1],
      [30_000, 80, 1],
      [100, 40_000, 1],
    ],
    options: { u: 1, eta: 0.5 },
  }),
  ...each('expectile-regression fair-ridge sir save pir pfc', { sizes: ONE_RESPONSE }),
  ...each('fair-envelope', { sizes: ONE_RESPONSE, options: { m: 1, u: 1 } }),
  ...each('lda pca', { sizes: ONE_RESPONSE_WIDE }),
  ...each('pls-da', { sizes: ONE_RESPONSE_WIDE, options: { u: 2 } }),
  ...each('klda', {
    sizes: [
      [100_000, 4, 1],
      [20_000, 80, 1],
      [1500, 900, 1],
      [100, 40_000, 1],
    ],
    options: { nLambda: 3 },
  }),
  ...each('opg mave', {
    sizes: [
      [100_000, 4, 1],
      [600, 100, 1],
    ],
    options: { d: 1 },
  }),
  ...each('nnsdr nnopg', {
    sizes: [
      [200_000, 4, 1],
      [30_000, 80, 1],
      [100, 5000, 1],
    ],
    options: { ...BRIEF_TRAINING, d: 1 },
  }),
  ...each('matrix-regression', { sizes: ARRAY_Y }),
  ...each('matrix-envelope tensor-response-envelope', { sizes: ARRAY_Y, options: { u: [2, 2] } }),
  ...each('sparse-matrix-envelope', { sizes: ARRAY_Y, options: { u: [2, 2], lambda: [0.1, 0.1] } }),
  ...each('tensor-on-tensor', {
    sizes: [
      [100_000, [3, 3], [3, 3]],
      [5000, [25, 25], [3, 3]],
      [5000, [3, 3], [25, 25]],
      [100, [35, 35], [35, 35]],
    ],
    options: { rank: 2, lambda: 1, starts: 1, maxIterations: 30 },
  }),
  ...each('date', { sizes: ARRAY_X, options: { u: [2, 2] } }),
  ...each('tensor-lda', { sizes: ARRAY_X }),
  ...each('gmlm-normal kpir kpfc mgcca', { sizes: ARRAY_X, options: AS_CLASSES }),
  ...each('lsir tsir hopca', { sizes: ARRAY_X, options: { ...AS_CLASSES, dims: [2, 2] } }),
  ...each('lpca', {
    sizes: [
      [50_000, [3, 3], 1],
      [2000, [15, 15], 1],
      [100, [25, 25], 1],
    ],
    options: { ...AS_CLASSES, roc: false },
  }),
  ...each('gmlm-ising', {
    sizes: [
      [100_000, [3, 3], 1],
      [2000, [10, 10], 1],
    ],
    options: { ...AS_CLASSES, roc: false, starts: 1, iterations: 10 },
  }),
]);

/** One latent variable drives the first few columns of every role. Where y may be classes, it has two. */
export function drawForMemory(
  { roles, needs }: MethodInfo,
  [rows, ...shapes]: Size,
  options: Options = {},
): Sample {
  const random = Random.fromSeed(1);
  const latent = random.normalMatrix(rows, 1).data;
  const isClasses = needs?.classes || needs?.mostClasses !== undefined || options.response === 'class';
  const draw = (shape: Size[1], binary = false): Sample[string] => {
    const matrix = matrixOf(rows, sizeOf([shape].flat()), (i, j) => {
      const value = random.normal() + (j < 5 ? latent[i] : 0);
      return binary ? Number(value > 0) : value;
    });
    return typeof shape === 'number' ? matrix : asStack(matrix, shape);
  };
  const others = roles.filter(({ key, min }) => min > 0 && key !== 'x' && key !== 'y');
  return {
    x: draw(shapes[0], needs?.binary === 'x'),
    y: draw(shapes[1], isClasses),
    ...Object.fromEntries(others.map(({ key }) => [key, draw(1, true)])),
  };
}
