// A recipe's standardisation is learnt again in each fold, for every method, without the method's help.
// Standardising is affine, so doing it again on the training rows equals doing it to the raw values there.
import { isStandardized, learnScalings, standardizeInPlace } from '../linalg/standardized.ts';
import { replaceParts } from './plain-data.ts';
import type { Run } from './run.ts';

function holdsStandardized(value: unknown): boolean {
  return replaceParts(value, isStandardized, () => null) !== value;
}

/** Every row of each marked matrix, on the scale of the `train` rows. */
export function restandardized<Shared>(shared: Shared, train: readonly number[]): Shared {
  return replaceParts(shared, isStandardized, (X) => {
    const copy = { ...X, data: X.data.slice() };
    standardizeInPlace(copy, X.standardized, learnScalings(X, X.standardized, train));
    return copy;
  }) as Shared;
}

/** A method may hand its folds something derived from the inputs, which carries no mark. The user is then told. */
export function watchingFolds(run: Run, inputs: unknown): Run {
  if (!holdsStandardized(inputs)) return run;
  return {
    ...run,
    map(stage, task, shared, count) {
      if (task.name.endsWith('/fold') && !holdsStandardized(shared)) {
        run.warn(
          'This method cross-validates on the columns as the recipe standardised them on all rows, not afresh in each fold, so the error may be slightly optimistic.',
        );
      }
      return run.map(stage, task, shared, count);
    },
  };
}
