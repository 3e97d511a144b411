// What the columns of a run may be derived from.
import type { ColumnInfo, DatasetSummary } from '../../../src-shared/dataset.ts';
import type { Result } from '../../../src-shared/result.ts';
import { datasetsInRowOrder } from '../../../src-shared/row-columns.ts';
import type { ProjectSpec } from '../../../src-shared/spec.ts';
import type { View } from '../../../src-shared/views.ts';
import type { Variable } from './formula.ts';

/** Of a column of labels, which a fit may treat one by one. */
const MAX_GROUPS = 8;

/** The part of a project file that is used here. */
export interface ProjectData {
  datasets(): DatasetSummary[];
  columns(dataset: string): ColumnInfo[];
  sourceColumn(dataset: string, position: number): Float64Array;
  requireIntact(dataset: string): void;
}

/** Only datasets that the spec names, since those cannot be removed while the result stands. */
export function variablesOf(
  data: ProjectData,
  { predict, ...spec }: ProjectSpec,
  result: Result,
): Variable[] {
  const names = new Set(Object.values(result.data.variables).flat());
  return datasetsInRowOrder(spec, data.datasets()).flatMap(({ id: dataset }) =>
    data.columns(dataset).flatMap(({ name, levels }, position): Variable[] => {
      if (!levels) return names.has(name) ? [{ dataset, position }] : [];
      const isGrouping = names.has(name) && levels.length <= MAX_GROUPS;
      return levels.flatMap((text, level) =>
        (isGrouping && level > 0) || names.has(`${name}:${text}`) ? { dataset, position, level } : [],
      );
    }),
  );
}

/** Every list of row numbers in the view. */
export function rowListsOf(view: View): number[][] {
  switch (view.kind) {
    case 'table':
      return view.columns[0]?.label === 'Row' ? [view.rows.map(([number]) => Number(number))] : [];
    case 'plot':
      return view.series.flatMap(({ rows }) => (rows ? [rows] : []));
    case 'choice':
      return view.choices.flatMap(({ plot }) => rowListsOf(plot));
    case 'heatmap':
    case 'array':
      return [];
  }
}
