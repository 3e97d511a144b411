// The maximum-likelihood estimate of a separable covariance.
import { addScaled } from '../linalg/elementwise.ts';
import { traceOf } from '../linalg/matrices.ts';
import { copy, identity, type Matrix } from '../linalg/matrix.ts';
import { norm } from '../linalg/vector.ts';
import { Anderson } from './anderson.ts';
import { type Errors, inverseOfRoot, modeRoot, type Separable, separableLogLik } from './separable.ts';

export interface FlipFlopSettings {
  /** Adds ridge · tr(Σ) / length to the diagonal after every update. */
  readonly ridge?: number;
  /** By default, identities. */
  readonly start?: Separable;
  /** Stops when no Σ / ‖Σ‖ moves by this much in a sweep. */
  readonly tolerance?: number;
  /** Mixes the last sweeps, and also stops once every Σ is within the tolerance of its limit. */
  readonly accelerated?: boolean;
  readonly progress?: (fraction: number) => void;
}

export interface FlipFlop extends Separable {
  /** Of the stack as normal errors with mean zero, constants included. */
  readonly logLik: number;
  readonly iterations: number;
  readonly converged: boolean;
}

const MAX_SWEEPS = 500;

export function withRidge(S: Matrix, ridge: number): Matrix {
  if (ridge === 0) return S;
  const Sigma = copy(S);
  const shift = (ridge * traceOf(S)) / S.rows;
  for (let i = 0; i < S.rows; i++) Sigma.data[i * (S.rows + 1)] += shift;
  return Sigma;
}

/** With a ridge δI, the whitened sum of squares falls short of its usual value by δ tr(Σ⁻¹) for each fibre. */
export function ridgeShortfall(S: Matrix, ridge: number, root: Matrix, fibres: number): number {
  return ridge === 0 ? 0 : ((fibres * ridge * traceOf(S)) / S.rows) * norm(inverseOfRoot(root).data) ** 2;
}

function changeOfShape(before: Matrix, after: Matrix): number {
  const size = norm(after.data);
  return norm(addScaled(after, -size / norm(before.data), before).data) / size;
}

/** The maximum-likelihood estimate from a stack of residuals, one mode at a time. Throws `SingularMode`. */
export function flipFlop(stack: Errors, settings: FlipFlopSettings = {}): FlipFlop {
  const { ridge = 0, start, tolerance = 1e-7, accelerated, progress } = settings;
  const { shape, count } = stack;
  let sigmas = start ? [...start.sigmas] : shape.map((length) => identity(length));
  let roots: Matrix[] = start ? [...start.roots] : [];
  let [iterations, converged, shortfall] = [0, false, 0];
  let anderson: Anderson | undefined;
  while (!converged && iterations < MAX_SWEEPS) {
    if (accelerated && iterations > 0) anderson ??= new Anderson(roots);
    ({ sigmas, roots } = anderson?.mixture() ?? { sigmas, roots });
    const before = [...sigmas];
    let largest = 0;
    for (let mode = 0; mode < shape.length; mode++) {
      const S = stack.scatter(
        mode,
        shape.map((_, k) => roots[k] ?? null),
      );
      const Sigma = withRidge(S, ridge);
      largest = Math.max(largest, changeOfShape(sigmas[mode], Sigma));
      sigmas[mode] = Sigma;
      roots[mode] = modeRoot(Sigma, mode);
      shortfall = ridgeShortfall(S, ridge, roots[mode], stack.fibres(mode));
    }
    iterations++;
    anderson?.record(before, { sigmas, roots });
    converged = largest < tolerance || (anderson?.distance() ?? Infinity) < tolerance || shape.length === 1;
    progress?.(Math.min(Math.max(Math.log(largest) / Math.log(tolerance), 0), 1));
  }
  return { sigmas, roots, logLik: separableLogLik(roots, count) + shortfall / 2, iterations, converged };
}
