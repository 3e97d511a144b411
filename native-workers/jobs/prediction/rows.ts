// Predictions as a result holds them: row i belongs to row i of the file, and an incomplete one holds nulls.
import { InputError } from '../../../src-shared/errors.ts';
import type { Design } from '../../data/design/inputs.ts';
import type { Method, Prediction } from '../../definition/define-method.ts';
import { isMatrix } from '../../linalg/matrix.ts';
import { toPlain } from '../plain.ts';
import { inFileUnits } from './file-units.ts';

/** For the complete rows of the design, in the units of the file. */
export function predictDesign(
  method: Method,
  model: unknown,
  { inputs, codings }: Pick<Design, 'inputs' | 'codings'>,
): Prediction {
  if (!method.predict) throw new InputError(`${method.id} does not predict.`);
  return inFileUnits(method.predict(model, inputs), codings.y.columns);
}

function nullsLike(value: unknown): unknown {
  return Array.isArray(value) ? value.map(nullsLike) : null;
}

export function alignRows(value: unknown, { total, rows }: Design): unknown[] {
  const computed = toPlain(value) as unknown[];
  if (rows.length === total && rows.every((row, position) => row === position)) return computed;
  const aligned = Array.from({ length: total }, () => nullsLike(computed[0]));
  rows.forEach((row, position) => (aligned[row] = computed[position]));
  return aligned;
}

/** The same for each member of a list of matrices or of a record. */
function alignMembers(value: object, design: Design): unknown {
  if (Array.isArray(value) && typeof value[0] === 'object' && isMatrix(value[0])) {
    return value.map((member) => alignRows(member, design));
  }
  if (Array.isArray(value) || 'data' in value) return alignRows(value, design);
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, alignRows(member, design)]));
}

export function alignPrediction(
  { predictions, classes, values = {} }: Prediction,
  design: Design,
): { predictions: unknown[]; values: Record<string, unknown> } {
  const entries = Object.entries(values).map(([key, value]) => [key, alignMembers(value, design)]);
  const classProbabilities = classes?.map(({ labels, probabilities }) => ({
    classes: [...labels],
    probabilities: alignRows(probabilities, design),
  }));
  return {
    predictions: alignRows(predictions, design),
    values: { ...Object.fromEntries(entries), ...(classProbabilities && { classProbabilities }) },
  };
}
