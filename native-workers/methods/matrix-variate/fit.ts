// The fit that all four methods share: no envelope, then an envelope, then a penalty, as far as the method goes.
import { InputError } from '../../../src-shared/errors.ts';
import type { Fit, Prediction } from '../../definition/define-method.ts';
import type { Variables } from '../../definition/variables.ts';
import { notConverged } from '../../definition/warnings.ts';
import { asStack } from '../../linalg/tensor.ts';
import {
  type ArraySample,
  type Coefficients,
  criteriaAt,
  dimensionsOf,
  principalBases,
} from '../../models/tensor-envelope/index.ts';
import { intervalRule } from '../../models/envelope/index.ts';
import type { Run } from '../../resample/run.ts';
import { withEagerCollection } from '../../runtime/collection.ts';
import { normalizedSigmas, SingularMode } from '../../stats/separable.ts';
import { fitFromAllStarts } from './bilinear-mean.ts';
import { bootstrapErrors } from './bootstrap.ts';
import { meanResponses, type Regression, withIntercept } from './coefficients.ts';
import { testFit } from './fit-tests.ts';
import type { EnvelopeOptions, InferenceOptions, SparseOptions, StructureOptions } from './options.ts';
import { coefficientValues, readoutsOf, sparsityValues } from './values.ts';
import { type RegressionInputs, sampleOf, transposedPredictors, warnOfUnequalSlices } from './sample.ts';
import { arrayRelationTest } from './overall.ts';
import { selectionTableOf } from './selection-table.ts';
import { meanModel, type Selected, selectEnvelope } from './selection.ts';
import { fitSparse } from './sparse/tuning.ts';

export interface Plan extends StructureOptions, InferenceOptions {
  readonly fitTests?: boolean;
  readonly reduction?: EnvelopeOptions;
  readonly sparsity?: SparseOptions;
}

export interface MatrixModel extends Regression {
  readonly transposed: boolean;
  /** The fit with no envelope and no penalty, where that is another. */
  readonly unreduced: Coefficients | null;
}

/** From this length on, the temporaries of a mode's problem can outweigh the data. */
const LONG_MODE = 200;

function requireSuitable({ structure }: ArraySample, { reduction, sparsity }: Plan): void {
  const refuse = (subject: string, needed: string, remedy: string): never => {
    throw new InputError(
      `${subject} needs the ${needed} mean, but the "structure" is ${structure}. ${remedy}`,
    );
  };
  if (sparsity && structure === 'concomitant') {
    refuse('A sparse fit', 'free or the bilinear', 'Choose one of those.');
  }
  if (sparsity?.envelope === false && structure !== 'bilinear') {
    refuse('Sparse matrix regression', 'bilinear', 'Set "structure" to "bilinear", or turn "envelope" on.');
  }
  if (!reduction || structure === 'free') return;
  if (reduction.algorithm !== 'ml') refuse(`The "algorithm" ${reduction.algorithm}`, 'free', 'Use "ml".');
  if (reduction.u === 'auto' && reduction.select === '1d-bic') {
    refuse('Choosing by "1d-bic"', 'free', 'Set "select" to "bic".');
  }
}

async function fitSample(sample: ArraySample, { x, y }: RegressionInputs, plan: Plan, run: Run) {
  const xShape = x.shape.length === 2 ? sample.xShape : x.shape;
  const { reduction, sparsity } = plan;
  const { shape, structure } = sample;
  const model = meanModel(sample);
  const isTested = plan.standardErrors || plan.bootstrap > 0;
  // When the full fit only starts an iteration, its last digits are wasted.
  const onlyStarts =
    reduction?.algorithm === 'ml' && reduction.u !== 'auto' && String(reduction.u) !== String(shape);
  const rough = sample.accelerated ? 0.02 : 1e-3;
  const full = await fitFromAllStarts(
    sample,
    model,
    onlyStarts && !plan.standardErrors ? rough : undefined,
    run,
  );
  if (reduction) warnOfUnequalSlices(y.modes, full.sigmas, run);
  const selected: Selected = reduction
    ? await selectEnvelope(sample, model, full, reduction, run)
    : { estimate: full };
  const { estimate: dense, search, ...selection } = selected;
  const u = dimensionsOf(dense);
  const sparse = sparsity && fitSparse(model, dense, sparsity, run);
  const estimate = sparse?.estimate ?? dense;
  const converged = estimate.converged && full.converged;
  if (!converged) {
    run.warn(notConverged('The fit', 'There may be too few observations for modes of this length.'));
  }

  const regression = withIntercept(model.coefficients(estimate), model);
  const readouts = readoutsOf(sample, run);
  const penalty = sparsity && sparse && { ...sparsity, lambda: sparse.lambda };
  const recipe = {
    full,
    dense,
    algorithm: reduction?.algorithm ?? 'ml',
    penalty,
    readouts,
    resamples: plan.bootstrap,
  };
  const resampled = plan.bootstrap > 0 ? await bootstrapErrors(sample, regression, recipe, run) : undefined;
  const criteria = criteriaAt(model, estimate.logLik, sparse?.slopeCount ?? model.slopeCount(u));
  const rule = intervalRule(plan.intervals, !reduction || reduction.u === 'auto' || sparsity !== undefined);
  const fits = {
    sample,
    model,
    estimate,
    full,
    rule,
    hasEnvelope: reduction !== undefined,
    overall: isTested ? arrayRelationTest(sample, run) : null,
    asymptotic: plan.standardErrors && !sparsity,
  };
  const values = {
    ...coefficientValues(regression, { ...fits, xShape, readouts, bootErrors: resampled?.errors }, plan, run),
    intercept: { shape, data: regression.intercept },
    sigmas: normalizedSigmas(estimate.sigmas),
    bases: reduction && principalBases(estimate),
    ...criteria,
    ...(plan.fitTests ? testFit(sample, criteria, run) : { fitTests: undefined, models: undefined }),
    ...selection,
    selectionTable: selectionTableOf(selection, u, reduction, sparse),
    ...sparsityValues(sparse, sparsity),
    selectionFrequency: resampled?.selectionFrequency,
    converged,
    iterations: estimate.iterations,
  };
  const unreduced = reduction || sparsity ? model.coefficients(full) : null;
  const resolved = {
    intervals: rule,
    ...(search && { search }),
    ...(reduction && { u }),
    ...(sparse && { lambda: sparse.lambda }),
  };
  return {
    model: { ...regression, transposed: plan.transpose && structure !== 'free', unreduced },
    values,
    resolved,
  };
}

export type MatrixValues = Awaited<ReturnType<typeof fitSample>>['values'];

export async function fitMatrixVariate(
  inputs: RegressionInputs,
  plan: Plan,
  run: Run,
): Promise<Fit<Record<string, unknown>, MatrixModel, MatrixValues>> {
  const sample = sampleOf(inputs, plan, run);
  requireSuitable(sample, plan);
  try {
    const work = (): ReturnType<typeof fitSample> => fitSample(sample, inputs, plan, run);
    // A search over dimensions makes so many temporaries that collecting them eagerly would nearly double its time.
    const isEager = Math.max(...sample.shape) >= LONG_MODE && plan.reduction?.u !== 'auto';
    return await (isEager ? withEagerCollection(work) : work());
  } catch (error) {
    if (!(error instanceof SingularMode)) throw error;
    throw error.explained(
      inputs.y.modes,
      'y',
      'Drop that slice from the data; or, if the predictors fit it exactly, use fewer of them.',
    );
  }
}

export function predictArrays(model: MatrixModel, { x }: { x: Variables }): Prediction {
  const X = model.transposed ? transposedPredictors(x.matrix, model.xShape.toReversed()).X : x.matrix;
  return { predictions: asStack(meanResponses(model, X), model.shape) };
}
