// Matches the rows of several inputs by their `key` columns.
import { cellText, type Column, type Dataset } from '../../../src-shared/dataset.ts';
import { InputError, unknownName } from '../../../src-shared/errors.ts';
import { counted, quotedList } from '../../../src-shared/wording.ts';
import { columnOfRows } from '../column-lookup.ts';
import { takeRows } from '../tables.ts';
import { allColumns, type LoadedInput } from './selection.ts';

function keyColumn(dataset: Dataset, key: string): Column {
  const { observations, columns, name } = dataset;
  const column =
    columnOfRows(dataset, key) ?? (key === 'row' && observations && columnOfRows(dataset, observations.name));
  if (column) return column;
  const names = [...(observations ? ['row'] : []), ...columns.map((one) => one.name)];
  throw unknownName(
    `${name} has no ${key === 'row' ? 'row names' : `column "${key}"`} to be its "key"`,
    key,
    names,
  );
}

/** From each label to its row. A row without a label matches none. */
function rowsByKey(dataset: Dataset, key: string): Map<string, number> {
  const column = keyColumn(dataset, key);
  const kept = dataset.prepared?.kept && new Set(dataset.prepared.kept);
  const rows = new Map<string, number>();
  column.values.forEach((value, row) => {
    const label = cellText(column, value, row)?.replaceAll('\u00a0', ' ');
    if (label === undefined) return;
    const earlier = rows.get(label);
    // A filter may be what makes the key unique.
    if (earlier === undefined || kept?.has(earlier) === false) rows.set(label, row);
    else if (kept?.has(row) !== false) {
      throw new InputError(
        `The key "${key}" of ${dataset.name} has "${label}" in rows ${earlier + 1} and ${row + 1}. Give each row its own label, or choose another column.`,
      );
    }
  });
  return rows;
}

/** "All columns" passes over the key. */
function withoutKey(input: LoadedInput, key: string): LoadedInput {
  const all = allColumns(input.dataset).map(({ name }) => name);
  const others = all.filter((name) => name !== key.normalize());
  return input.columns || others.length === all.length ? input : { ...input, columns: others };
}

/** New rows follow the order of x, whose rows are the ones to predict. */
export function joinNewRows(inputs: Readonly<Record<string, LoadedInput>>): Record<string, LoadedInput> {
  return joinByKey(Object.entries(inputs).sort(([a], [b]) => Number(b === 'x') - Number(a === 'x')));
}

/**
 * Puts every dataset in the order of the first input's, which keeps its row numbers. Those of its rows that another
 * dataset lacks become its `unmatched` ones.
 */
export function joinByKey(inputs: readonly (readonly [string, LoadedInput])[]): Record<string, LoadedInput> {
  const keys = new Map<Dataset, string>();
  for (const [, { dataset, key }] of inputs) {
    if (key === undefined) continue;
    if ((keys.get(dataset) ?? key) !== key) {
      throw new InputError(`${dataset.name} has two keys, "${keys.get(dataset)}" and "${key}". Give it one.`);
    }
    keys.set(dataset, key);
  }
  if (keys.size === 0) return Object.fromEntries(inputs);

  const tables = [...new Set(inputs.map(([, { dataset }]) => dataset))].map((dataset) => {
    const key = keys.get(dataset);
    if (key !== undefined) return { dataset, key, rows: rowsByKey(dataset, key) };
    throw new InputError(
      `${[...keys.keys()][0].name} has a "key", but ${dataset.name} has none. Name the column that identifies the rows in each.`,
    );
  });
  const [first] = tables;
  const shared = new Set(
    [...first.rows.keys()].filter((label) => tables.every(({ rows }) => rows.has(label))),
  );
  if (shared.size === 0) {
    const examples = tables.map(
      ({ dataset, key, rows }) => `"${key}" of ${dataset.name} has ${quotedList([...rows.keys()], 2)}`,
    );
    throw new InputError(
      `No label is in every key: ${examples.join(', and ')}. Choose other columns, or spell the labels alike.`,
    );
  }

  const joined = new Map<Dataset, Dataset>();
  for (const { dataset, key, rows } of tables.length > 1 ? tables : []) {
    const positions = new Int32Array(first.dataset.rows).fill(-1);
    for (const label of shared) positions[first.rows.get(label) ?? 0] = rows.get(label) ?? -1;
    const lost = [...rows.keys()].filter((label) => !shared.has(label));
    const count = dataset.rows - shared.size;
    const which = lost.length > 0 ? `: ${quotedList(lost, 6)}` : '';
    const notice = `${counted(count, 'row')} ${count === 1 ? 'has' : 'have'} no match by "${key}" in the other data, and ${count === 1 ? 'was' : 'were'} left out${which}.`;
    joined.set(dataset, {
      ...(dataset === first.dataset ? dataset : takeRows(dataset, positions)),
      notices: count > 0 ? [...dataset.notices, notice] : dataset.notices,
      joined: { key, unmatched: [...positions.keys()].filter((row) => positions[row] < 0) },
    });
  }
  return Object.fromEntries(
    inputs.map(([role, input]) => [
      role,
      {
        ...withoutKey(input, keys.get(input.dataset) ?? ''),
        key: undefined,
        dataset: joined.get(input.dataset) ?? input.dataset,
      },
    ]),
  );
}
