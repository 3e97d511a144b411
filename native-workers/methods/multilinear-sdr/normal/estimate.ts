import { InputError } from '../../../../src-shared/errors.ts';
import { counted } from '../../../../src-shared/wording.ts';
import { oneForEach } from '../../../definition/options.ts';
import { notConverged } from '../../../definition/warnings.ts';
import { scale } from '../../../linalg/elementwise.ts';
import { NumericalError } from '../../../linalg/errors.ts';
import { traceOf } from '../../../linalg/matrices.ts';
import { sandwich } from '../../../linalg/multiply.ts';
import type { Run } from '../../../resample/run.ts';
import { isAccelerated } from '../../../stats/acceleration.ts';
import { leftVectors, tallKronecker } from '../algebra.ts';
import { normalRule } from '../frame/bayes-rule.ts';
import { centeredFunctions, type FunctionOptions, functionValues } from '../frame/functions.ts';
import { type ArrayProblem, liftModes, modeBases } from '../frame/problem.ts';
import { type Dims, rankBounds, rankCandidates, type RankChoice } from '../frame/ranks.ts';
import { alphasOf, balancedPrecisions, type NormalFit } from './ascent.ts';
import { normalErrors } from './information.ts';
import { normalMoments } from './moments.ts';
import { fitAtBestRanks, type NormalSettings } from './rank-search.ts';

/** Used when a mode's covariance turns out singular. */
const FALLBACK_SHRINKAGE = 0.1;

export interface NormalOptions extends FunctionOptions {
  readonly dims: Dims;
  readonly estimator: 'mle' | 'moment';
  readonly structure: string[];
  readonly orthonormal: boolean[];
  readonly shrinkage: number;
  readonly inference: boolean;
  readonly accelerate: boolean;
  readonly foldStart: 'covariances' | 'identity';
}

function checkConstraints(
  { moments: { q }, structures, orthonormal, estimator }: NormalSettings,
  most: readonly number[],
): void {
  if (
    estimator === 'moment' &&
    (structures.some((structure) => structure !== 'full') || orthonormal.includes(true))
  ) {
    throw new InputError(
      'The moment estimator allows no constraints. Set "structure" to "full" and "orthonormal" to false, or "estimator" to "mle".',
    );
  }
  if (!orthonormal.includes(false)) {
    throw new InputError(
      'The option "orthonormal" holds every mode, but one must stay free to carry the scale. Set one entry to false.',
    );
  }
  const short = orthonormal.findIndex((held, k) => held && most[k] < q[k]);
  if (short >= 0) {
    throw new InputError(
      `An orthonormal β in mode ${short + 1} has the rank ${q[short]} of F, but the dimension there is at most ${most[short]}. Raise "dims", or set that entry of "orthonormal" to false.`,
    );
  }
}

export async function estimateNormal(problem: ArrayProblem, options: NormalOptions, run: Run) {
  const order = problem.shape.length;
  const functions = centeredFunctions(problem, options);
  const flags = options.orthonormal;
  let settings: NormalSettings = {
    moments: normalMoments(problem, functions),
    structures: oneForEach('structure', options.structure, order, 'mode'),
    // A lone "true" leaves the last mode free.
    orthonormal: oneForEach('orthonormal', flags, order, 'mode').map(
      (held, k) => held && (flags.length > 1 || k < order - 1),
    ),
    shrinkage: options.shrinkage,
    estimator: options.estimator,
    accelerated: isAccelerated(options.accelerate, functions.matrix.rows * problem.X.cols),
  };
  const space = {
    rows: functions.matrix.rows,
    p: problem.shape,
    q: functions.shape,
    pinned: settings.orthonormal,
  };
  checkConstraints(settings, rankBounds(space, options.dims)[1]);
  let found: RankChoice<NormalFit>;
  try {
    found = await fitAtBestRanks(problem, functions, settings, space, options.dims, run);
  } catch (error) {
    if (!(error instanceof NumericalError) || settings.shrinkage > 0) throw error;
    run.warn(
      `The covariance of a mode is singular or nearly so, as when its slices sum to a constant or differ greatly in scale. So "shrinkage" was set to ${FALLBACK_SHRINKAGE}.`,
    );
    settings = { ...settings, moments: normalMoments(problem, functions), shrinkage: FALLBACK_SHRINKAGE };
    found = await fitAtBestRanks(problem, functions, settings, space, options.dims, run);
  }
  const { dims, criterion } = found;
  const fit = { ...found.fit, precisions: balancedPrecisions(found.fit.precisions) };
  const { logLik, trace, iterations, converged } = fit;
  if (!converged) {
    run.warn(notConverged('The fit', 'Try some "shrinkage", or lower "dims".', counted(iterations, 'sweep')));
  }

  const atMaximum = converged && settings.estimator === 'mle' && settings.shrinkage === 0;
  const wanted = options.inference && !problem.resample;
  if (wanted && !atMaximum) {
    run.warn(
      'There are no standard errors, because they hold only at the maximum of the likelihood. Use "bootstrap" to judge the directions.',
    );
  }
  const betas = liftModes(problem, fit.betas);
  const alphas = liftModes(problem, alphasOf(fit));
  const sizes = fit.precisions.map(({ Omega }) => traceOf(Omega) / Omega.rows);
  const omegas = fit.precisions.map(({ Omega }, k) =>
    problem.screens[k] ? sandwich(problem.screens[k], Omega) : Omega,
  );
  const factors = omegas.map((Omega, k) => (sizes[k] * problem.shape[k]) / Omega.rows);
  const { bases, basis } = modeBases(
    problem,
    fit.betas.map((beta, k) => leftVectors(beta, dims[k])),
  );
  const coefficients = tallKronecker(betas);
  const isUnconstrained = settings.estimator === 'mle' && !settings.orthonormal.includes(true);
  const startsFolds =
    options.foldStart === 'covariances' && converged && isUnconstrained && !problem.screens.some(Boolean);
  return {
    basis,
    rule: normalRule(tallKronecker(alphas), coefficients, functions.matrix, problem.response),
    values: {
      bases,
      betas,
      alphas,
      omegas: omegas.map((Omega, k) => scale(Omega, 1 / factors[k])),
      omegaScale: factors.reduce((product, factor) => product * factor),
      coefficients,
      coefficientsSE:
        wanted && atMaximum ? normalErrors(problem, { ...settings, dims }, fit, run) : undefined,
      logLik,
      criterion,
      selectionTable: rankCandidates(criterion),
      trace,
      iterations,
      converged,
      shrinkage: settings.shrinkage,
      functions: functionValues(functions),
    },
    resolved: { dims, shrinkage: settings.shrinkage },
    foldStart: startsFolds ? fit.precisions.map(({ Sigma }) => Sigma) : undefined,
  };
}
