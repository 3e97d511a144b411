// From the inputs to a sample that the chosen structure can fit, or to a refusal.
import { InputError } from '../../../src-shared/errors.ts';
import { counted } from '../../../src-shared/wording.ts';
import { constantCells, shapeText, warnOfConstantCells } from '../../definition/cells.ts';
import {
  requireIndependent,
  requireRows,
  requireVarying,
  warnOfUnequalScales,
} from '../../definition/checks.ts';
import type { Mode, Variables } from '../../definition/variables.ts';
import { diagonal, fromRows, type Matrix } from '../../linalg/matrix.ts';
import { asRows, asStack, permuteAxes } from '../../linalg/tensor.ts';
import type { ArraySample, Structure } from '../../models/tensor-envelope/index.ts';
import type { Run } from '../../resample/run.ts';
import { isAccelerated } from '../../stats/acceleration.ts';

export type RegressionInputs = Readonly<Record<'x' | 'y', Variables>>;

const OTHER_MODELS = 'Use fewer predictors, the bilinear structure, or the method tensor-on-tensor.';

export function transposedPredictors(
  X: Matrix,
  xShape: readonly number[],
): Pick<ArraySample, 'X' | 'xShape'> {
  return { X: asRows(permuteAxes(asStack(X, xShape), [0, 2, 1])), xShape: xShape.toReversed() };
}

export function requireMatrices({ shape }: Variables): void {
  if (shape.length === 2) return;
  throw new InputError(
    `Each response must be a matrix, but an observation of y has ${counted(shape.length, 'mode')} (${shapeText(shape)}). ` +
      'Give an array of observations × rows × columns, or use tensor-response-envelope, which takes any order.',
  );
}

function requireFreeMean(x: Variables): void {
  const { rows, cols } = x.matrix;
  requireRows(rows, cols + 2, `The free mean with ${counted(cols, 'predictor')}`, OTHER_MODELS);
  try {
    requireIndependent([x]);
  } catch (error) {
    if (!(error instanceof InputError) || x.shape.length === 1) throw error;
    throw new InputError(`${error.message} The bilinear structure and tensor-on-tensor do not need that.`);
  }
}

function structuredPredictors(x: Variables, transpose: boolean): Pick<ArraySample, 'X' | 'xShape'> {
  if (x.shape.length > 2) {
    throw new InputError(
      `An observation of x is ${shapeText(x.shape)}, but this structure takes a vector or a matrix. Set "structure" to "free", or use tensor-on-tensor.`,
    );
  }
  const xShape = [x.shape[0], x.shape[1] ?? 1];
  return transpose ? transposedPredictors(x.matrix, xShape) : { X: x.matrix, xShape };
}

/** Each Σ needs as many residual fibres as its mode is long. `lost` observations go to the mean. */
function requireFibres({ matrix, shape, modes }: Variables, lost: number): void {
  shape.forEach((length, k) => {
    const needed = lost + Math.ceil((length * length) / matrix.cols);
    const subject = `The covariance along "${modes[k].name}" (mode ${k + 1} of y, of length ${length})`;
    requireRows(matrix.rows, needed, subject, 'Average or drop some of its slices.');
  });
}

/** An envelope depends on the units of the slices along each mode, whose variances are on the diagonal of its Σ. */
export function warnOfUnequalSlices(modes: readonly Mode[], sigmas: readonly Matrix[], run: Run): void {
  modes.forEach(({ name, labels }, k) => {
    const deviations = diagonal(sigmas[k]).map(Math.sqrt);
    const spread = {
      matrix: fromRows([deviations, deviations.map(() => 0)]),
      names: labels.map((label) => `${name} ${label}`),
    };
    warnOfUnequalScales(
      spread,
      run,
      'rescale the slices, or use matrix-regression, which does not depend on them',
    );
  });
}

export function sampleOf(
  { x, y }: RegressionInputs,
  options: {
    readonly structure: Structure | 'auto';
    readonly transpose: boolean;
    readonly accelerate: boolean;
  },
  run: Run,
): ArraySample {
  const structure =
    options.structure !== 'auto' ? options.structure : x.shape.length === 2 ? 'bilinear' : 'free';
  const accelerated = isAccelerated(options.accelerate, y.matrix.data.length);
  const responses = { structure, Y: y.matrix, shape: y.shape, accelerated };
  if (structure === 'free') requireFreeMean(x);
  else requireRows(x.matrix.rows, 3, `The ${structure} mean`, 'Add rows.');
  requireFibres(y, structure === 'free' ? x.matrix.cols + 1 : 1);
  if (y.shape.length === 1) requireVarying(y);
  warnOfConstantCells(y, 'The separable covariance still gives such a cell a variance.', run);
  if (structure === 'free') return { ...responses, X: x.matrix, xShape: x.shape };

  if (x.shape.length === 1 || constantCells(x.matrix).length === x.matrix.cols) requireVarying(x);
  warnOfConstantCells(x, 'The coefficients of such a cell follow from its row and column alone.', run);
  const predictors = structuredPredictors(x, options.transpose);
  if (structure === 'concomitant' && predictors.xShape[1] !== y.shape[1]) {
    throw new InputError(
      `Concomitant predictors need a column for each column of y, but x is ${shapeText(predictors.xShape)} and y is ${shapeText(y.shape)}. Choose another "structure", or set "transpose".`,
    );
  }
  return { ...responses, ...predictors };
}
