import type { Column } from '../../src-shared/dataset.ts';

function countMissing(values: Float64Array): number {
  return values.reduce((count, value) => count + Number(Number.isNaN(value)), 0);
}

export function numericColumn(name: string, values: Float64Array): Column {
  const row = values.findIndex((value) => Math.abs(value) === Infinity);
  const problem =
    row < 0 ? undefined : `is infinite in row ${row + 1}. Correct that value, or make it missing.`;
  return { name, values, missing: countMissing(values), problem };
}

/** Levels are sorted; null is missing. */
export function textColumn(name: string, cells: readonly (string | null)[]): Column {
  const labels = cells.map((cell) => cell?.normalize() ?? null);
  const levels = [...new Set(labels.filter((label) => label !== null))].sort();
  const codes = new Map(levels.map((level, code) => [level, code]));
  const values = Float64Array.from(labels, (label) => (label === null ? NaN : (codes.get(label) ?? NaN)));
  return { name, values, levels, missing: countMissing(values) };
}
