// Block ascent of the tensor normal likelihood, and the moment estimator of Kapla (2024).
import { logDetCholesky } from '../../../linalg/cholesky.ts';
import { addScaled, scale, subtract } from '../../../linalg/elementwise.ts';
import { inner, kronecker, symmetricPart, traceOf } from '../../../linalg/matrices.ts';
import { identity, type Matrix } from '../../../linalg/matrix.ts';
import { multiply, outerProduct, sandwich } from '../../../linalg/multiply.ts';
import { sizeOf } from '../../../linalg/tensor.ts';
import { norm, sum } from '../../../linalg/vector.ts';
import { gainLeft } from '../../../stats/acceleration.ts';
import { firstAlphas, fitMean, gainAt, type MeanModel, modeMoments } from './mean-step.ts';
import type { NormalMoments } from './moments.ts';
import { precisionGivenBeta } from './orthonormal.ts';
import {
  fromSigma,
  type Precision,
  ridged,
  scaledPrecision,
  shrunk,
  structuredPrecision,
} from './precision.ts';

const MAX_SWEEPS = 5000;
const LIKELIHOOD_TOLERANCE = 1e-10;
const BETA_TOLERANCE = 1e-6;
/** Of the mean step, relative to its gain: during the ascent, and for the last step, which the standard errors need. */
const MEAN_TOLERANCE = 1e-10;
const FINAL_TOLERANCE = 1e-15;

export interface NormalModel extends MeanModel {
  readonly structures: readonly string[];
  readonly shrinkage: number;
  readonly estimator: 'mle' | 'moment';
  /** Also stops once the rate of the gains puts the maximum within the tolerance. */
  readonly accelerated?: boolean;
}

interface State {
  readonly betas: readonly Matrix[];
  readonly precisions: readonly Precision[];
}

export interface NormalFit extends State {
  readonly logLik: number;
  /** The log-likelihood after each sweep; empty for the moment estimator, which does not climb it. */
  readonly trace: number[];
  readonly iterations: number;
  readonly converged: boolean;
}

export function alphasOf({ betas, precisions }: State): Matrix[] {
  return betas.map((beta, k) => multiply(precisions[k].Sigma, beta));
}

/** Gives every Ω the same mean diagonal. Their product, and that of the α's, stays as it is. */
export function balancedPrecisions(precisions: readonly Precision[]): Precision[] {
  const sizes = precisions.map(({ Omega }) => traceOf(Omega) / Omega.rows);
  const common = Math.exp(sum(sizes.map(Math.log)) / sizes.length);
  return precisions.map((precision, k) => scaledPrecision(precision, common / sizes[k]));
}

function scatterAt(moments: NormalMoments, state: State, mode: number): Matrix {
  return moments.scatter(
    alphasOf(state),
    mode,
    state.precisions.map(({ root }) => root),
  );
}

/** `S` is the residuals' scatter along `mode`. */
function logLikOf({ n, p }: NormalMoments, { precisions }: State, S: Matrix, mode = p.length - 1): number {
  const logDets = sum(precisions.map(({ root }) => logDetCholesky(root) / root.rows));
  return (
    ((-n * sizeOf(p)) / 2) * (Math.log(2 * Math.PI) + logDets + inner(S, precisions[mode].Omega) / S.rows)
  );
}

/** Puts in a mode's new precision and keeps its α. */
function withPrecision(state: State, mode: number, precision: Precision): State {
  const beta = multiply(precision.Omega, multiply(state.precisions[mode].Sigma, state.betas[mode]));
  return { betas: state.betas.with(mode, beta), precisions: state.precisions.with(mode, precision) };
}

/** Gives the log-likelihood after each mode too. */
function likelihoodSweep(
  { moments, structures, shrinkage, orthonormal }: NormalModel,
  start: State,
): [State, number[]] {
  let state = start;
  const logLiks: number[] = [];
  for (const [j, structure] of structures.entries()) {
    const S = scatterAt(moments, state, j);
    if (!orthonormal[j]) {
      state = withPrecision(state, j, structuredPrecision(shrunk(S, shrinkage), structure));
      logLiks.push(logLikOf(moments, state, S, j));
      continue;
    }
    const { N, G } = modeMoments(moments, state.betas, state.precisions, j);
    const share = moments.p[j] / sizeOf(moments.p);
    // The scatter of x itself exceeds that of the residuals by this.
    const explained = (alpha: Matrix): Matrix =>
      subtract(scale(symmetricPart(outerProduct(N, alpha)), 2), sandwich(alpha, G));
    const before = explained(alphasOf(state)[j]);
    const total = addScaled(shrunk(S, shrinkage), share, before);
    const precision = precisionGivenBeta(
      total,
      scale(sandwich(state.betas[j], G), share),
      structure,
      state.precisions[j],
    );
    state = { ...state, precisions: state.precisions.with(j, precision) };
    logLiks.push(
      logLikOf(moments, state, addScaled(S, share, subtract(before, explained(alphasOf(state)[j]))), j),
    );
  }
  return [state, logLiks];
}

/** Unweighted scatters for all modes at once, each scaled so that their product has the residuals' total variance. */
function momentSweep({ moments, shrinkage }: NormalModel, start: State): State {
  const { p } = moments;
  const alphas = alphasOf(start);
  return p.reduce((state, length, j) => {
    const S = moments.scatter(
      alphas,
      j,
      p.map(() => null),
    );
    const variance = (traceOf(S) * sizeOf(p)) / length;
    return withPrecision(
      state,
      j,
      fromSigma(ridged(shrunk(scale(S, variance ** (1 / p.length) / traceOf(S)), shrinkage))),
    );
  }, start);
}

function relativeChange(before: State, after: State): number {
  const B = kronecker(after.betas);
  return norm(subtract(B, kronecker(before.betas)).data) / (norm(B.data) || 1);
}

/** Rebalancing costs a pass over the data in every mode, so it waits until the scales have drifted far apart. */
function inRange(state: State): State {
  const sizes = state.precisions.map(({ Omega }) => Math.log(traceOf(Omega)));
  return Math.max(...sizes) - Math.min(...sizes) > 30
    ? { ...state, precisions: balancedPrecisions(state.precisions) }
    : state;
}

/** Throws `NumericalError` when a mode's covariance becomes singular. Without `warm.betas`, the mean starts afresh. */
export function fitNormal(
  model: NormalModel,
  warm: (Pick<State, 'precisions'> & Partial<State>) | undefined,
  progress?: (sweeps: number) => void,
): NormalFit {
  const { moments } = model;
  const first = firstAlphas(moments);
  const byLikelihood = model.estimator === 'mle' && model.shrinkage === 0;
  const firstBetas = (precisions: State['precisions']): Matrix[] =>
    first.map((alpha, k) => multiply(precisions[k].Omega, alpha));
  let state: State = warm
    ? { precisions: warm.precisions, betas: warm.betas ?? firstBetas(warm.precisions) }
    : { betas: first, precisions: moments.p.map((length) => fromSigma(identity(length))) };
  const trace: number[] = [];
  const enough = (): number =>
    LIKELIHOOD_TOLERANCE * Math.max(Math.abs(trace[trace.length - 1]), moments.n * sizeOf(moments.p));
  // A fold with two modes spares the sweep that would only confirm convergence.
  const isUpdate = byLikelihood && warm !== undefined && !warm.betas;
  let [iterations, converged, gains] = [0, false, [] as number[]];
  while (!converged && iterations < MAX_SWEEPS) {
    const { precisions } = state;
    // The mean can have local maxima. Once the precisions are roughly known, a fresh start competes with the path so far.
    const fresh = (warm ? warm.betas && iterations === 0 : iterations === 1) ? [firstBetas(precisions)] : [];
    const means = [state.betas, ...fresh].map((start) => fitMean(model, start, precisions, MEAN_TOLERANCE));
    const { betas, gain } = means.reduce((a, b) => (b.gain > a.gain * (1 + 1e-6) ? b : a));
    if (isUpdate && gains.length === 2) {
      const ofMean = moments.n * (gain - gainAt(moments, state.betas, precisions));
      converged = gainLeft(gains[0], gains[1] + ofMean) < enough();
      if (converged) break;
    }
    const before = state;
    if (model.estimator === 'moment') {
      state = momentSweep(model, { betas, precisions });
    } else {
      const [next, logLiks] = likelihoodSweep(model, { betas, precisions });
      state = inRange(next);
      gains = logLiks.map((logLik, j) => logLik - (logLiks[j - 1] ?? trace.at(-1) ?? NaN));
      trace.push(logLiks[logLiks.length - 1]);
    }
    const [earlier, previous, now] = [-3, -2, -1].map((back) => trace.at(back) ?? NaN);
    const isNear = model.accelerated && gainLeft(previous - earlier, now - previous) < enough();
    converged =
      ++iterations > 1 &&
      (byLikelihood
        ? isNear || Math.abs(now - previous) < enough()
        : relativeChange(before, state) < BETA_TOLERANCE);
    progress?.(iterations);
  }
  const reached = trace.at(-1) ?? logLikOf(moments, state, scatterAt(moments, state, moments.p.length - 1));
  const { betas, gain } = fitMean(model, state.betas, state.precisions, FINAL_TOLERANCE);
  const logLik = reached + moments.n * (gain - gainAt(moments, state.betas, state.precisions));
  return { betas, precisions: state.precisions, logLik, trace, iterations, converged };
}
