// Y = μ + β₁ X β₂ᵀ + E (Ding and Cook, 2.2). With concomitant predictors, β₂ = I is held fixed.
import { solveCholesky } from '../../linalg/cholesky.ts';
import { addScaled, scale } from '../../linalg/elementwise.ts';
import { column, identity, type Matrix, transpose } from '../../linalg/matrix.ts';
import { center } from '../../linalg/moments.ts';
import { crossProduct, gemm, multiply, outerProduct, sandwich } from '../../linalg/multiply.ts';
import { orthonormalize } from '../../linalg/qr.ts';
import { generalizedInverse } from '../../linalg/semidefinite.ts';
import { asStack, modeCrossProduct, modeProduct } from '../../linalg/tensor.ts';
import { solveLower } from '../../linalg/triangular.ts';
import { highestBy, norm, range } from '../../linalg/vector.ts';
import {
  type ArraySample,
  ascend,
  envelopeCovariance,
  type Estimate,
  keepBasis,
  type MeanModel,
  type ModePair,
  projectOn,
  sweep,
  wholeBases,
} from '../../models/tensor-envelope/index.ts';
import type { Random } from '../../resample/random.ts';
import { defineTask, type Run } from '../../resample/run.ts';
import { separableLogLik, separableOf, WhitenedStack, withMode } from '../../stats/separable.ts';
import { bilinearVariances } from './bilinear-variances.ts';

/** The regression of one mode given the other's β and Σ: C (r_k × p_k) = β H (p_k × p_k) at the maximum. */
export interface HalfStep {
  readonly H: Matrix;
  readonly C: Matrix;
  readonly N: Matrix;
  readonly fibres: number;
}

export interface BilinearModel extends MeanModel {
  /** Those from which `fitFull` would begin. */
  startsOf(random: Random): Estimate[];
  halfStep(estimate: Estimate, mode: number): HalfStep;
  /** The estimate with one mode's β replaced, and its Σ refitted to the residuals. */
  withFactor(estimate: Estimate, mode: number, beta: Matrix, step: HalfStep): Estimate;
}

const POWER_STEPS = 20;
const EXTRA_STARTS = 4;

const unit = (A: Matrix): Matrix => scale(A, 1 / (norm(A.data) || 1));

/** β₂ gets unit Frobenius norm, and a positive first non-zero entry down its columns. */
function normalizedFactors([beta1, beta2]: readonly Matrix[]): Matrix[] {
  const first = range(0, beta2.cols)
    .flatMap((j) => Array.from(column(beta2, j)))
    .find((value) => value !== 0);
  const size = first === undefined ? 1 : Math.sign(first) * norm(beta2.data);
  return [scale(beta1, size), scale(beta2, 1 / size)];
}

function leastSquaresOf({ H, C, N, fibres }: HalfStep): ModePair & { B: Matrix } {
  const B = multiply(C, generalizedInverse(H).inverse);
  return { B, N, M: addScaled(N, -1 / fibres, gemm(B, false, C, true, true)) };
}

export function bilinearMean({ structure, X, xShape, Y, shape }: ArraySample): BilinearModel {
  const count = X.rows;
  const fixedColumns = structure === 'concomitant';
  const { centered: x, means: xMeans } = center(X);
  const { centered: y, means: yMeans } = center(Y);
  // H and C depend on the data through XᵀX and XᵀY alone, which min(n, p) rotated observations preserve.
  const Q = orthonormalize(x);
  const few = { x: asStack(crossProduct(Q, x), xShape), y: asStack(crossProduct(Q, y), shape) };
  const responses = new WhitenedStack(asStack(y, shape));

  /** Σ_i Y_i A X_iᵀ for the rows, and Σ_i Y_iᵀ A X_i for the columns. */
  const crossWith = (mode: number, A: Matrix): Matrix =>
    modeCrossProduct(modeProduct(few.y, 2 - mode, transpose(A)), mode + 1, few.x);

  const information = ({ roots, factors }: Estimate, mode: number): Matrix =>
    modeCrossProduct(modeProduct(few.x, 2 - mode, solveLower(roots[1 - mode], factors[1 - mode])), mode + 1);

  const halfStep = (estimate: Estimate, mode: number): HalfStep => ({
    H: information(estimate, mode),
    C: crossWith(mode, solveCholesky(estimate.roots[1 - mode], estimate.factors[1 - mode])),
    N: responses.scatter(mode, estimate.roots),
    fibres: responses.fibres(mode),
  });

  function updated(estimate: Estimate, mode: number, beta: Matrix, Sigma: Matrix): Estimate {
    const { sigmas, roots } = withMode(estimate, mode, Sigma);
    const factors = estimate.factors.with(mode, beta);
    return { ...estimate, sigmas, roots, factors, logLik: separableLogLik(roots, count) };
  }

  function withFactor(
    estimate: Estimate,
    mode: number,
    beta: Matrix,
    { H, C, N, fibres }: HalfStep,
  ): Estimate {
    const mixed = outerProduct(C, beta);
    const explained = addScaled(addScaled(mixed, 1, transpose(mixed)), -1, sandwich(beta, H));
    return updated(estimate, mode, beta, addScaled(N, -1 / fibres, explained));
  }

  /** The leading right singular vector of the rearranged XᵀY, by the power method, so that it is never formed. */
  const leadingColumns = (random: Random): Matrix =>
    range(0, POWER_STEPS).reduce(
      (beta2) => unit(crossWith(1, unit(crossWith(0, beta2)))),
      random.normalMatrix(shape[1], xShape[1]),
    );

  function startsOf(parent: Random, given?: Partial<Estimate>): Estimate[] {
    const random = parent.split('starts');
    const blank = {
      ...separableOf(wholeBases(shape)),
      bases: wholeBases(shape),
      logLik: -Infinity,
      iterations: 0,
      converged: false,
    };
    if (given?.factors) return [{ ...blank, ...given, factors: given.factors }];
    const extra = range(0, count <= X.cols ? EXTRA_STARTS : 0);
    const columns = fixedColumns
      ? [identity(shape[1])]
      : [leadingColumns(random), ...extra.map(() => random.normalMatrix(shape[1], xShape[1]))];
    return columns.map((beta2) => ({ ...blank, factors: [identity(shape[0], xShape[0]), beta2] }));
  }

  const model: BilinearModel = {
    shape,
    count,
    monotone: true,
    xMeans,
    yMeans,
    startsOf,
    halfStep,
    withFactor,

    fitFull({ random, start }) {
      const advance = (estimate: Estimate): Estimate => sweep(model, estimate, keepBasis);
      const fits = startsOf(random, start).map((from) =>
        ascend(model, advance(from), advance, { tolerance: 1e-8 }),
      );
      return highestBy(fits, ({ logLik }) => logLik);
    },

    pairAt: (full, mode) => leastSquaresOf(halfStep(full, mode)),

    step(estimate, mode, rule) {
      const step = halfStep(estimate, mode);
      if (fixedColumns && mode === 1) return withFactor(estimate, mode, estimate.factors[1], step);
      const { B, ...pair } = leastSquaresOf(step);
      const G = rule(pair, estimate.bases[mode], mode);
      const next = updated(estimate, mode, projectOn(G, B), envelopeCovariance(pair, G));
      return { ...next, bases: estimate.bases.with(mode, G) };
    },

    slopeCount([u1, u2]) {
      if (u1 * u2 === 0) return 0;
      return u1 * xShape[0] + (fixedColumns ? 0 : u2 * xShape[1] - 1);
    },

    coefficients: ({ factors }) => ({
      structure,
      xShape,
      shape,
      slopes: null,
      factors: fixedColumns ? factors : normalizedFactors(factors),
    }),

    variances(estimate) {
      const normalized = { ...estimate, factors: model.coefficients(estimate).factors };
      const informations = (fixedColumns ? [0] : [0, 1]).map((mode) => information(normalized, mode));
      return bilinearVariances(normalized, informations, few.x, count);
    },
  };
  return model;
}

/** With fewer numbers in the responses, the starts take less time than handing them out. */
const SPREAD_SIZE = 2 ** 16;

const startTask = defineTask(
  'matrix-regression/start',
  ({ sample, starts }: { sample: ArraySample; starts: Estimate[] }, index, { random }) =>
    bilinearMean(sample).fitFull({ random, start: starts[index] }),
);

/** As `model.fitFull`, with several starts on large data as tasks. */
export async function fitFromAllStarts(
  sample: ArraySample,
  model: MeanModel | BilinearModel,
  tolerance: number | undefined,
  run: Run,
): Promise<Estimate> {
  const { X, Y, structure } = sample;
  const isSpread = structure === 'bilinear' && X.rows <= X.cols && Y.data.length >= SPREAD_SIZE;
  if (!isSpread || !('startsOf' in model)) return model.fitFull({ random: run.random, tolerance });
  const starts = model.startsOf(run.random);
  return highestBy(
    await run.map('Trying starts', startTask, { sample, starts }, starts.length),
    ({ logLik }) => logLik,
  );
}
