// Y = μ + Σ_j x_j B_j + E, for responses of any order.
import { addScaled, rowDots } from '../../linalg/elementwise.ts';
import { factorDesign } from '../../linalg/least-squares.ts';
import { type Matrix, rowRange, transpose } from '../../linalg/matrix.ts';
import { center } from '../../linalg/moments.ts';
import { crossProduct, multiply } from '../../linalg/multiply.ts';
import { asRows, asStack, multiplyModes, sizeOf, type Tensor } from '../../linalg/tensor.ts';
import { addScaledInPlace } from '../../linalg/vector.ts';
import {
  flipFlop,
  ridgeShortfall,
  separableLogLik,
  whitenedCrossProduct,
  WhitenedStack,
  whitener,
  withMode,
  withRidge,
} from '../common/separable.ts';
import { freeVariances } from './free-variances.ts';
import {
  envelopeCovariance,
  type Estimate,
  isWhole,
  type Likelihood,
  type MeanModel,
  type Sample,
  wholeBases,
} from './model.ts';

/** The stack projected on each basis; a null leaves its mode alone. */
export function projectModes(stack: Tensor, bases: readonly (Matrix | null)[]): Tensor {
  const reducing = bases.map((G) => (G && !isWhole(G) ? G : null));
  if (!reducing.some(Boolean)) return stack;
  const cores = multiplyModes(
    stack,
    reducing.map((G) => G && transpose(G)),
  );
  return multiplyModes(cores, reducing);
}

/** From the least squares residuals, and `effects`: a few arrays whose scatter is that of the fitted values. */
export function freeLikelihood(residuals: WhitenedStack, effects: Tensor, ridge = 0): Likelihood {
  const { shape, count } = residuals;
  const whitenersBut = ({ roots }: Estimate, mode: number): Matrix[] =>
    roots.map((root, k) => (k === mode ? root : whitener(root)));

  return {
    shape,
    count,
    monotone: ridge === 0,

    fitFull: ({ start, tolerance }) => ({
      ...flipFlop(residuals, { ridge, start, tolerance }),
      bases: wholeBases(shape),
      factors: [],
    }),

    pairAt(full, mode) {
      const explained = whitenedCrossProduct(effects, mode, whitenersBut(full, mode));
      return { M: full.sigmas[mode], N: addScaled(full.sigmas[mode], 1 / residuals.fibres(mode), explained) };
    },

    step(estimate, mode, rule) {
      const fibres = residuals.fibres(mode);
      const whiteners = whitenersBut(estimate, mode);
      const kept = projectModes(
        effects,
        estimate.bases.map((G, k) => (k === mode ? null : G)),
      );
      // What the other modes' envelopes leave out of the fitted values counts as error.
      const dropped = { ...effects, data: addScaled(asRows(effects), -1, asRows(kept)).data };
      const S = residuals.scatter(mode, estimate.roots);
      const M = addScaled(withRidge(S, ridge), 1 / fibres, whitenedCrossProduct(dropped, mode, whiteners));
      const N = addScaled(M, 1 / fibres, whitenedCrossProduct(kept, mode, whiteners));
      const G = rule({ M, N }, estimate.bases[mode], mode);
      const { sigmas, roots } = withMode(estimate, mode, envelopeCovariance({ M, N }, G));
      const logLik = separableLogLik(roots, count) + ridgeShortfall(S, ridge, roots[mode], fibres) / 2;
      return { ...estimate, sigmas, roots, bases: estimate.bases.with(mode, G), logLik };
    },
  };
}

/** Rows of the fitted values are subtracted in blocks of about this many numbers, so that the data are copied once. */
const BLOCK_SIZE = 2 ** 16;

/** X must have independent columns. */
export function leastSquaresByCell({ X, Y }: Pick<Sample, 'X' | 'Y'>) {
  const { centered: x, means: xMeans } = center(X);
  const { centered: residuals, means: yMeans } = center(Y);
  const { Q, F } = factorDesign(x);
  const effects = crossProduct(Q, residuals);
  const step = Math.ceil(BLOCK_SIZE / Y.cols);
  for (let first = 0; first < Y.rows; first += step) {
    const end = Math.min(first + step, Y.rows);
    addScaledInPlace(
      rowRange(residuals, first, end).data,
      -1,
      multiply(rowRange(Q, first, end), effects).data,
    );
  }
  return { xMeans, yMeans, F, effects, residuals };
}

export function freeMean(sample: Sample): MeanModel {
  const { structure, xShape, shape, X } = sample;
  const { xMeans, yMeans, F, effects, residuals } = leastSquaresByCell(sample);
  const stacked = asStack(effects, shape);
  const slopes = asStack(multiply(F, effects), shape);
  return {
    ...freeLikelihood(new WhitenedStack(asStack(residuals, shape)), stacked),
    xMeans,
    yMeans,
    slopeCount: (u) => X.cols * sizeOf(u),
    coefficients: ({ bases }) => ({
      ...{ structure, xShape, shape },
      slopes: asRows(projectModes(slopes, bases)),
      factors: [],
    }),
    variances: (estimate) =>
      freeVariances(estimate, { slopes, effects: stacked, inverseSpreads: rowDots(F, F), count: X.rows }),
  };
}
