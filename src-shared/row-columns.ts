// Columns of the data, lined up with the row numbers that plots carry.
import type { ColumnInfo, DatasetSummary } from './dataset.ts';
import { datasetsOf, type ProjectSpec } from './spec.ts';

export interface RowColumn extends Pick<ColumnInfo, 'name' | 'label' | 'levels'> {
  /** One for each row of the source. NaN is missing, or left out by a filter. */
  readonly values: Float64Array;
}

/** By name. */
export type RowColumns = ReadonlyMap<string, RowColumn>;

/** Equal for datasets whose row numbers mean the same rows. A long table's observations are numbered afresh. */
export function rowSourceOf({ id, prepared }: DatasetSummary): string {
  const observation = prepared?.preparation.long?.observation;
  return (prepared?.source ?? id) + (observation === undefined ? '' : ` by ${observation}`);
}

/** The datasets whose row numbers are those of a result. After a join by keys, that is only the one of y, or else of x. */
export function datasetsInRowOrder(spec: ProjectSpec, all: readonly DatasetSummary[]): DatasetSummary[] {
  const { y, x, ...others } = spec.inputs;
  const inputs = [y, x, ...Object.values(others)].filter((input) => input !== undefined);
  if (inputs.every(({ key }) => key === undefined)) return datasetsOf(spec, all);
  return all.filter(({ id }) => id === inputs[0].dataset);
}

/** The tables that share their rows with `used`, those in use first. A column's name is looked up in this order. */
export function tablesBeside(
  used: readonly DatasetSummary[],
  all: readonly DatasetSummary[],
): DatasetSummary[] {
  const sources = used.map(rowSourceOf);
  const others = all.filter(
    (one) => sources.includes(rowSourceOf(one)) && !used.some(({ id }) => id === one.id),
  );
  return [...used, ...others].filter(({ shape }) => shape.length === 1);
}

/** The position of the column that names the rows, or −1. */
export function namingColumn(columns: readonly ColumnInfo[]): number {
  return columns.findIndex(({ kind }) => kind === 'identifier' || kind === 'row names');
}
