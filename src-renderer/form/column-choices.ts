import type { MethodInfo, RoleInfo } from '../../src-shared/catalogue.ts';
import { resolveColumns } from '../../src-shared/column-ranges.ts';
import type { ColumnInfo } from '../../src-shared/dataset.ts';
import type { DatasetInput, ProjectSpec } from '../../src-shared/spec.ts';
import { counted, formatCount } from '../../src-shared/wording.ts';

export interface ColumnChoice {
  /** In the dataset. */
  readonly position: number;
  readonly name: string;
  readonly detail: string;
  readonly available: boolean;
}

function tryResolve(wanted: readonly string[], names: readonly string[]): number[] | undefined {
  try {
    return resolveColumns(wanted, names, '');
  } catch {
    return undefined;
  }
}

/** The positions that an input takes in this dataset. A spec from the command line may hold ranges, or no list at all. */
export function positionsOf(
  input: DatasetInput | undefined,
  dataset: string,
  columns: readonly ColumnInfo[],
): number[] {
  if (input?.dataset !== dataset) return [];
  const names = columns.map(({ name }) => name);
  return tryResolve(input.columns ?? names, names) ?? [];
}

export function choicesFor(
  role: RoleInfo,
  method: MethodInfo,
  spec: ProjectSpec,
  dataset: string,
  columns: readonly ColumnInfo[],
): ColumnChoice[] {
  const others = method.roles.filter(({ key }) => key !== role.key);
  const usedAs = new Map(
    others.flatMap(({ key, label }) =>
      positionsOf(spec.inputs[key], dataset, columns).map((position) => [position, label] as const),
    ),
  );
  return columns.map(({ name, levels, missing, problem }, position) => {
    const other = usedAs.get(position);
    const refusal = other
      ? `in ${other}`
      : problem
        ? 'needs attention'
        : levels && role.text === 'refuse'
          ? 'text'
          : undefined;
    const details = [
      levels && counted(levels.length, 'level'),
      missing > 0 && `${formatCount(missing)} missing`,
    ];
    return {
      position,
      name,
      detail: refusal ?? details.filter(Boolean).join(', '),
      available: refusal === undefined,
    };
  });
}

/** Those whose name contains the query, or those in a range "first..last". */
export function matching(choices: readonly ColumnChoice[], query: string): readonly ColumnChoice[] {
  const wanted = query.trim();
  const inRange = wanted.includes('..')
    ? tryResolve(
        [wanted],
        choices.map(({ name }) => name),
      )
    : undefined;
  if (inRange) return inRange.map((position) => choices[position]);
  return choices.filter(({ name }) => name.toLowerCase().includes(wanted.toLowerCase()));
}
