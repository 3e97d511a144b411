// The columns by which the rows of several datasets could be matched.
import type { ColumnInfo, DatasetSummary } from '../../src-shared/dataset.ts';
import type { ProjectSpec } from '../../src-shared/spec.ts';

export interface KeyChoice {
  readonly name: string;
  /** Absent for a column of numbers. */
  readonly labels?: readonly string[];
}

/** Numbers that identify rows stand among the first columns. */
const LEADING_COLUMNS = 3;

/** Text that differs in every row, and then the first columns of numbers. */
export function keyChoices(
  { observations, rows, shape }: DatasetSummary,
  columns: readonly ColumnInfo[],
): KeyChoice[] {
  const table = shape.length === 1 ? columns : [];
  return [
    ...(observations ? [{ name: 'row', labels: observations.labels }] : []),
    ...table.flatMap(({ name, levels, missing, kind }) =>
      levels && (kind || levels.length >= rows - missing) ? { name, labels: levels } : [],
    ),
    ...table.slice(0, LEADING_COLUMNS).flatMap(({ name, levels }) => (levels ? [] : { name })),
  ];
}

function isLike(a: KeyChoice, b: KeyChoice): boolean {
  if (!a.labels || !b.labels) return a.name === b.name && !/^V\d+$/.test(a.name);
  const known = new Set(a.labels);
  return 2 * b.labels.filter((label) => known.has(label)).length > Math.min(known.size, b.labels.length);
}

/** One for each dataset, where they all have a column with mostly the same labels, or with numbers under one name. */
export function likelyKeys([first, ...others]: readonly (readonly KeyChoice[])[]): string[] | undefined {
  for (const choice of first) {
    const matches = others.flatMap((choices) => choices.find((other) => isLike(choice, other)) ?? []);
    if (matches.length === others.length) return [choice, ...matches].map(({ name }) => name);
  }
  return undefined;
}

/** `keys` are by dataset. The inputs on any other lose theirs. */
export function withKeys<Spec extends Pick<ProjectSpec, 'inputs'>>(
  spec: Spec,
  keys: ReadonlyMap<string, string | undefined>,
): Spec {
  const inputs = Object.entries(spec.inputs).map(([role, { key, ...input }]) => {
    const chosen = keys.get(input.dataset);
    return [role, chosen === undefined ? input : { ...input, key: chosen }];
  });
  return { ...spec, inputs: Object.fromEntries(inputs) };
}
