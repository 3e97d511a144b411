import type { DatasetSummary } from './dataset.ts';
import { counted } from './wording.ts';

export function describeSize({
  rows,
  shape,
}: Pick<DatasetSummary, 'rows'> & { shape: readonly number[] }): string {
  if (shape.length > 1) return `${counted(rows, 'array')} of ${shape.join(' × ')}`;
  return `${counted(rows, 'row')} × ${counted(shape[0], 'column')}`;
}
