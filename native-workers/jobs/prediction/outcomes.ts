import type { ColumnCoding } from '../../data/design/coding.ts';
import type { Prediction } from '../../methods/definition/define-method.ts';

/** Rows × responses, row by row. */
export function flatPredictions({ predictions }: Prediction): Float64Array | string[] {
  return 'data' in predictions ? predictions.data : predictions.flat();
}

/** Undoes a recipe's standardisation of the responses. */
export function inFileUnits(flat: Float64Array, responses: readonly ColumnCoding[]): Float64Array {
  return flat.map((value, cell) => {
    const { mean, deviation } = responses[cell % responses.length].scaling ?? { mean: 0, deviation: 1 };
    return value * deviation + mean;
  });
}
