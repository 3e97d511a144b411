import type { MethodInfo, RoleInfo } from '../../../src-shared/catalogue.ts';
import { InputError } from '../../../src-shared/errors.ts';
import { counted, formatCount, quotedList } from '../../../src-shared/wording.ts';
import type { Inputs } from '../../methods/definition/variables.ts';
import { applyCoding, learnCoding, NO_COLUMNS, type RoleCoding } from './coding.ts';
import {
  checkRoleNames,
  type CompleteRows,
  completeRows,
  describeRole,
  type LoadedInput,
  requireDistinctColumns,
  select,
  type Selected,
} from './selection.ts';

export type Codings = Readonly<Record<string, RoleCoding>>;
type Given = Readonly<Record<string, LoadedInput | undefined>>;

export interface Design extends Omit<CompleteRows, 'incomplete'> {
  readonly inputs: Inputs;
  readonly codings: Codings;
  readonly warnings: string[];
}

function codeAll(
  roles: readonly RoleInfo[],
  selections: readonly Selected[],
  codings: Codings,
  rows: readonly number[],
): Inputs {
  return Object.fromEntries(
    roles.map((role) => {
      const selected = selections.find((candidate) => candidate.role === role) ?? { role, columns: [] };
      return [role.key, applyCoding(codings[role.key], selected, rows)];
    }),
  );
}

function noticesOf(selections: readonly Selected[]): string[] {
  return selections.flatMap(({ dataset }) => dataset.notices.map((notice) => `${dataset.name}: ${notice}`));
}

function requireSomeRows({ rows, incomplete }: CompleteRows): void {
  if (rows.length === 0)
    throw new InputError(
      `No row is complete in ${quotedList(incomplete)}. Remove the columns with the most missing values.`,
    );
}

/** The inputs of a fit: complete rows only, with text predictors as indicators. */
export function designForFit(method: MethodInfo, given: Given): Design {
  checkRoleNames(method, given);
  const design = designOfSample({ ...method, roles: method.roles.filter((role) => !role.validation) }, given);
  const roles = method.roles.filter((role) => role.validation);
  const codings = { ...design.codings, ...Object.fromEntries(roles.map(({ key }) => [key, NO_COLUMNS])) };
  const { inputs, warnings } = roles.some(({ key }) => given[key] && given[key].columns?.length !== 0)
    ? designOfSample({ ...method, roles }, given)
    : { inputs: codeAll(roles, [], codings, []), warnings: [] };
  const allWarnings = [...design.warnings, ...warnings.map((warning) => `Validation sample: ${warning}`)];
  return { ...design, inputs: { ...design.inputs, ...inputs }, codings, warnings: allWarnings };
}

function designOfSample(method: MethodInfo, given: Given): Design {
  const selections = method.roles.flatMap((role) => {
    const input = given[role.key];
    if (!input && role.min > 0)
      throw new InputError(`${method.id} needs its ${describeRole(role)}. Choose columns for them.`);
    return input && (role.min > 0 || input.columns?.length !== 0) ? [select(role, input)] : [];
  });
  requireDistinctColumns(selections);
  const complete = completeRows(selections);
  requireSomeRows(complete);
  const { total, rows, incomplete } = complete;

  const codings = Object.fromEntries(method.roles.map(({ key }) => [key, NO_COLUMNS]));
  for (const selected of selections) codings[selected.role.key] = learnCoding(selected, rows);
  const warnings = noticesOf(selections);
  const leftOut = total - rows.length;
  if (leftOut > 0) {
    warnings.push(
      `${formatCount(leftOut)} of ${formatCount(total)} rows ${leftOut === 1 ? 'was' : 'were'} left out for missing values in ${quotedList(incomplete)}.`,
    );
  }
  return { inputs: codeAll(method.roles, selections, codings, rows), codings, total, rows, warnings };
}

/** By name. Only where one side has no names, or no name is shared, by position. */
function matchColumns(role: RoleInfo, coding: RoleCoding, input: LoadedInput, warnings: string[]): Selected {
  const { dataset } = input;
  const fitted = coding.columns.map(({ name }) => name);
  const offered = input.columns ? select({ ...role, max: undefined }, input).columns : dataset.columns;
  const offeredNames = new Set(offered.map(({ name }) => name));
  const nameless = coding.unnamed || dataset.settings.header === false;
  const byPosition =
    offered.length === fitted.length && (nameless || !fitted.some((name) => offeredNames.has(name)));
  if (byPosition && !nameless)
    warnings.push(
      `The new ${describeRole(role)} in ${dataset.name} have other names than the fitted ones, and were matched by position.`,
    );

  const absent = fitted.filter((name) => !offeredNames.has(name));
  const wrongArray = coding.arrayShape !== null && String(coding.arrayShape) !== String(dataset.shape);
  if (wrongArray || (!byPosition && nameless && (absent.length > 0 || !coding.unnamed))) {
    const shape = (coding.arrayShape ?? [fitted.length]).join(' × ');
    throw new InputError(
      `A row of ${dataset.name} has ${dataset.shape.join(' × ')} values, but the fit's ${describeRole(role)} have ${shape}. Give data of the same shape.`,
    );
  }
  if (!byPosition && absent.length > 0) {
    throw new InputError(
      `The new ${describeRole(role)} in ${dataset.name} lack ${quotedList(absent)}, which the fit uses. Add ${absent.length === 1 ? 'that column' : 'those columns'}.`,
    );
  }
  return select(role, { dataset, columns: byPosition ? offered.map(({ name }) => name) : fitted });
}

/** New rows, coded as the fitted ones were. */
export function designForPrediction(method: MethodInfo, codings: Codings, given: Given): Design {
  checkRoleNames(method, given);
  const roles = method.roles.filter(
    ({ key, outcome, optionalInNewData }) => !outcome && (given[key] || !optionalInNewData),
  );
  const warnings: string[] = [];
  const selections = roles.flatMap((role) => {
    const input = given[role.key];
    if (codings[role.key].columns.length === 0) return [];
    if (!input)
      throw new InputError(
        `To predict, ${method.id} also needs new ${describeRole(role)}. Add "${role.key}" under "predict".`,
      );
    return [matchColumns(role, codings[role.key], input, warnings)];
  });
  const complete = completeRows(selections);
  requireSomeRows(complete);
  const { total, rows, incomplete } = complete;
  warnings.push(...noticesOf(selections));
  if (rows.length < total)
    warnings.push(
      `No prediction is given for ${counted(total - rows.length, 'new row')} with missing values in ${quotedList(incomplete)}.`,
    );
  return { inputs: codeAll(roles, selections, codings, rows), codings, total, rows, warnings };
}
