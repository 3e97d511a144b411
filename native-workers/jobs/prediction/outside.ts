// New rows that a method finds unlike the fitted ones.
import { counted, listed } from '../../../src-shared/wording.ts';
import type { Design } from '../../data/design/inputs.ts';
import type { RowLabels } from '../../data/design/rows.ts';
import type { Prediction } from '../../definition/define-method.ts';

/** For each complete row; undefined where the method does not say. */
export function outsideOf({ values }: Prediction): readonly boolean[] | undefined {
  return values?.predictOutside as readonly boolean[] | undefined;
}

export function outsideWarnings(prediction: Prediction, { rows }: Design, label?: RowLabels): string[] {
  const names = rows
    .filter((_, i) => outsideOf(prediction)?.[i])
    .map((row) => label?.labels[row] ?? String(row + 1));
  if (names.length === 0) return [];
  const [rowOrRows, lie] = names.length === 1 ? ['row', 'lies'] : ['rows', 'lie'];
  return [
    `Of ${counted(rows.length, 'new row')}, ${names.length} ${lie} outside the calibration (${label?.name ?? rowOrRows} ${listed(names)}), where a prediction is an extrapolation. About 1 in 20 ordinary rows does too.`,
  ];
}
