import { formatCell, formatPercent } from '../../../src-shared/format.ts';
import type { KeyFigure } from '../../../src-shared/views.ts';
import { counted, formatCount, listed, sentences } from '../../../src-shared/wording.ts';
import { cellAt, shapeText } from '../../definition/cells.ts';
import { couldBeChance } from '../../definition/chance.ts';
import { describeFolds } from '../../definition/common-options.ts';
import { classCounts, classesOf, guessingAccuracy } from '../../stats/classes.ts';
import { criterionName } from '../../stats/criteria.ts';
import { accuracySentence } from '../../views/accuracy-sentence.ts';
import { largestCell } from '../../views/arrays.ts';
import { bootstrapSentence, dimensionSentence, settingFigure } from '../../views/wording.ts';
import type { DiscriminantInputs, DiscriminantModel, DiscriminantValues, Plan } from './fit.ts';

export interface DiscriminantFit {
  readonly inputs: DiscriminantInputs;
  readonly model: DiscriminantModel;
  readonly values: DiscriminantValues;
}

export const ESTIMATOR_NAMES = {
  separable: 'Separable LDA',
  diagonal: 'Diagonal LDA',
  full: 'Ordinary LDA',
  'DATE-L': 'Envelope by likelihood (DATE-L)',
  'DATE-D': 'Envelope by decomposition (DATE-D)',
} as const;

const dimensionsText = ({ bases = [] }: DiscriminantValues): string =>
  shapeText(bases.map(({ cols }) => cols));

function validationText({ values }: DiscriminantFit, { validate }: Plan): string {
  return validate === 'loo' ? 'leave-one-out' : `${values.validationFolds}-fold stratified`;
}

/** The cross-validated error at the chosen dimensions. */
function selectionError(values: DiscriminantValues): number | undefined {
  return values.selection?.find(({ u }) => shapeText(u) === dimensionsText(values))?.error;
}

/** Where the rule's coefficients are largest. */
function peakSentence({ inputs: { x, y }, values }: DiscriminantFit): string {
  const { data } = values.coefficients;
  const peak = largestCell(data);
  if (couldBeChance(values.overall) || !data[peak]) return '';
  const place = cellAt(x.shape, peak % x.matrix.cols).map((at, k) =>
    x.modes.length > 1 ? `${x.modes[k].name} = ${x.modes[k].labels[at]}` : x.names[at],
  );
  return `The rule that tells the classes of ${y.names[0]} apart has its largest coefficient at ${listed(place)}.`;
}

/** An accuracy on the training rows says little where the cells are many, so it never leads. */
export function summaryOf(fit: DiscriminantFit): string {
  const {
    inputs: { x, y, covariates },
    values,
  } = fit;
  const { validationError, classes, bases } = values;
  const heldOutError = validationError ?? selectionError(values);
  const arrays = x.shape.length > 1 ? `arrays of ${shapeText(x.shape)}` : counted(x.shape[0], 'predictor');
  const source = `${arrays}${covariates.names.length > 0 ? ` and ${counted(covariates.names.length, 'covariate')}` : ''}`;
  const guessing = guessingAccuracy(classCounts(classesOf(y).codes, classes.length));
  return sentences(
    heldOutError !== undefined && accuracySentence(source, y.names, 1 - heldOutError, 'held-out', guessing),
    heldOutError !== validationError && 'Those rows also chose the dimensions, so expect less on new ones.',
    peakSentence(fit),
    heldOutError === undefined &&
      `How well ${source} predict ${y.names[0]} in new rows was not measured. The training error can be low even on noise, so set "validate" for a figure to report.`,
    bases && `The envelope has ${bases.length > 1 ? 'dimensions' : 'dimension'} ${dimensionsText(values)}.`,
  );
}

export function figuresOf(fit: DiscriminantFit, plan: Plan): KeyFigure[] {
  const { values } = fit;
  const { bases, validationError, logLik } = values;

  const figures = [
    bases && settingFigure('Dimensions', dimensionsText(values), plan.u === 'auto' && plan.select),
    validationError !== undefined && {
      label: 'Validated error',
      value: formatPercent(validationError),
      note: validationText(fit, plan),
    },
    { label: 'Training error', value: formatPercent(values.trainingError), note: 'optimistic' },
    { label: 'Classes', value: formatCount(values.classes.length) },
    logLik !== undefined && {
      label: 'Log-likelihood',
      value: formatCell(logLik, 'fixed'),
      note: bases && plan.algorithm !== 'ml' ? 'with no envelope' : undefined,
    },
  ];
  return figures.flatMap((figure) => figure || []);
}

const ESTIMATORS = {
  separable:
    'tensor discriminant analysis, with class means and one separable covariance fitted by maximum likelihood',
  diagonal: 'linear discriminant analysis with a diagonal pooled covariance',
  full: 'linear discriminant analysis of the flattened arrays',
  'DATE-L': 'the likelihood-based tensor envelope classifier (DATE-L; Wang, Wang and Zhang, 2024)',
  'DATE-D': 'the decomposition-based tensor envelope classifier (DATE-D; Wang, Wang and Zhang, 2024)',
};

const ALGORITHMS = {
  '1d': 'The bases were found once by the 1D algorithm, as in the paper.',
  ml: "The bases maximise the likelihood by iteration, whereas the paper's results use one pass of the 1D algorithm.",
  'one-step': "The bases were found once by a full search, whereas the paper's results use the 1D algorithm.",
};

function choiceSentence({ inputs, values }: DiscriminantFit, plan: Plan): string {
  if (!values.bases) return '';
  if (plan.u !== 'auto' || plan.select !== 'cv') {
    return dimensionSentence(plan.u === 'auto' && criterionName(plan.select), true);
  }
  const folds = describeFolds(inputs.y.matrix.rows, { ...plan, folds: values.selectionFolds ?? plan.folds });
  const proxy = plan.estimator === 'DATE-L' && plan.algorithm !== '1d' ? ' of the 1D algorithm' : '';
  return `The dimensions were the smallest within one standard error of the best in stratified ${folds}${proxy}.`;
}

export function methodsParagraph(fit: DiscriminantFit, plan: Plan): string {
  const { inputs, values } = fit;
  const covariates = inputs.covariates.names.length;
  return sentences(
    `${counted(inputs.y.matrix.rows, 'array')} of ${shapeText(inputs.x.shape)} were classified by ${ESTIMATORS[plan.estimator]}.`,
    plan.estimator === 'DATE-L' && ALGORITHMS[plan.algorithm],
    plan.estimator === 'DATE-D' &&
      "Unlike in the paper, the modes' covariances were rescaled so that their product has the variance of the data.",
    values.ridge > 0 &&
      values.logLik !== undefined &&
      `A ridge of ${values.ridge} times the mean variance was added to each mode's covariance.`,
    choiceSentence(fit, plan),
    covariates > 0 &&
      `The arrays were adjusted for ${counted(covariates, 'covariate')} within classes, whose own discriminant score was added.`,
    plan.rule === 'refit'
      ? 'Ordinary LDA on the discriminant scores gave the final rule.'
      : 'The estimates were plugged into the Bayes rule.',
    plan.priors === 'auto' ? 'The priors were the class shares.' : 'The priors were given.',
    plan.validate !== 'none' &&
      `The error was estimated by ${validationText(fit, plan)} validation, refitting everything without the held-out rows.`,
    bootstrapSentence(plan.bootstrap, 'within classes'),
  );
}
