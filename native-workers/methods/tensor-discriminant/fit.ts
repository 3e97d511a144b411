import { InputError } from '../../../src-shared/errors.ts';
import { counted, quotedList } from '../../../src-shared/wording.ts';
import { requireDimensions, shapeText, warnOfConstantCells } from '../../definition/cells.ts';
import { requireIndependent, requireRows, warnOfUnequalScales } from '../../definition/checks.ts';
import type { Prediction } from '../../definition/define-method.ts';
import type { Variables } from '../../definition/variables.ts';
import { notConverged } from '../../definition/warnings.ts';
import { type Matrix, row } from '../../linalg/matrix.ts';
import { quadraticForm } from '../../linalg/multiply.ts';
import { asStack, asTensor, sizeOf } from '../../linalg/tensor.ts';
import { dot, range, sum } from '../../linalg/vector.ts';
import type { Run } from '../../resample/run.ts';
import { isAccelerated } from '../../stats/acceleration.ts';
import {
  bestClasses,
  classCounts,
  type Classes,
  classesOf,
  classMeans,
  classResiduals,
  errorRate,
  requireClasses,
  softmaxRows,
} from '../../stats/classes.ts';
import { copiesOf, type RepeatedRows, withCopiesAsGroups } from '../../stats/copies.ts';
import { normalizedSigmas, separableParameters, SingularMode } from '../../stats/separable.ts';
import { estimate, type Reduction } from './estimators.ts';
import { classTest, dimensionTable } from './evidence.ts';
import { bootstrapCoefficients, validate, type Validation } from './resampling.ts';
import { type Classifier, classifierOf, logPosteriors, scoresOf } from './rule.ts';
import { chooseDimensions, type DiscriminantSettings } from './selection.ts';
import { type Labelled, RESCUE_RIDGE, Training } from './training.ts';

export type DiscriminantInputs = Readonly<Record<'x' | 'y' | 'covariates', Variables>>;

export interface Plan extends Omit<DiscriminantSettings, 'priors'> {
  readonly priors: readonly number[] | 'auto';
  readonly validate: number | 'loo' | 'none';
  readonly bootstrap: number;
  readonly repeatedRows: RepeatedRows;
  readonly accelerate: boolean;
}

export interface DiscriminantModel extends Classifier {
  readonly classes: readonly string[];
}

function requireVariationWithin({ matrix, names }: Variables, { labels, codes }: Classes): void {
  const within = classResiduals(matrix, codes, classMeans(matrix, codes, labels.length));
  requireIndependent([{ matrix: within, names }], ' once the class means are taken out');
}

function priorsOf({ priors }: Plan, { labels }: Classes): number[] | null {
  if (priors === 'auto') return null;
  if (priors.length !== labels.length) {
    throw new InputError(
      `The option "priors" has ${counted(priors.length, 'number')}, but there are ${labels.length} classes. Give one for each of ${quotedList(labels)}, in that order.`,
    );
  }
  return priors.map((prior) => prior / sum(priors));
}

function labelledOf(
  { x, y, covariates }: DiscriminantInputs,
  classes: Classes,
  plan: Plan,
  run: Run,
): Labelled {
  const { labels, codes } = classes;
  const { rows, cols } = x.matrix;
  requireClasses(y.names[0], classes);
  requireRows(
    rows,
    labels.length + covariates.matrix.cols + 2,
    `Telling ${labels.length} classes apart`,
    'Add rows.',
  );
  requireVariationWithin(covariates, classes);
  if (plan.estimator === 'full') {
    const needed = labels.length + covariates.matrix.cols + cols;
    requireRows(
      rows,
      needed,
      `The full covariance of ${counted(cols, 'cell')}`,
      'Set "covariance" to "separable".',
    );
    requireVariationWithin(x, classes);
  }
  if (plan.u !== 'auto') requireDimensions(plan.u, x.shape, 'x');
  if (plan.estimator === 'DATE-D' && plan.u === 'auto' && plan.select !== 'cv') {
    throw new InputError(
      `The estimator "DATE-D" has no likelihood, so "select" cannot be "${plan.select}". Use "cv".`,
    );
  }
  warnOfConstantCells(x, 'Such a cell says nothing about the class.', run);
  if (plan.estimator !== 'diagonal' && plan.estimator !== 'full') warnOfUnequalScales(x, run);

  const counts = classCounts(codes, labels.length);
  const lone = labels.filter((_, k) => counts[k] === 1);
  if (lone.length > 0) {
    run.warn(
      `Only one row is in class ${quotedList(lone)}. It is never held out, so validated errors leave it out.`,
    );
  }
  const imbalance = cols * (1 / Math.min(...counts) - 1 / Math.max(...counts));
  if (!plan.estimator.startsWith('DATE') && plan.rule === 'plug-in' && imbalance > 2) {
    run.warn(
      'With this many cells and classes of unequal size, the noise in the coefficients favours the largest class. The method date avoids that.',
    );
  }
  const accelerated = isAccelerated(plan.accelerate, rows * cols);
  return { X: x.matrix, shape: x.shape, Z: covariates.matrix, codes, classes: labels.length, accelerated };
}

function reductionValues(
  reduction: Reduction | undefined,
  { estimator, algorithm }: Plan,
  { shape, classes }: Labelled,
) {
  const sigmas = reduction && normalizedSigmas(reduction.sigmas);
  const bases = estimator === 'separable' ? undefined : reduction?.bases;
  const slopes = (classes - 1) * (1 + sizeOf(bases?.map(({ cols }) => cols) ?? []));
  return {
    sigmas,
    logLik: reduction?.logLik,
    paramCount:
      estimator === 'DATE-L' && algorithm === 'ml'
        ? slopes + sizeOf(shape) + separableParameters(shape)
        : undefined,
    bases,
    omegas: sigmas && bases?.map((G, m) => quadraticForm(sigmas[m], G)),
    envelopeScores: reduction?.envelopeScores,
    eigenvalues: reduction?.eigenvalues,
    converged: reduction?.converged ?? true,
  };
}

/** a_k = log(π_k / π₁) − ⟨B_k, (X̄_k + X̄₁) / 2⟩ */
function interceptsOf({ coefficients, logPriors }: Classifier, means: Matrix): number[] {
  return range(1, means.rows).map((k) => {
    const B = row(coefficients, k - 1);
    return logPriors[k] - logPriors[0] - (dot(B, row(means, k)) + dot(B, row(means, 0))) / 2;
  });
}

async function fitLabelled(inputs: DiscriminantInputs, plan: Plan, run: Run) {
  const classes = classesOf(inputs.y);
  const data = labelledOf(inputs, classes, plan, run);
  const { shape, codes, Z } = data;
  const training = new Training(data, range(0, codes.length));
  const separable = ['separable', 'DATE-L'].includes(plan.estimator)
    ? training.separable(plan.ridge, run.random)
    : undefined;
  if (separable?.singular) {
    run.warn(`${separable.singular.describe(inputs.x.modes, 'x')} A "ridge" of ${RESCUE_RIDGE} was used.`);
  }
  const settings = { ...plan, priors: priorsOf(plan, classes), ridge: separable?.ridge ?? plan.ridge };

  const copies = copiesOf([data.X, inputs.y.matrix], plan.repeatedRows, run);
  const chosen = await chooseDimensions(training, settings, withCopiesAsGroups(run, copies));
  const { u: wanted, folds, ...selection } = chosen;
  const { coefficients, reduction } = estimate(training, settings, wanted, run.random);
  const u = reduction?.bases.map(({ cols }) => cols) ?? wanted;
  if (plan.u !== 'auto' && !u.includes(0) && String(u) !== String(wanted)) {
    run.warn(
      `The arrays vary in too few directions for dimensions ${shapeText(wanted)}, so ${shapeText(u)} were used.`,
    );
  }
  if (reduction?.converged === false) run.warn(notConverged('The fit', 'A small "ridge" may help.'));
  const { classifier, scores } = classifierOf(training, coefficients, settings);

  const refit = { data, settings, start: separable?.full };
  const validation: Partial<Validation> =
    plan.validate === 'none' ? {} : await validate(refit, plan.validate, withCopiesAsGroups(run, copies));
  const resamples = { rows: codes.length, resamples: plan.bootstrap };
  const resampled =
    plan.bootstrap > 0 ? await bootstrapCoefficients(run, { ...refit, u }, resamples) : undefined;
  const heldOutErrors =
    validation.validationError === undefined
      ? (chosen.selection ?? []).flatMap(({ error }) => error ?? [])
      : [validation.validationError];
  const values = {
    classes: classes.labels,
    priors: settings.priors ?? training.shares,
    means: asStack(training.means, shape),
    coefficients: asStack(coefficients, shape),
    intercepts: interceptsOf(classifier, training.means),
    bootSe: resampled && asTensor([coefficients.rows, ...shape], resampled.se),
    ...reductionValues(reduction, plan, data),
    scores,
    trainingError: errorRate(codes, bestClasses(logPosteriors(classifier, scores, Z))),
    alpha: Z.cols > 0 ? asStack(training.alpha, shape) : undefined,
    ...selection,
    selectionFolds: folds,
    selectionTable: dimensionTable(chosen),
    overall: classTest(data, heldOutErrors, copies, run),
    ...validation,
    ridge: settings.ridge,
  };
  const resolved = { ridge: settings.ridge, ...(values.bases && { u }), ...(folds && { folds }) };
  return { model: { ...classifier, classes: classes.labels }, values, resolved };
}

export type DiscriminantValues = Awaited<ReturnType<typeof fitLabelled>>['values'];

export async function fitDiscriminant(
  inputs: DiscriminantInputs,
  plan: Plan,
  run: Run,
): ReturnType<typeof fitLabelled> {
  try {
    return await fitLabelled(inputs, plan, run);
  } catch (error) {
    if (!(error instanceof SingularMode)) throw error;
    throw error.explained(inputs.x.modes, 'x', 'Check that the arrays vary within the classes.');
  }
}

export function newLogPosteriors(
  model: Classifier,
  { x, covariates }: Omit<DiscriminantInputs, 'y'>,
): Matrix {
  return logPosteriors(model, scoresOf(model, x.matrix, covariates.matrix), covariates.matrix);
}

export function predictClasses(model: DiscriminantModel, inputs: Omit<DiscriminantInputs, 'y'>): Prediction {
  const scores = newLogPosteriors(model, inputs);
  const posterior = softmaxRows(scores);
  return {
    predictions: bestClasses(scores).map((k) => model.classes[k]),
    classes: [{ labels: model.classes, probabilities: posterior }],
    values: { posterior },
  };
}
