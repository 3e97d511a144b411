// Finds the fitted columns in new data, and prepares them as the fitted ones were.
import type { RoleInfo } from '../../../src-shared/catalogue.ts';
import type { Column, Dataset } from '../../../src-shared/dataset.ts';
import { InputError } from '../../../src-shared/errors.ts';
import { quotedList } from '../../../src-shared/wording.ts';
import { replay } from '../prepare/replay.ts';
import { columnsNamed } from '../prepare/reshape.ts';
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
  const byPosition = offered.length === fitted.length && (nameless || shared === 0);
  if (byPosition && !nameless)
    warnings.push(
      `The new ${describeRole(role)} in ${dataset.name} have other names than the fitted ones, and were matched by position.`,
    );

  // An array that was made from a block of columns can be made again from a table that has them.
  const holdsBlock = !nameless && dataset.shape.length === 1 && shared === fitted.length;
  const wrongArray =
    coding.arrayShape !== null && String(coding.arrayShape) !== String(dataset.shape) && !holdsBlock;
  if (wrongArray || (!byPosition && nameless && (shared < fitted.length || !coding.unnamed))) {
    const shape = (coding.arrayShape ?? [fitted.length]).join(' × ');
    throw new InputError(
      `A row of ${dataset.name} has ${dataset.shape.join(' × ')} values, but the fit's ${describeRole(role)} have ${shape}. Give data of the same shape.`,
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
