import type { DatasetSummary } from '../../src-shared/dataset.ts';
import { counted } from '../../src-shared/wording.ts';

export function describeSize({
  rows,
  shape,
}: Pick<DatasetSummary, 'rows'> & { shape: readonly number[] }): string {
  if (shape.length > 1) return `${counted(rows, 'array')} of ${shape.join(' × ')}`;
  return `${counted(rows, 'row')} × ${counted(shape[0], 'column')}`;
}
