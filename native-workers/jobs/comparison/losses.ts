// The error of each fold: the mean, over its rows and the responses, of a loss; or 1 less the area under its ROC curve.
import { cellText, type Column } from '../../../src-shared/dataset.ts';
import { InputError } from '../../../src-shared/errors.ts';
import { listed } from '../../../src-shared/wording.ts';
import { extentOf, indexOfMax, indexOfMin, meanOf } from '../../linalg/vector.ts';
import type { Fold } from '../../resample/folds.ts';
import { expectileOf } from '../../stats/expectile.ts';
import { rocCurve } from '../../views/classification.ts';
import { areaUnderCurve } from '../prediction/test-set.ts';
import type { Trial } from './trial.ts';

export type Loss = 'squared' | 'misclassification' | 'expectile' | 'auc';
type Scored = Pick<Trial, 'predictions' | 'classes' | 'tau'>;

export interface Scorer {
  readonly loss: Loss;
  /** The level of the expectile loss. */
  readonly tau?: number;
  error(trial: Scored, fold: Fold): number;
  /** The error of what one predicts without looking at the predictors, and what that is called. */
  baseline(fold: Fold): number;
  readonly baselineName: string;
  /** For one column of classes; NaN where the trial or the fold does not allow it. */
  auc?(trial: Scored, fold: Fold): number;
}

function meanOverCells(
  outcomes: readonly Column[],
  rows: readonly number[],
  loss: (cell: number, j: number, row: number) => number,
): number {
  let total = 0;
  rows.forEach((row, i) => outcomes.forEach((_, j) => (total += loss(i * outcomes.length + j, j, row))));
  return total / (rows.length * outcomes.length);
}

/** With `tau`, the square is weighted by τ above the prediction and by 1 − τ below it. */
function squaredError(outcomes: readonly Column[], tau?: number): Scorer {
  const lossOf = (residual: number): number =>
    (tau === undefined ? 1 : residual > 0 ? tau : 1 - tau) * residual ** 2;
  return {
    loss: tau === undefined ? 'squared' : 'expectile',
    tau,
    error: ({ predictions }, { test }) =>
      meanOverCells(outcomes, test, (cell, j, row) =>
        lossOf(outcomes[j].values[row] - Number(predictions[cell])),
      ),
    baselineName: tau === undefined ? 'The mean alone' : 'A constant expectile',
    baseline({ train, test }) {
      const levels = outcomes.map(({ values }) => {
        const training = train.map((row) => values[row]);
        return tau === undefined ? meanOf(training) : expectileOf(training, tau);
      });
      return meanOverCells(outcomes, test, (_, j, row) => lossOf(outcomes[j].values[row] - levels[j]));
    },
  };
}

/** From the probabilities of the classes; or, for a response of two numbers, from any predicted number. */
function aucOf(outcome: Column, { predictions, classes }: Scored, { test }: Fold): number {
  if (classes) {
    const truth = test.map((row) => classes.labels.indexOf(cellText(outcome, outcome.values[row]) ?? ''));
    return areaUnderCurve(classes.probabilities, truth);
  }
  const observed = test.map((row) => outcome.values[row]);
  if (!(predictions instanceof Float64Array) || new Set(observed).size !== 2) return NaN;
  const [, high] = extentOf(observed);
  return rocCurve(
    predictions,
    observed.map((value) => value === high),
  ).area;
}

function byArea(
  outcomes: readonly Column[],
  rows: readonly number[],
  folds: readonly Fold[],
  labelled: boolean,
): Scorer {
  const [outcome] = outcomes;
  const classCount = (among: readonly number[]): number =>
    new Set(among.map((row) => outcome.values[row])).size;
  if (outcomes.length > 1 || (!labelled && classCount(rows) > 2)) {
    throw new InputError('The AUC needs one response of classes. Choose that, or set "measure" to "auto".');
  }
  if (folds.some(({ test }) => classCount(test) < 2)) {
    throw new InputError(
      `A fold holds out only one class of "${outcome.name}", and so has no AUC. Use fewer "folds", and stratify them.`,
    );
  }
  const auc = (trial: Scored, fold: Fold): number => aucOf(outcome, trial, fold);
  return {
    loss: 'auc',
    auc,
    error: (trial, fold) => 1 - auc(trial, fold),
    baseline: () => 0.5,
    baselineName: 'Guessing',
  };
}

function misclassification(outcomes: readonly Column[], rows: readonly number[]): Scorer {
  const tallies = outcomes.map(({ values }) => [...Map.groupBy(rows, (row) => values[row])]);
  const labelOf = (prediction: number | string, j: number): string | null => {
    if (typeof prediction === 'string') return prediction;
    const nearest = indexOfMin(tallies[j].map(([value]) => Math.abs(value - prediction)));
    return cellText(outcomes[j], tallies[j][nearest][0]);
  };
  // The commonest class of all rows. That of the training rows tends to be the rarer one in the rest, which would flatter every method.
  const commonest = tallies.map(
    (tally, j) =>
      cellText(outcomes[j], tally[indexOfMax(tally.map(([, members]) => members.length))][0]) ?? '',
  );
  const error = ({ predictions }: Scored, { test }: Fold): number =>
    meanOverCells(outcomes, test, (cell, j, row) =>
      Number(labelOf(predictions[cell], j) !== cellText(outcomes[j], outcomes[j].values[row])),
    );
  return {
    loss: 'misclassification',
    error,
    baselineName: 'The commonest class',
    baseline: (fold) => error({ predictions: fold.test.flatMap(() => commonest) }, fold),
    auc:
      outcomes.length === 1
        ? (trial, fold) => (trial.classes || tallies[0].length === 2 ? aucOf(outcomes[0], trial, fold) : NaN)
        : undefined,
  };
}

/**
 * `trials` holds one of each method. Once one gives labels, all are scored on labels: a predicted number then stands
 * for the nearest class. Likewise, once one predicts an expectile, all are scored by its loss.
 */
export function scorerFor(
  { outcomes, rows }: { outcomes: readonly Column[]; rows: readonly number[] },
  folds: readonly Fold[],
  trials: readonly Scored[],
  measure: 'auto' | 'error' | 'auc',
): Scorer {
  const classifies =
    outcomes.some(({ levels }) => levels) ||
    trials.some(({ predictions }) => !(predictions instanceof Float64Array));
  if (measure === 'auc') return byArea(outcomes, rows, folds, classifies);
  if (classifies) return misclassification(outcomes, rows);
  const levels =
    measure === 'auto' ? [...new Set(trials.map(({ tau = 0.5 }) => tau))].filter((tau) => tau !== 0.5) : [];
  if (levels.length > 1) {
    throw new InputError(
      `The methods predict the expectiles ${listed(levels.map(String))}, which no one loss can rank. Give them the same "tau", or set "measure" to "error".`,
    );
  }
  return squaredError(outcomes, levels[0]);
}
