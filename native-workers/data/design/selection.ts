// Which columns play which role, and which rows are complete in all of them.
import type { MethodInfo, RoleInfo } from '../../../src-shared/catalogue.ts';
import { resolveColumns } from '../../../src-shared/column-ranges.ts';
import type { Column, Dataset } from '../../../src-shared/dataset.ts';
import { InputError, unknownName } from '../../../src-shared/errors.ts';
import { counted, formatCount } from '../../../src-shared/wording.ts';
import { range } from '../../linalg/vector.ts';

export interface LoadedInput {
  readonly dataset: Dataset;
  readonly columns?: readonly string[];
}

export interface Selected {
  readonly role: RoleInfo;
  readonly dataset: Dataset;
  readonly columns: readonly Column[];
  /** Of one observation, when it is a matrix or a tensor. */
  readonly arrayShape?: readonly number[];
}

export function describeRole({ key, label }: RoleInfo): string {
  return `${label.toLowerCase()} (${key})`;
}

export function checkRoleNames({ id, roles }: MethodInfo, given: object): void {
  const keys = roles.map(({ key }) => key);
  const unknown = Object.keys(given).find((key) => !keys.includes(key));
  if (unknown !== undefined) throw unknownName(`${id} has no role "${unknown}"`, unknown, keys);
}

/** Checks that the columns suit the role. */
export function select(role: RoleInfo, { dataset, columns: wanted }: LoadedInput): Selected {
  const names = dataset.columns.map(({ name }) => name);
  const columns = wanted
    ? resolveColumns(wanted, names, dataset.name).map((j) => dataset.columns[j])
    : dataset.columns;
  const arrayShape = !wanted && dataset.shape.length > 1 ? dataset.shape : undefined;
  if (arrayShape && !role.array) {
    throw new InputError(
      `Each observation in ${dataset.name} is an array of ${arrayShape.join(' × ')}, but the ${describeRole(role)} must be a table. Name the columns to use, or reshape the array.`,
    );
  }
  if (columns.length < role.min)
    throw new InputError(`Choose at least ${counted(role.min, 'column')} as the ${describeRole(role)}.`);
  if (role.max !== undefined && columns.length > role.max) {
    throw new InputError(
      `Choose at most ${counted(role.max, 'column')} as the ${describeRole(role)}, not ${columns.length}.`,
    );
  }
  for (const { name, levels, problem, missing } of columns) {
    const subject = `"${name}" in ${dataset.name}`;
    if (problem) throw new InputError(`${subject} ${problem}`);
    if (missing === dataset.rows)
      throw new InputError(`${subject} has no values. Remove it from the ${describeRole(role)}.`);
    if (levels && role.text === 'refuse') {
      throw new InputError(
        `${subject} holds text, such as "${levels[0]}", but the ${describeRole(role)} must be numbers. Choose another column.`,
      );
    }
  }
  return { role, dataset, columns, arrayShape };
}

export function requireDistinctColumns(selections: readonly Selected[]): void {
  const roleOf = new Map<Column, RoleInfo>();
  for (const { role, columns } of selections) {
    for (const column of columns) {
      const earlier = roleOf.get(column);
      if (earlier === role)
        throw new InputError(`"${column.name}" is listed twice in the ${describeRole(role)}. List it once.`);
      if (earlier) {
        throw new InputError(
          `"${column.name}" is used in two roles, the ${describeRole(earlier)} and the ${describeRole(role)}. Remove it from one.`,
        );
      }
      roleOf.set(column, role);
    }
  }
}

export interface CompleteRows {
  readonly total: number;
  readonly rows: number[];
  /** The columns to blame for the rest. */
  readonly incomplete: string[];
}

export function completeRows(selections: readonly Selected[]): CompleteRows {
  const [first] = selections;
  const total = first.dataset.rows;
  const other = selections.find(({ dataset }) => dataset.rows !== total);
  if (other) {
    const size = ({ role, dataset }: Selected): string =>
      `${dataset.name} has ${formatCount(dataset.rows)} rows for the ${describeRole(role)}`;
    throw new InputError(
      `${size(first)}, but ${size(other)}. Every role needs the same rows, in the same order.`,
    );
  }
  const gappy = selections.flatMap(({ columns }) => columns.filter(({ missing }) => missing > 0));
  const rows = range(0, total).filter((i) => gappy.every(({ values }) => !Number.isNaN(values[i])));
  return { total, rows, incomplete: gappy.map(({ name }) => name) };
}
