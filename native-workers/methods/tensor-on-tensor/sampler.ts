// Lock's Gibbs sampler, started at the mode. It keeps the factors of each draw, never B.
import { subtract } from '../../linalg/elementwise.ts';
import { asMatrix, type Matrix, zeros } from '../../linalg/matrix.ts';
import { addScaledInPlace, dot, range, sum, zeroVector } from '../../linalg/vector.ts';
import type { Random } from '../../resample/random.ts';
import type { Run } from '../../resample/run.ts';
import type { Solving } from './blocks.ts';
import { type Cp, factorsOf, rankOf } from './cp.ts';
import type { Problem } from './problem.ts';
import { type Point, sweep } from './sweep.ts';

export interface Sampling {
  readonly lambda: number;
  readonly samples: number;
  readonly burnIn: number;
  readonly thin: number;
}

/** All draws of the factors: each is length × (R · draws), with the draw changing fastest. */
export interface Draws extends Cp {
  readonly sigma2: Float64Array;
}

export interface Chain {
  readonly draws: Draws;
  /** ‖B‖² of each draw. */
  readonly sizes: Float64Array;
  /** The draws of the first, middle and last fitted value. */
  readonly probes: Float64Array[];
  readonly pD: number;
  readonly dic: number;
  readonly singular: boolean;
}

/** Gamma with rate 1, by Marsaglia and Tsang's method, for a shape of at least 1. */
export function drawGamma(shape: number, random: Random): number {
  const d = shape - 1 / 3;
  for (;;) {
    const z = random.normal();
    const v = (1 + z / Math.sqrt(9 * d)) ** 3;
    if (v > 0 && Math.log(random.uniform()) < (z * z) / 2 + d * (1 - v + Math.log(v))) return d * v;
  }
}

export function drawAt({ x, y, sigma2 }: Draws, draw: number): Cp {
  const count = sigma2.length;
  const one = ({ rows, cols, data }: Matrix): Matrix => {
    const factor = zeros(rows, cols / count);
    for (let i = 0; i < factor.data.length; i++) factor.data[i] = data[i * count + draw];
    return factor;
  };
  return { x: x.map(one), y: y.map(one) };
}

/** Writes one draw of a matrix among all its draws. */
export function storeDraw(all: Matrix, { data }: Matrix, draw: number, count: number): void {
  for (let i = 0; i < data.length; i++) all.data[i * count + draw] = data[i];
}

export function sampleChain(
  problem: Problem,
  mode: Point,
  sampling: Sampling,
  { random, progress }: Run,
): Chain {
  const { lambda, samples, burnIn, thin } = sampling;
  const { Y } = problem;
  const cells = Y.data.length;
  const deviance = (rss: number, variance: number): number =>
    cells * Math.log(2 * Math.PI * variance) + rss / variance;
  const stored = factorsOf(mode.cp).map(({ rows, cols }) => zeros(rows, cols * samples));
  const [sigma2, sizes, deviances] = range(0, 3).map(() => zeroVector(samples));
  const watched = [0, cells >> 1, cells - 1];
  const probes = watched.map(() => zeroVector(samples));
  const meanFitted = zeroVector(cells);
  const stream = random.split('chain');
  let state = { point: mode, fitted: () => zeros(Y.rows, Y.cols) };
  let singular = false;

  const total = burnIn + samples * thin;
  for (let step = 1; step <= total; step++) {
    progress('Sampling', step / total);
    // The paper's (17), which leaves the prior's λ‖B‖² out.
    const variance = state.point.rss / (2 * drawGamma(cells / 2, stream));
    const solving: Solving = { noise: { sigma: Math.sqrt(variance), random: stream }, singular };
    if (rankOf(mode.cp) > 0) state = sweep(problem, state.point.cp, lambda, solving);
    singular = solving.singular;
    if (step <= burnIn || (step - burnIn) % thin !== 0) continue;
    const { point } = state;
    const draw = (step - burnIn) / thin - 1;
    factorsOf(point.cp).forEach((F, k) => storeDraw(stored[k], F, draw, samples));
    sigma2[draw] = variance;
    sizes[draw] = point.size;
    deviances[draw] = deviance(point.rss, variance);
    const { data: fitted } = state.fitted();
    watched.forEach((cell, k) => (probes[k][draw] = fitted[cell]));
    addScaledInPlace(meanFitted, 1 / samples, fitted);
  }

  // B is averaged, through its fitted values; the factors cannot be, since their signs and order drift.
  const { data: residuals } = subtract(Y, asMatrix(Y.rows, Y.cols, meanFitted));
  const meanDeviance = sum(deviances) / samples;
  const pD = meanDeviance - deviance(dot(residuals, residuals), sum(sigma2) / samples);
  const draws = { x: stored.slice(0, mode.cp.x.length), y: stored.slice(mode.cp.x.length), sigma2 };
  return { draws, sizes, probes, pD, dic: meanDeviance + pD, singular };
}
