// From the datasets of a spec to the inputs of a fit.
import type { MethodInfo } from '../../../src-shared/catalogue.ts';
import { cellText, type Column } from '../../../src-shared/dataset.ts';
import { InputError } from '../../../src-shared/errors.ts';
import type { Inputs } from '../../definition/variables.ts';
import type { Matrix } from '../../linalg/matrix.ts';
import { availableMemory } from './available-memory.ts';
import { learnCoding, NO_COLUMNS, type RoleCoding } from './coding.ts';
import { type Facts, factsOf } from './facts.ts';
import { codeAll, type Codings, learnDesign, type LearntDesign } from './learning.ts';
import { matchColumns } from './matching.ts';
import { type MemoryBudget, requireMemory } from './memory.ts';
import { columnsOfRows, type SettledRows, settleRows, type Study } from './rows.ts';
import {
  checkRoleNames,
  describeRole,
  requireDistinctColumns,
  select,
  type Selected,
  type SettledInput,
} from './selection.ts';
import { type Given, settleInputs } from './settle.ts';

export type { Codings } from './learning.ts';
export { designForPrediction } from './new-rows.ts';

export interface Design {
  readonly inputs: Inputs;
  readonly codings: Codings;
  /** The rows of the source, and those of them that the inputs hold. */
  readonly total: number;
  readonly rows: number[];
  readonly warnings: string[];
}

export interface FitDesign extends Design, Facts, Pick<LearntDesign, 'learnt' | 'filled'> {
  readonly settled: SettledRows;
  /** The columns of y after the recipe, in the file's units. */
  readonly responses: readonly Column[];
  readonly test?: Design;
  /** Where predictors were chosen by the responses: all that there were to choose from, and those responses. */
  readonly unscreened?: { readonly x: Matrix; readonly y: Matrix };
}

/** The columns of each role that is given, checked against it. */
export function selectRoles(
  method: MethodInfo,
  inputs: Readonly<Record<string, SettledInput | undefined>>,
): Selected[] {
  const selections = method.roles.flatMap((role) => {
    const input = inputs[role.key];
    if (!input && role.min > 0) {
      throw new InputError(`${method.id} needs its ${describeRole(role)}. Choose columns for them.`);
    }
    return input && (role.min > 0 || input.columns?.length !== 0 || input.terms?.length)
      ? [select(role, input)]
      : [];
  });
  requireDistinctColumns(selections);
  return selections;
}

/** The inputs with their recipes run, the columns of each role, and what becomes of each row. */
export function selectSample(method: MethodInfo, given: Given, study: Study) {
  const inputs = settleInputs(method.roles, given, columnsOfRows(study.rows));
  const { selections, ...settled } = settleRows(inputs, study, () => selectRoles(method, inputs));
  return { inputs, selections, settled };
}

/** The test rows, as new rows are: a level or a class that only they hold is refused. */
export function testDesign(
  { roles }: Pick<MethodInfo, 'roles'>,
  { selections, codings }: Pick<LearntDesign, 'selections' | 'codings'>,
  rows: readonly number[],
): Design {
  const coded = codeAll(roles, selections, codings, rows);
  const inputs = Object.fromEntries(
    roles.filter(({ outcome, validation }) => !outcome && !validation).map(({ key }) => [key, coded[key]]),
  );
  return { inputs, codings, total: selections[0].dataset.rows, rows: [...rows], warnings: [] };
}

/** The fitted role that has the same columns as one of a validation sample, if a recipe or a term changed them. */
function preparedCounterpart({ role, columns, own }: Selected, fitted: Codings): RoleCoding | undefined {
  const namesOf = (list: readonly { name: string; omitted?: string }[]): string =>
    JSON.stringify(list.filter(({ omitted }) => omitted !== 'in terms').map(({ name }) => name));
  const alike = Object.keys(fitted).filter(
    (key) => namesOf(fitted[key].columns) === namesOf(columns.slice(0, own)),
  );
  const key = alike.find((candidate) => role.key.toLowerCase().includes(candidate)) ?? alike[0];
  const coding: RoleCoding | undefined = fitted[key];
  return coding?.replay || coding?.terms || coding?.columns.some(({ scaling, omitted }) => scaling || omitted)
    ? coding
    : undefined;
}

/** A validation sample has rows of its own, and is prepared as the `fitted` one was. */
function validationDesign(
  method: MethodInfo,
  given: Given,
  fitted: Codings,
  study: Study,
  budget: MemoryBudget,
) {
  const { roles } = method;
  const codings = Object.fromEntries(roles.map(({ key }) => [key, NO_COLUMNS]));
  if (!roles.some(({ key }) => given[key] && given[key].columns?.length !== 0)) {
    return { inputs: codeAll(roles, [], codings, []), codings, warnings: [] };
  }
  const inputs = settleInputs(roles, given, columnsOfRows(study.rows));
  const counterparts = new Map<string, RoleCoding>();
  const { selections, ...settled } = settleRows(inputs, { seed: study.seed }, () =>
    selectRoles(method, inputs).map((selected) => {
      const { role, dataset, kept } = selected;
      const coding = preparedCounterpart(selected, fitted);
      if (!coding) return selected;
      counterparts.set(role.key, coding);
      return { ...matchColumns(role, coding, { dataset, columns: inputs[role.key].columns }, []), kept };
    }),
  );
  requireMemory(method, selections, settled.rows.length, budget);
  for (const selected of selections) {
    codings[selected.role.key] = counterparts.get(selected.role.key) ?? learnCoding(selected, settled.rows);
  }
  const warnings = factsOf(selections, settled, { seed: study.seed }).warnings.map(
    (warning) => `Validation sample: ${warning}`,
  );
  return { inputs: codeAll(roles, selections, codings, settled.rows), codings, warnings };
}

function withNames(inputs: Inputs, { rows, label, groups }: SettledRows): Inputs {
  if (!label && !groups) return inputs;
  const names = {
    rowLabels: label && rows.map((row) => label.labels[row]),
    groupLabels: groups && rows.map((row) => cellText(groups, groups.values[row]) ?? ''),
  };
  return Object.fromEntries(
    Object.entries(inputs).map(([key, variables]) => [key, { ...variables, ...names }]),
  );
}

/** The inputs of a fit: the fitted rows only, with text predictors as indicators. */
export function designForFit(
  method: MethodInfo,
  given: Given,
  { available = availableMemory(), views = false, rows: spec, seed = 1 }: Partial<Study & MemoryBudget> = {},
): FitDesign {
  checkRoleNames(method, given);
  const [own, validating] = [false, true].map((wanted) => ({
    ...method,
    roles: method.roles.filter(({ validation = false }) => validation === wanted),
  }));
  const study = { rows: spec, seed, classes: method.needs?.classes };
  const { selections, settled } = selectSample(own, given, study);
  const { total, rows, testRows } = settled;
  requireMemory(own, selections, rows.length, { available, views });
  const learnt = learnDesign(own, selections, rows, testRows);
  const facts = factsOf(selections, settled, study, learnt.filled);
  const validation = validationDesign(validating, given, learnt.codings, study, { available, views: false });
  return {
    ...facts,
    warnings: [...facts.warnings, ...validation.warnings],
    inputs: { ...withNames(learnt.inputs, settled), ...validation.inputs },
    codings: { ...learnt.codings, ...validation.codings },
    total,
    rows,
    settled,
    learnt: learnt.learnt,
    filled: learnt.filled,
    unscreened: learnt.unscreened?.(),
    responses: learnt.selections.find(({ role }) => role.key === 'y')?.columns ?? [],
    test: testRows && testDesign(own, learnt, testRows),
  };
}
