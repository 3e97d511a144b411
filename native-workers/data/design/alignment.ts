import { cellText, type Dataset } from '../../../src-shared/dataset.ts';
import { InputError } from '../../../src-shared/errors.ts';

/** What a dataset calls its rows: its column of that name, or else its own row names unless they only count. */
function rowLabels(
  { columns, observations, shape }: Dataset,
  name: string,
): readonly (string | null)[] | undefined {
  if (observations) return observations.labels;
  const column =
    columns.find((candidate) => candidate.name === name && candidate.kind !== 'row names') ??
    columns.find(({ kind, levels }) => kind === 'row names' && /\D/.test(levels?.[0] ?? ''));
  return shape.length === 1 && column
    ? Array.from(column.values, (value) => cellText(column, value))
    : undefined;
}

/** Roles are paired row by row. Where two datasets name the same observations in different orders, that would be wrong. */
export function requireSameOrder(datasets: readonly Dataset[]): void {
  for (const named of datasets) {
    if (!named.observations) continue;
    const { name, labels } = named.observations;
    const known = new Set<string | null>(labels);
    for (const other of datasets) {
      const theirs = rowLabels(other, name) ?? labels;
      const row = theirs.findIndex((label, i) => label !== labels[i]);
      if (row < 0 || !theirs.every((label) => known.has(label))) continue;
      throw new InputError(
        `Row ${row + 1} is "${labels[row]}" in ${named.name}, but "${theirs[row]}" in ${other.name}. Put the observations in the same order in both.`,
      );
    }
  }
}
