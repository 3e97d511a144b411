// The bases of all modes at given dimensions.
import { symmetricEigen } from '../../linalg/eigen.ts';
import { addScaled } from '../../linalg/elementwise.ts';
import { identity, type Matrix } from '../../linalg/matrix.ts';
import { multiply, quadraticForm } from '../../linalg/multiply.ts';
import { orthonormalize } from '../../linalg/qr.ts';
import { fixSigns, projectOut, subspaceDistance } from '../../linalg/subspace.ts';
import type { Random } from '../../resample/random.ts';
import { Anderson } from '../../stats/anderson.ts';
import { envelopeLandscape, EnvelopeSearch, follow } from '../envelope/index.ts';
import { ascend, keepBasis, sweep } from './alternation.ts';
import { type Algorithm, DirectBases } from './direct-bases.ts';
import {
  type BasisRule,
  dimensionsOf,
  type Estimate,
  isWhole,
  type Likelihood,
  type ModePair,
} from './model.ts';

/** `screen` is for comparing many dimensions: one start, no random bases, and a looser tolerance. `wide` tries every start, but leaves the last digits to its caller. */
export type Effort = 'screen' | 'wide' | 'thorough';

const TOLERANCE = { screen: 1e-3, wide: 0.01, thorough: 1e-6 };
const SEARCHED_SWEEPS = 2;
/** A second start whose bases come this close to the first one's maximum is on its way there. */
const SAME_BASIN = 0.02;
/** A search that moves no basis this far has only polished it. */
const SAME_POINT = 1e-3;
/** Sweeps that shrink the distance to the limit by less than this factor are extrapolated, by at most so many steps. */
const SLOW_RATE = 0.5;
const LONGEST_REACH = 20;

const isTrivial = (u: number, { M }: ModePair): boolean => u === 0 || u === M.rows;

const isWithin = (distance: number, { bases }: Estimate, other: Estimate): boolean =>
  bases.every((G, k) => subspaceDistance(G, other.bases[k]) < distance);

/** Descends from the current basis alone. */
export const polishBasis: BasisRule = (pair, current) =>
  isTrivial(current.cols, pair) ? current : follow(envelopeLandscape(pair.M, pair.N), current).basis;

function searchRule(u: readonly number[], effort: Effort, random: Random): BasisRule {
  return (pair, current, mode) => {
    if (isTrivial(u[mode], pair)) return identity(current.rows, u[mode]);
    const settings = { starts: effort === 'screen' ? 0 : 'auto', algorithm: 'full' } as const;
    const search = new EnvelopeSearch(envelopeLandscape(pair.M, pair.N), settings, random.split(mode));
    if (current.cols === u[mode]) search.suggest(current);
    search.refine(u[mode]);
    return search.solution(u[mode]).basis;
  };
}

export interface EnvelopeTask {
  readonly likelihood: Likelihood;
  readonly full: Estimate;
  readonly direct: DirectBases;
  readonly algorithm: Algorithm;
  readonly effort: Effort;
  readonly random: Random;
}

/**
 * Polishing sweeps. With a weak signal the free mean's bases creep towards their limit at a steady rate, so after two
 * such sweeps the next starts from where that rate points, and is kept if it gains.
 */
function acceleratedPolish(likelihood: Likelihood): (from: Estimate) => Estimate {
  let recent: Estimate[] = [];
  return (from) => {
    recent = [...recent.slice(-2), from];
    const [first, second] = recent;
    const rate =
      recent.length < 3 ? 0 : Math.sqrt((from.logLik - second.logLik) / (second.logLik - first.logLik));
    if (from.factors.length > 0 || !(rate > SLOW_RATE)) return sweep(likelihood, from, polishBasis);
    recent = [];
    const reach = rate < 1 ? Math.min(rate / (1 - rate), LONGEST_REACH) : 2;
    const bases = from.bases.map((G, k) =>
      isWhole(G) ? G : orthonormalize(addScaled(G, reach, projectOut(second.bases[k], G))),
    );
    const trial = sweep(likelihood, { ...from, bases }, polishBasis);
    return trial.logLik > from.logLik + (from.logLik - second.logLik) / 2
      ? trial
      : sweep(likelihood, from, polishBasis);
  };
}

/** Searches over all starts in the first sweeps and again at convergence, and polishes in between. */
function maximize(task: EnvelopeTask, u: readonly number[], start: Estimate, rival?: Estimate): Estimate {
  const { likelihood, effort, random } = task;
  const tolerance = TOLERANCE[effort];
  const search = (from: Estimate, on = likelihood): Estimate =>
    sweep(on, from, searchRule(u, effort, random.split(from.iterations)));
  const polish = acceleratedPolish(likelihood);
  const advance = (from: Estimate): Estimate =>
    from.iterations < SEARCHED_SWEEPS ? search(from) : polish(from);
  const abandon = (estimate: Estimate): boolean =>
    rival !== undefined && isWithin(SAME_BASIN, rival, estimate);

  let estimate = search({ ...start, iterations: 0 });
  for (;;) {
    estimate = ascend(likelihood, estimate, advance, { tolerance, abandon });
    if (!estimate.converged) return rival && abandon(estimate) ? rival : estimate;
    // At convergence the last sweep's scatters still hold, so the data are read only if the search finds other bases.
    const frozen = likelihood.accelerated && likelihood.frozen?.();
    if (frozen && isWithin(SAME_POINT, search(estimate, frozen), estimate)) return estimate;
    const searched = search(estimate);
    if (!(searched.logLik > estimate.logLik + 10 * tolerance)) return estimate;
    estimate = searched;
  }
}

/** Sweeps with the bases held, each from Anderson's mixture of the last ones unless that loses. */
function mixedSweeps(likelihood: Likelihood): (from: Estimate) => Estimate {
  let anderson: Anderson | undefined;
  return (from) => {
    anderson ??= new Anderson(from.roots);
    const mixture = anderson.mixture();
    const trial = mixture && sweep(likelihood, { ...from, ...mixture }, keepBasis);
    const isKept = trial && trial.logLik >= from.logLik;
    const next = isKept ? trial : sweep(likelihood, from, keepBasis);
    anderson.record((isKept ? mixture : from).sigmas, next);
    return next;
  };
}

/** Maximises over everything but the bases, or with `polishBasis` over those too, from a nearby point. */
export function settle(
  likelihood: Likelihood,
  start: Estimate,
  rule: BasisRule,
  tolerance: number,
): Estimate {
  const advance = (from: Estimate): Estimate => sweep(likelihood, from, rule);
  const mixes =
    likelihood.accelerated && likelihood.monotone && likelihood.shape.length > 1 && rule === keepBasis;
  return ascend(likelihood, advance({ ...start, iterations: 0 }), mixes ? mixedSweeps(likelihood) : advance, {
    tolerance,
  });
}

/** Any u_k = 0 is the one model with no effect, and must come with zeros for all modes that can be reduced. */
export function fitEnvelope(task: EnvelopeTask, u: readonly number[]): Estimate {
  const { likelihood, full, direct, algorithm, effort, random } = task;
  if (String(u) === String(dimensionsOf(full))) return full;
  if (algorithm !== 'ml' || u.includes(0)) {
    const bases = direct.bases(u, algorithm === 'ml' ? '1d' : algorithm, random);
    const estimate = settle(likelihood, { ...full, bases }, keepBasis, TOLERANCE[effort]);
    return { ...estimate, converged: estimate.converged && direct.converged };
  }
  const first = maximize(task, u, full);
  if (effort === 'screen' || full.factors.length > 0) return first;
  const second = maximize(task, u, { ...full, bases: direct.bases(u, '1d', random) }, first);
  return second.logLik > first.logLik ? second : first;
}

/** Turns each basis to the principal axes of its Ω, so that its columns mean something and reruns display alike. */
export function principalBases({ bases, sigmas }: Pick<Estimate, 'bases' | 'sigmas'>): Matrix[] {
  return bases.map((G, k) => fixSigns(multiply(G, symmetricEigen(quadraticForm(sigmas[k], G)).vectors)));
}
