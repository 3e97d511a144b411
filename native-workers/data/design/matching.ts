// Finds the fitted columns in new data, and prepares them as the fitted ones were.
import type { RoleInfo } from '../../../src-shared/catalogue.ts';
import type { Column, Dataset } from '../../../src-shared/dataset.ts';
import { InputError } from '../../../src-shared/errors.ts';
import { formatCount, quotedList } from '../../../src-shared/wording.ts';
import { columnsNamed } from '../column-lookup.ts';
import { replay } from '../prepare/replay.ts';
import type { RoleCoding } from './coding.ts';
import { allColumns, describeRole, type LoadedInput, select, type Selected } from './selection.ts';

function requirePresent(
  wanted: readonly string[],
  offered: readonly Column[],
  role: RoleInfo,
  dataset: Dataset,
): void {
  const names = new Set(offered.map(({ name }) => name));
  const absent = wanted.filter((name) => !names.has(name));
  if (absent.length === 0) return;
  throw new InputError(
    `The new ${describeRole(role)} in ${dataset.name} lack ${quotedList(absent)}, which the fit uses. Add ${absent.length === 1 ? 'that column' : 'those columns'}.`,
  );
}

/** By name. Only where one side has no names, or no name is shared, by position; those then take the fitted names. */
function underFittedNames(
  role: RoleInfo,
  coding: RoleCoding,
  input: LoadedInput,
  warnings: string[],
): readonly Column[] {
  const { dataset } = input;
  const fitted = coding.columns.map(({ name }) => name);
  const offered = input.columns ? columnsNamed(dataset, input.columns) : allColumns(dataset);
  const offeredNames = new Set(offered.map(({ name }) => name));
  const shared = fitted.filter((name) => offeredNames.has(name)).length;
  const nameless = coding.unnamed || dataset.settings.header === false;
  // V1, V2, … name places in the file, so two tables without names agree on them, in whatever order the fit took them.
  const samePlaces =
    coding.unnamed && dataset.settings.header === false && !input.columns && shared === fitted.length;
  const byPosition = offered.length === fitted.length && (nameless || shared === 0) && !samePlaces;
  if (byPosition && !nameless) {
    warnings.push(
      `The new ${describeRole(role)} in ${dataset.name} have other names than the fitted ones, and were matched by position.`,
    );
  }

  // An array that was made from a block of columns can be made again from a table that has them.
  const holdsBlock = (!nameless || samePlaces) && dataset.shape.length === 1 && shared === fitted.length;
  const wrongArray =
    coding.arrayShape !== null && String(coding.arrayShape) !== String(dataset.shape) && !holdsBlock;
  if (wrongArray || (!byPosition && nameless && (shared < fitted.length || !coding.unnamed))) {
    const shape = (coding.arrayShape ?? [fitted.length]).join(' × ');
    throw new InputError(
      `A row of ${dataset.name} has ${dataset.shape.join(' × ')} values, but the fit's ${describeRole(role)} have ${shape}. Give data of the same shape.`,
    );
  }
  if (samePlaces && offered.length > fitted.length) {
    warnings.push(
      `${dataset.name} has no column names, so ${quotedList(fitted, 4)} of its ${formatCount(offered.length)} columns were taken as the new ${describeRole(role)}.`,
    );
  }
  if (!byPosition) {
    requirePresent(fitted, offered, role, dataset);
    return dataset.columns;
  }
  const [used, taken] = [new Set(offered), new Set(fitted)];
  const others = dataset.columns.filter((column) => !used.has(column) && !taken.has(column.name));
  return [...offered.map((column, j) => ({ ...column, name: fitted[j] })), ...others];
}

/** Roles that are matched by position could otherwise both take the one table that was given. */
export function requireOwnColumns(selections: readonly Selected[]): void {
  const roleOf = new Map<Float64Array, RoleInfo>();
  for (const { role, columns, dataset } of selections) {
    const earlier = columns.map(({ values }) => roleOf.get(values)).find(Boolean);
    if (earlier) {
      throw new InputError(
        `The new ${describeRole(earlier)} and ${describeRole(role)} would be the same columns of ${dataset.name}. Give each its own file or columns.`,
      );
    }
    for (const { values } of columns) roleOf.set(values, role);
  }
}

/** The fit's transforms take the place of any that the new data has; the new data's filters, that of the fit's. */
export function matchColumns(
  role: RoleInfo,
  coding: RoleCoding,
  input: LoadedInput,
  warnings: string[],
): Selected {
  const { prepared } = input.dataset;
  const { helpers = [], variables = {}, recipe = [] } = coding.replay ?? {};
  const transforms = recipe.filter(({ step }) => step !== 'filter');
  const start = transforms.length > 0 && prepared ? prepared.untransformed : input.dataset;
  // In a few new rows, categories may have been taken for identifiers.
  const columns = underFittedNames(role, coding, { ...input, dataset: start }, warnings).map((column) => ({
    ...column,
    kind: undefined,
  }));
  requirePresent(helpers, columns, role, start);
  const steps = prepared?.kept ? transforms : recipe;
  const { dataset, kept } = replay(
    { ...start, columns },
    { helpers, variables, recipe: steps },
    prepared?.kept,
  );
  return { ...select(role, { dataset, columns: coding.columns.map(({ name }) => name) }), kept };
}
