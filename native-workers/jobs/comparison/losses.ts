// The error of each fold: the mean, over its rows and the responses, of the squared error or of a wrong label.
import { cellText, type Column } from '../../../src-shared/dataset.ts';
import { indexOfMax, indexOfMin, sum } from '../../linalg/vector.ts';
import type { Fold } from '../../resample/folds.ts';
import type { Trial } from './trial.ts';

export type Loss = 'squared' | 'misclassification';
type Predictions = Trial['predictions'];

export interface Scorer {
  readonly loss: Loss;
  error(predictions: Predictions, fold: Fold): number;
  /** What one predicts without looking at the predictors. */
  baseline(fold: Fold): Predictions;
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

function squaredError(outcomes: readonly Column[]): Scorer {
  return {
    loss: 'squared',
    error: (predictions, { test }) =>
      meanOverCells(
        outcomes,
        test,
        (cell, j, row) => (Number(predictions[cell]) - outcomes[j].values[row]) ** 2,
      ),
    baseline({ train, test }) {
      const means = outcomes.map(({ values }) => sum(train.map((row) => values[row])) / train.length);
      return new Float64Array(test.length * means.length).map((_, cell) => means[cell % means.length]);
    },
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
  return {
    loss: 'misclassification',
    error: (predictions, { test }) =>
      meanOverCells(outcomes, test, (cell, j, row) =>
        Number(labelOf(predictions[cell], j) !== cellText(outcomes[j], outcomes[j].values[row])),
      ),
    baseline: ({ test }) => test.flatMap(() => commonest),
  };
}

/** Once one method gives labels, all are scored on labels: a predicted number then stands for the nearest class. */
export function scorerFor(
  outcomes: readonly Column[],
  rows: readonly number[],
  predictions: readonly Predictions[],
): Scorer {
  const classifies =
    outcomes.some(({ levels }) => levels) || predictions.some((given) => !(given instanceof Float64Array));
  return classifies ? misclassification(outcomes, rows) : squaredError(outcomes);
}
