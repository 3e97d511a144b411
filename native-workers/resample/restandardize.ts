// A recipe's standardisation is learnt again in each fold, for every method, without the method's help.
// Standardising is affine, so doing it again on the training rows equals doing it to the raw values there.
import {
  isStandardized,
  learnScalings,
  type StandardizedMatrix,
  standardizeInPlace,
} from '../linalg/standardized.ts';
import type { Run } from './run.ts';

/** `value` with each marked matrix in it replaced. What holds none is shared, not copied. */
function mapMarked(value: unknown, change: (X: StandardizedMatrix) => unknown): unknown {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
  if (isStandardized(value)) return change(value);
  if (Array.isArray(value) && typeof value[0] !== 'object') return value;
  const entries = Object.entries(value);
  const changed = entries.map(([key, member]) => [key, mapMarked(member, change)] as const);
  if (changed.every(([, member], k) => Object.is(member, entries[k][1]))) return value;
  return Array.isArray(value) ? changed.map(([, member]) => member) : Object.fromEntries(changed);
}

function holdsStandardized(value: unknown): boolean {
  return mapMarked(value, () => null) !== value;
}

/** Every row of each marked matrix, on the scale of the `train` rows. */
export function restandardized<Shared>(shared: Shared, train: readonly number[]): Shared {
  return mapMarked(shared, (X) => {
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
