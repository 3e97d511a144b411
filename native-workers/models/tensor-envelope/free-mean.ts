// Y = μ + Σ_j x_j B_j + E, for responses of any order.
import { addScaled, rowDots } from '../../linalg/elementwise.ts';
import { about, combinationsOf } from '../../linalg/implicit-rows.ts';
import { factorDesign } from '../../linalg/least-squares.ts';
import { joinRows, withConstant } from '../../linalg/matrices.ts';
import { asRow, type Matrix, transpose } from '../../linalg/matrix.ts';
import { center, columnMeans } from '../../linalg/moments.ts';
import { multiply } from '../../linalg/multiply.ts';
import { asRows, asStack, multiplyModes, sizeOf, type Tensor } from '../../linalg/tensor.ts';
import { addScaledInPlace } from '../../linalg/vector.ts';
import { flipFlop, ridgeShortfall, withRidge } from '../../stats/flip-flop.ts';
import {
  type Errors,
  residualErrors,
  separableLogLik,
  whitenedCrossProduct,
  withMode,
} from '../../stats/separable.ts';
import { freeVariances } from './free-variances.ts';
import {
  type ArraySample,
  envelopeCovariance,
  type Estimate,
  isWhole,
  type Likelihood,
  type MeanModel,
  wholeBases,
} from './model.ts';

/** The stack projected on each basis; a null leaves its mode alone. */
function projectModes(stack: Tensor, bases: readonly (Matrix | null)[]): Tensor {
  const reducing = bases.map((G) => (G && !isWhole(G) ? G : null));
  if (!reducing.some(Boolean)) return stack;
  const cores = multiplyModes(
    stack,
    reducing.map((G) => G && transpose(G)),
  );
  return multiplyModes(cores, reducing);
}

/** From the least squares residuals, and `effects`: a few arrays whose scatter is that of the fitted values. */
export function freeLikelihood(
  residuals: Errors,
  effects: Tensor,
  ridge = 0,
  accelerated = false,
): Likelihood {
  const { shape, count } = residuals;
  const scatters: Matrix[] = [];
  const plusScatter = (S: Matrix, stack: Tensor, mode: number, { roots }: Estimate): Matrix => {
    const total = whitenedCrossProduct(stack, mode, roots, 1 / residuals.fibres(mode));
    addScaledInPlace(total.data, 1, S.data);
    return total;
  };

  return {
    shape,
    count,
    monotone: ridge === 0,
    accelerated,

    frozen: () =>
      freeLikelihood(
        { shape, count, fibres: (mode) => residuals.fibres(mode), scatter: (mode) => scatters[mode] },
        effects,
        ridge,
      ),

    fitFull: ({ start, tolerance }) => ({
      ...flipFlop(residuals, { ridge, start, tolerance, accelerated }),
      bases: wholeBases(shape),
      factors: [],
    }),

    pairAt: (full, mode) => ({
      M: full.sigmas[mode],
      N: plusScatter(full.sigmas[mode], effects, mode, full),
    }),

    step(estimate, mode, rule) {
      const fibres = residuals.fibres(mode);
      const kept = projectModes(
        effects,
        estimate.bases.map((G, k) => (k === mode ? null : G)),
      );
      // What the other modes' envelopes leave out of the fitted values counts as error.
      const dropped = { ...effects, data: addScaled(asRows(effects), -1, asRows(kept)).data };
      const S = (scatters[mode] = residuals.scatter(mode, estimate.roots));
      const M = plusScatter(withRidge(S, ridge), dropped, mode, estimate);
      const N = plusScatter(M, kept, mode, estimate);
      const G = rule({ M, N }, estimate.bases[mode], mode);
      const { sigmas, roots } = withMode(estimate, mode, envelopeCovariance({ M, N }, G));
      const logLik = separableLogLik(roots, count) + ridgeShortfall(S, ridge, roots[mode], fibres) / 2;
      return { ...estimate, sigmas, roots, bases: estimate.bases.with(mode, G), logLik };
    },
  };
}

/** X must have independent columns. */
export function leastSquaresByCell({ X, Y }: Pick<ArraySample, 'X' | 'Y'>) {
  const { centered: x, means: xMeans } = center(X);
  const yMeans = columnMeans(Y);
  const { Q, F } = factorDesign(x);
  const effects = combinationsOf(about({ X: Y }, yMeans), transpose(Q));
  const less = { weights: withConstant(Q), arrays: joinRows(asRow(yMeans), effects) };
  return { xMeans, yMeans, F, effects, residuals: { X: Y, less } };
}

export function freeMean(sample: ArraySample): MeanModel {
  const { structure, xShape, shape, X } = sample;
  const { xMeans, yMeans, F, effects, residuals } = leastSquaresByCell(sample);
  const stacked = asStack(effects, shape);
  const slopes = asStack(multiply(F, effects), shape);
  return {
    ...freeLikelihood(residualErrors(residuals, shape), stacked, 0, sample.accelerated),
    xMeans,
    yMeans,
    slopeCount: (u) => X.cols * sizeOf(u),
    coefficients: ({ bases }) => ({
      structure,
      xShape,
      shape,
      slopes: asRows(projectModes(slopes, bases)),
      factors: [],
    }),
    variances: (estimate) =>
      freeVariances(estimate, { slopes, effects: stacked, inverseSpreads: rowDots(F, F), count: X.rows }),
  };
}
