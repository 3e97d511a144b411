// What the three structures of the mean have in common. Modes are those of the response, counted from 0.
import { add } from '../../linalg/elementwise.ts';
import { copy, identity, type Matrix } from '../../linalg/matrix.ts';
import { crossProduct, multiply, quadraticForm, sandwich } from '../../linalg/multiply.ts';
import { accumulate, beginChain, fromResident, toResident, transposedView } from '../../linalg/resident.ts';
import type { Random } from '../../resample/random.ts';
import type { Separable } from '../../stats/separable.ts';

export type Structure = 'free' | 'bilinear' | 'concomitant';

/** Uncentred data, as plain data for tasks. */
export interface ArraySample {
  readonly structure: Structure;
  /** n × p, each row an array of `xShape`: p₁ × p₂, unless the mean is free. */
  readonly X: Matrix;
  readonly xShape: readonly number[];
  /** n × R, each row an array of `shape`. */
  readonly Y: Matrix;
  readonly shape: readonly number[];
  /** Applies to the free mean. */
  readonly accelerated?: boolean;
}

export interface Estimate extends Separable {
  /** G_k (r_k × u_k) for each mode; an identity where nothing is reduced. */
  readonly bases: readonly Matrix[];
  /** β₁ (r × p₁) and β₂ (m × p₂); none for the free mean. */
  readonly factors: readonly Matrix[];
  readonly logLik: number;
  readonly iterations: number;
  readonly converged: boolean;
}

/** The covariances of one mode given the others: M of the residuals, N of the centred responses. */
export interface ModePair {
  readonly M: Matrix;
  readonly N: Matrix;
}

export type BasisRule = (pair: ModePair, current: Matrix, mode: number) => Matrix;

export interface Likelihood {
  readonly shape: readonly number[];
  readonly count: number;
  /** False when a ridge keeps the steps from being exact maxima. */
  readonly monotone: boolean;
  readonly accelerated?: boolean;
  /** The same with the residuals' scatter of each mode as the last sweep found it, so that it does not read the data. */
  frozen?(): Likelihood;
  /** The maximum with no envelope. */
  fitFull(settings: { random: Random; start?: Separable & Partial<Estimate>; tolerance?: number }): Estimate;
  /** Takes one mode's basis from `rule`, and maximises over its coefficients and covariance. */
  step(estimate: Estimate, mode: number, rule: BasisRule): Estimate;
  /** The pair of a mode at the full fit, for algorithms that do not iterate. */
  pairAt(full: Estimate, mode: number): ModePair;
}

/** The mean's dependence on x: `slopes` (p × R) when it is free, else the two factors. */
export interface Coefficients {
  readonly structure: Structure;
  readonly xShape: readonly number[];
  readonly shape: readonly number[];
  readonly slopes: Matrix | null;
  readonly factors: readonly Matrix[];
}

/** Which coefficients are meant: every cell, or their means over all modes but this one. */
export type Readout = 'cells' | number;

export interface Variances {
  /** predictors × cells of the readout. */
  of(readout: Readout): Matrix;
  /** Of β₁ and β₂, in their shapes. */
  readonly factors: readonly Matrix[];
  /** False when some information matrix was not positive definite. */
  readonly regular: boolean;
}

export interface MeanModel extends Likelihood {
  readonly xMeans: Float64Array;
  readonly yMeans: Float64Array;
  /** Free parameters of the coefficients at these dimensions. */
  slopeCount(u: readonly number[]): number;
  coefficients(estimate: Estimate): Coefficients;
  /** Asymptotic; null when the coefficients are not identified. */
  variances(estimate: Estimate): Variances | null;
}

export const isWhole = (G: Matrix): boolean => G.cols === G.rows;

export const wholeBases = (shape: readonly number[]): Matrix[] => shape.map((length) => identity(length));

export const dimensionsOf = ({ bases }: Pick<Estimate, 'bases'>): number[] => bases.map(({ cols }) => cols);

/** G GᵀA */
export function projectOn(G: Matrix, A: Matrix): Matrix {
  return isWhole(G) ? copy(A) : multiply(G, crossProduct(G, A));
}

/** P M P + Q N Q with P = G Gᵀ and Q = I − P, from products with G alone. */
export function envelopeCovariance({ M, N }: ModePair, G: Matrix): Matrix {
  if (isWhole(G)) return M;
  const NG = multiply(N, G);
  const inside = add(N, sandwich(G, add(quadraticForm(M, G), crossProduct(G, NG))));
  beginChain();
  const [Sigma, g, ng] = [inside, G, NG].map(toResident);
  return fromResident(accumulate(accumulate(Sigma, -1, g, transposedView(ng)), -1, ng, transposedView(g)));
}
