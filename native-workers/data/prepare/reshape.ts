// Arrays from tables.
import { type ArrayMode, cellText, type Column, type Dataset, modesOf } from '../../../src-shared/dataset.ts';
import { InputError } from '../../../src-shared/errors.ts';
import { requireTableSize } from '../../../src-shared/limits.ts';
import type { Preparation } from '../../../src-shared/preparation.ts';
import { counted, formatCount } from '../../../src-shared/wording.ts';
import { sizeOf } from '../../linalg/tensor.ts';
import { entryNames, offsetsOf, stridesOf } from '../arrays.ts';
import { columnsNamed, numberColumns, requireNumbers, requireUsable } from '../column-lookup.ts';
import { distinctValues, numericColumn } from '../columns.ts';
import { remarksOn } from '../inspect.ts';
import { uniqueNames } from '../tables.ts';

export function fromBlock(
  table: Dataset,
  { columns: wanted, shape, fastest = 'last' }: NonNullable<Preparation['block']>,
): Dataset {
  const block = numberColumns(table, wanted, 'be part of an array');
  if (block.length !== sizeOf(shape)) {
    throw new InputError(
      `An array of ${shape.join(' × ')} needs ${counted(sizeOf(shape), 'column')}, but ${formatCount(block.length)} of ${table.name} were given. Change the shape or the columns.`,
    );
  }
  const columns = offsetsOf(shape, stridesOf(shape, fastest)).map((offset) => block[offset]);
  return { ...table, shape, modes: undefined, columns };
}

/** A column as an axis: its labels, and the position along it of each row. */
interface Index extends ArrayMode {
  readonly positions: Int32Array;
}

/** Numbers ascend. Levels keep an order of their own; sorted ones are sorted again so that t2 comes before t10. */
function naturalOrder({ values, levels }: Column): number[] {
  const codes = distinctValues(values);
  if (!levels || levels.some((level, k) => k > 0 && levels[k - 1] > level)) return codes;
  const { compare } = new Intl.Collator('en', { numeric: true });
  return codes.sort((a, b) => compare(levels[a], levels[b]));
}

function indexOf(column: Column, table: Dataset, order: (column: Column) => number[]): Index {
  const { name, values } = column;
  requireUsable(column, table);
  const gap = values.findIndex(Number.isNaN);
  if (gap >= 0) {
    throw new InputError(
      `"${name}" is missing in row ${gap + 1} of ${table.name}, so that row has no place in the array. Fill it in.`,
    );
  }
  const codes = order(column);
  const positionOf = new Map(codes.map((code, position) => [code, position]));
  const positions = new Int32Array(values.map((value) => positionOf.get(value) ?? 0));
  return { name, labels: codes.map((code) => cellText(column, code) ?? ''), positions };
}

/** The columns that have one value for each observation, such as its group or its outcome. */
function observationColumns(table: Dataset, { name, labels, positions }: Index): Column[] {
  return table.columns.flatMap((column): Column | [] => {
    const values = new Float64Array(labels.length).fill(NaN);
    for (let i = 0; i < table.rows; i++) {
      const value = column.values[i];
      if (Number.isNaN(value)) continue;
      if (!Number.isNaN(values[positions[i]]) && values[positions[i]] !== value) return [];
      values[positions[i]] = value;
    }
    if (column.name === name) {
      return { name, values: values.map((_, i) => i), levels: labels, missing: 0, kind: 'row names' };
    }
    return { ...column, values, missing: numericColumn('', values).missing, strays: undefined };
  });
}

/** Observations keep the order in which they first appear. A combination that has no row is missing. */
export function fromLong(table: Dataset, long: NonNullable<Preparation['long']>): Dataset {
  const named = columnsNamed(table, [
    long.observation,
    ...(long.modes ?? []),
    ...(long.value === undefined ? [] : [long.value]),
  ]);
  if (new Set(named).size < named.length || (long.modes === undefined) !== (long.value === undefined)) {
    throw new InputError(
      `To make an array of ${table.name}, name different columns for the observation, for each mode and for the value.`,
    );
  }
  const observed = indexOf(named[0], table, ({ values }) => [...new Set(values)]);
  const rows = observed.labels.length;
  const common = { ...table, rows, observations: { name: observed.name, labels: observed.labels } };
  if (long.value === undefined) {
    const columns = observationColumns(table, observed);
    return { ...common, shape: [columns.length], columns };
  }

  const value = named[named.length - 1];
  requireNumbers(value, table, 'fill an array');
  const indices = named.slice(1, -1).map((column) => indexOf(column, table, naturalOrder));
  const shape = indices.map(({ labels }) => labels.length);
  requireTableSize(`The array from ${table.name}`, rows, sizeOf(shape));
  const cells = new Float64Array(rows * sizeOf(shape)).fill(NaN);
  const filledBy = new Int32Array(cells.length);
  for (let i = 0; i < table.rows; i++) {
    const entry = indices.reduce((offset, { positions }, k) => offset * shape[k] + positions[i], 0);
    const at = entry * rows + observed.positions[i];
    if (filledBy[at] > 0) {
      const place = [observed, ...indices].map(
        ({ name, labels, positions }) => `${name} ${labels[positions[i]]}`,
      );
      throw new InputError(
        `Rows ${filledBy[at]} and ${i + 1} of ${table.name} are both for ${place.join(', ')}. Add the column that tells them apart as a mode, or remove one.`,
      );
    }
    [cells[at], filledBy[at]] = [value.values[i], i + 1];
  }
  const modes = indices.map(({ name, labels }) => ({ name, labels }));
  const columns = uniqueNames(entryNames(modes), []).map((name, j) =>
    numericColumn(name, cells.subarray(j * rows, (j + 1) * rows)),
  );
  const notices = [...table.notices, ...remarksOn([value], table)];
  return { ...common, shape, modes, columns, notices, settings: { ...table.settings, header: true } };
}

export function withModes(array: Dataset, given: NonNullable<Preparation['modes']>): Dataset {
  const { name, shape } = array;
  if (given.length !== shape.length || given.some(({ labels }, k) => labels && labels.length !== shape[k])) {
    throw new InputError(
      `An observation in ${name} is ${shape.join(' × ')}. Give ${counted(shape.length, 'mode')}, each with that many labels or none.`,
    );
  }
  const modes = modesOf(array).map((mode, k) => ({
    name: given[k].name || mode.name,
    labels: given[k].labels ?? mode.labels,
  }));
  if (!given.some(({ labels }) => labels)) return { ...array, modes };
  const labels = entryNames(modes);
  return { ...array, modes, columns: array.columns.map((column, j) => ({ ...column, label: labels[j] })) };
}
