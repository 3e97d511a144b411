import gammaln from '@stdlib/math-base-special-gammaln';
import { beginCall, copyIn, copyOut, kernels, reserve } from '../kernels/wasm.ts';
import { zeroVector } from '../linalg/vector.ts';
import { logit, normalCdf, normalQuantile } from './distributions.ts';

export type Link = 'logit' | 'probit' | 'cloglog' | 'log';

/** One row's log-likelihood and its derivatives in the linear predictor t. Reused between rows, to spare allocations. */
export interface RowTerms {
  logLik: number;
  slope: number;
  /** Minus the second derivative; never negative, as all four likelihoods are log-concave. */
  curvature: number;
}

export interface Likelihood {
  /** Without the family's constant. */
  readonly logLik: number;
  /** Per row: the linear predictor, and the log-likelihood's derivative and curvature in it. */
  readonly linear: Float64Array;
  readonly slopes: Float64Array;
  readonly curvatures: Float64Array;
}

export interface Family {
  mean(t: number): number;
  /** dμ/dt */
  meanSlope(t: number): number;
  link(mean: number): number;
  /** The expected curvature μ′² / var(y). */
  weight(t: number): number;
  /** Leaves out `constant`, which does not depend on t. */
  fill(terms: RowTerms, y: number, t: number): void;
  constant(y: number): number;
  /** The largest that `fill` can make the row's log-likelihood. */
  saturated(y: number): number;
}

/** exp(300) is far past any count, and its square still fits a float. */
const boundedExp = (t: number): number => Math.exp(Math.max(Math.min(t, 300), -300));
const logNormalDensity = (t: number): number => -0.5 * (t * t + Math.log(2 * Math.PI));
const binary = { constant: () => 0, saturated: () => 0 };

/** log Φ(t), by the asymptotic series where Φ underflows. */
function logNormalCdf(t: number): number {
  if (t > -35) return Math.log(normalCdf(t));
  return logNormalDensity(t) - Math.log(-t) + Math.log1p(-1 / t ** 2 + 3 / t ** 4 - 15 / t ** 6);
}

function logisticDensity(t: number): number {
  const odds = Math.exp(-Math.abs(t));
  return odds / (1 + odds) ** 2;
}

const logistic: Family = {
  ...binary,
  mean: (t) => 1 / (1 + boundedExp(-t)),
  meanSlope: logisticDensity,
  link: logit,
  weight: logisticDensity,
  fill(terms, y, t) {
    const sign = 2 * y - 1;
    const odds = Math.exp(-Math.abs(t));
    const rarer = odds / (1 + odds);
    terms.logLik = Math.min(sign * t, 0) - Math.log1p(odds);
    terms.slope = sign * (sign * t > 0 ? rarer : 1 - rarer);
    terms.curvature = rarer * (1 - rarer);
  },
};

const probit: Family = {
  ...binary,
  mean: normalCdf,
  meanSlope: (t) => Math.exp(logNormalDensity(t)),
  link: normalQuantile,
  weight: (t) => Math.exp(2 * logNormalDensity(t) - logNormalCdf(t) - logNormalCdf(-t)),
  fill(terms, y, t) {
    const sign = 2 * y - 1;
    terms.logLik = logNormalCdf(sign * t);
    const hazard = Math.exp(logNormalDensity(t) - terms.logLik);
    terms.slope = sign * hazard;
    terms.curvature = Math.max(hazard * (sign * t + hazard), 0);
  },
};

const cloglog: Family = {
  ...binary,
  mean: (t) => -Math.expm1(-boundedExp(t)),
  meanSlope: (t) => Math.exp(t - boundedExp(t)),
  link: (mean) => Math.log(-Math.log1p(-mean)),
  weight: (t) => boundedExp(t) ** 2 / Math.expm1(boundedExp(t)),
  fill(terms, y, t) {
    const rate = boundedExp(t);
    terms.logLik = y === 1 ? Math.log(-Math.expm1(-rate)) : -rate;
    terms.slope = y === 1 ? rate / Math.expm1(rate) : -rate;
    terms.curvature = y === 1 ? Math.max(terms.slope * (terms.slope + rate - 1), 0) : rate;
  },
};

const poisson: Family = {
  mean: boundedExp,
  meanSlope: boundedExp,
  link: Math.log,
  weight: boundedExp,
  fill(terms, y, t) {
    const mean = boundedExp(t);
    terms.logLik = y * t - mean;
    terms.slope = y - mean;
    terms.curvature = mean;
  },
  constant: (y) => -gammaln(y + 1),
  saturated: (y) => (y > 0 ? y * Math.log(y) - y : 0),
};

/** The link implies the family: Poisson for "log", else binomial. */
export const FAMILIES: Readonly<Record<Link, Family>> = { logit: logistic, probit, cloglog, log: poisson };

/** `fill` for all rows. The logistic family, the commonest, has a kernel for it. */
export function likelihoodAt(family: Family, y: Float64Array, linear: Float64Array): Likelihood {
  const n = y.length;
  const slopes = zeroVector(n);
  const curvatures = zeroVector(n);
  if (family === logistic) {
    beginCall();
    const [first, second] = [reserve(n + 1), reserve(n + 1)];
    const logLik = kernels.logisticTerms(n, copyIn(y), copyIn(linear), first, second);
    return { logLik, linear, slopes: copyOut(first, slopes), curvatures: copyOut(second, curvatures) };
  }
  const terms = { logLik: 0, slope: 0, curvature: 0 };
  let logLik = 0;
  for (let i = 0; i < n; i++) {
    family.fill(terms, y[i], linear[i]);
    logLik += terms.logLik;
    slopes[i] = terms.slope;
    curvatures[i] = terms.curvature;
  }
  return { logLik, linear, slopes, curvatures };
}

/** Summed over rows. */
export function deviance(family: Family, y: Float64Array, linear: Float64Array): number {
  const terms = { logLik: 0, slope: 0, curvature: 0 };
  let total = 0;
  for (let i = 0, end = y.length; i < end; i++) {
    family.fill(terms, y[i], linear[i]);
    total += 2 * (family.saturated(y[i]) - terms.logLik);
  }
  return total;
}
