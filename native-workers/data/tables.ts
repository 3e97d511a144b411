import type { Column, Dataset, ImportSettings } from '../../src-shared/dataset.ts';
import { quotedList } from '../../src-shared/wording.ts';
import { noRows } from './faults.ts';

/** Empty names become V1, V2, … by position, and repeats get a number. */
export function uniqueNames(header: readonly string[], notices: string[]): string[] {
  const given = header.map((name, j) => name.normalize().replace(/\s+/g, ' ').trim() || `V${j + 1}`);
  const taken = new Set(given);
  const lastCopy = new Map<string, number>();
  const renamed: string[] = [];
  const names = given.map((name) => {
    let copy = (lastCopy.get(name) ?? 0) + 1;
    while (copy > 1 && taken.has(`${name}_${copy}`)) copy++;
    lastCopy.set(name, copy);
    if (copy === 1) return name;
    taken.add(`${name}_${copy}`);
    renamed.push(`${name}_${copy}`);
    return `${name}_${copy}`;
  });
  if (renamed.length > 0) notices.push(`Repeated column names were renamed to ${quotedList(renamed)}.`);
  return names;
}

/** A table from equally long columns, whose names need not be unique yet. */
export function tableOf(name: string, given: readonly Column[], settings: ImportSettings): Dataset {
  const rows = given[0]?.values.length ?? 0;
  if (rows === 0) throw noRows(name);
  const notices: string[] = [];
  const names = uniqueNames(
    given.map((column) => column.name),
    notices,
  );
  const columns = given.map((column, j) => ({ ...column, name: names[j] }));
  return { name, rows, shape: [columns.length], columns, settings, notices };
}

/** A bare list of labels, which like any array has no name of its own. */
export function loneColumn(name: string, column: Column, settings: ImportSettings): Dataset {
  return tableOf(name, [{ ...column, name: 'V1' }], { ...settings, header: false });
}
