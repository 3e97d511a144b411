import { leadingColumns } from '../../linalg/matrices.ts';
import type { Matrix } from '../../linalg/matrix.ts';
import { center } from '../../linalg/moments.ts';
import { crossProduct } from '../../linalg/multiply.ts';
import { lowestBy } from '../../linalg/vector.ts';
import type { CrossValidated } from '../../resample/cross-validation.ts';
import { type FoldPlan, smallestTrainingSize } from '../../resample/folds.ts';
import { isRelearnt } from '../../resample/relearn.ts';
import type { Run } from '../../resample/run.ts';
import { spectrumOf } from '../../stats/spectrum.ts';
import { standardize } from '../../stats/standardize.ts';
import { RESOLVED_BY_GRAM } from './directions.ts';
import { byDowndating, byGram, byRefitting, type ComponentSettings, inStep, isResolved } from './routes.ts';

const ROUNDING_IN_GRAM = 1e-13;

/** All give the same errors. The costs count multiplications at the pace of a matrix product. */
function cheapestRoute(
  { algorithm, maxU }: ComponentSettings,
  { rows, cols }: Matrix,
  responses: number,
  { folds, repeats }: FoldPlan,
) {
  if (algorithm === 'pcr') return 'rotated';
  const order = Math.min(rows, cols);
  const product = (rows * cols * order) / 2;
  // A product with one vector runs at about a third of that pace.
  const steps = 3 * repeats * maxU;
  const perGramFold = cols ** 2 * (steps + (repeats * cols) / 2);
  const costs = {
    // Each fold forms its own XᵀY there, and all are held at once.
    inStep: folds * repeats * (2 * maxU + responses) * rows * cols,
    rotated: product + 6 * order ** 3 + rows * order * (order + 2 * steps),
    gram: cols < rows / 2 ? (1 + repeats) * product + folds * perGramFold : Infinity,
  };
  return lowestBy(['inStep', 'rotated', 'gram'] as const, (route) => costs[route]);
}

/** X and Y are centred. Undefined where XᵀX does not resolve all the directions that a fold may need. */
function byShortcut(settings: ComponentSettings, X: Matrix, Y: Matrix, plan: FoldPlan, run: Run) {
  const { algorithm, maxU } = settings;
  const route = cheapestRoute(settings, X, Y.cols, plan);
  if (route === 'gram') {
    const gram = crossProduct(X);
    return isResolved(gram, gram)
      ? byGram(run, { X, Y, maxU, gram, cross: crossProduct(X, Y) }, plan)
      : undefined;
  }
  // Holding rows out lowers the rank by their number at most. With this margin no fold runs out of directions.
  const rankNeeded = maxU + plan.rows - smallestTrainingSize(plan);
  if (route === 'inStep' || rankNeeded > Math.min(X.rows, X.cols)) return undefined;
  const { values, scores } = spectrumOf(X);
  if (!(values[rankNeeded - 1] > RESOLVED_BY_GRAM * values[0])) return undefined;
  // Past the rank of X the eigenvalues are rounding error, whose roots are large enough to pass for directions.
  const kept = values.filter((value) => value > ROUNDING_IN_GRAM * values[0]);
  const rotated = leadingColumns(scores, kept.length);
  return byDowndating(
    run,
    { algorithm, maxU, scores: rotated, values: kept, Y, cross: crossProduct(rotated, Y) },
    plan,
  );
}

/** The squared errors of held-out rows, summed over responses, for u = 0, …, maxU. */
export function validateComponents(
  settings: ComponentSettings & { scale: boolean },
  x: Matrix,
  y: Matrix,
  plan: FoldPlan,
  run: Run,
): Promise<CrossValidated> {
  const refit = () => byRefitting(run, { ...settings, x, y }, plan);
  if (settings.scale || isRelearnt(x) || isRelearnt(y)) return refit();
  const { X } = standardize(x, false);
  const Y = center(y).centered;
  return (
    byShortcut(settings, X, Y, plan, run) ??
    (settings.algorithm === 'simpls' ? inStep(run, { X, Y, maxU: settings.maxU }, plan) : refit())
  );
}

/** The mean of those errors over the rows. */
export async function crossValidateComponents(
  ...given: Parameters<typeof validateComponents>
): Promise<Float64Array> {
  return (await validateComponents(...given)).meanLoss;
}
