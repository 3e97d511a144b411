// Which columns play which role, and which rows are complete in all of them.
import type { MethodInfo, RoleInfo } from '../../../src-shared/catalogue.ts';
import type { Column, Dataset } from '../../../src-shared/dataset.ts';
import { InputError, unknownName } from '../../../src-shared/errors.ts';
import type { Step } from '../../../src-shared/preparation.ts';
import { counted, formatCount } from '../../../src-shared/wording.ts';
import { highestBy, range } from '../../linalg/vector.ts';
import { columnsNamed } from '../column-lookup.ts';
import { stepsBehind } from '../prepare/lineage.ts';
import { requireSameOrder } from './alignment.ts';
import { type Factor, resolveTerms } from './terms.ts';

export interface LoadedInput {
  readonly dataset: Dataset;
  readonly columns?: readonly string[];
  readonly terms?: readonly (readonly string[])[];
  readonly key?: string;
}

/** An input whose recipe has been run for one analysis. What a step that learns has changed is provisional. */
export interface SettledInput extends LoadedInput {
  /** With their columns named one by one, and nothing learnt. */
  readonly steps?: readonly Step[];
  readonly faults?: ReadonlyMap<number, string>;
}

export interface Selected extends Pick<SettledInput, 'steps'> {
  readonly role: RoleInfo;
  readonly dataset: Dataset;
  /** The first `own` are the role's own, and the rest stand only in its terms. */
  readonly columns: readonly Column[];
  readonly own: number;
  readonly terms: readonly (readonly Factor[])[];
  /** Where the recipe fills gaps: the columns of the source from which these are made. */
  readonly unfilled?: readonly Column[];
  /** Of one observation, when it is a matrix or a tensor. */
  readonly arrayShape?: readonly number[];
  /** The rows that pass the dataset's filters; all when absent. */
  readonly kept?: readonly number[];
}

export function describeRole({ key, label }: RoleInfo): string {
  return `${label.toLowerCase()} (${key})`;
}

export function checkRoleNames({ id, roles }: MethodInfo, given: object): void {
  const keys = roles.map(({ key }) => key);
  const unknown = Object.keys(given).find((key) => !keys.includes(key));
  if (unknown !== undefined) throw unknownName(`${id} has no role "${unknown}"`, unknown, keys);
}

export function allColumns({ columns }: Dataset): Column[] {
  return columns.filter(({ kind }) => kind !== 'row names');
}

export function isPredictor({ outcome, text }: RoleInfo): boolean {
  return !outcome && text !== 'labels';
}

/** What `Selected.unfilled` holds, for the columns `names` that `steps` make of `source`. */
export function unfilledColumns(
  source: Dataset,
  steps: readonly Step[],
  names: readonly string[],
): Column[] | undefined {
  const others = steps.filter(({ step }) => step !== 'impute');
  if (others.length === steps.length) return undefined;
  const { sources } = stepsBehind(others, names);
  return source.columns.filter(({ name }) => sources.has(name));
}

/** Checks that the columns suit the role. */
export function select(role: RoleInfo, input: SettledInput): Selected {
  const { dataset, columns: wanted, steps = [] } = input;
  const own = wanted ? columnsNamed(dataset, wanted) : allColumns(dataset);
  const { columns, terms } = input.terms?.length
    ? resolveTerms(role, dataset, own, input.terms)
    : { columns: own, terms: [] };
  const arrayShape = !wanted && dataset.shape.length > 1 ? dataset.shape : undefined;
  if (arrayShape && !role.array) {
    throw new InputError(
      `Each observation in ${dataset.name} is an array of ${arrayShape.join(' × ')}, but the ${describeRole(role)} must be a table. Name the columns to use, or reshape the array.`,
    );
  }
  if (own.length + terms.length < role.min) {
    throw new InputError(`Choose at least ${counted(role.min, 'column')} as the ${describeRole(role)}.`);
  }
  if (role.max !== undefined && own.length + terms.length > role.max) {
    throw new InputError(
      `Choose at most ${counted(role.max, 'column')} as the ${describeRole(role)}, not ${own.length + terms.length}.`,
    );
  }
  const unusual = columns.filter(
    (one) => one.levels || one.kind || one.problem || one.missing >= dataset.rows,
  );
  for (const { name, levels, codes, kind, problem, missing } of unusual) {
    const subject = `"${name}" in ${dataset.name}`;
    if (problem) throw new InputError(`${subject} ${problem}`);
    if (missing === dataset.rows) {
      throw new InputError(`${subject} has no values. Remove it from the ${describeRole(role)}.`);
    }
    if (kind && !role.anyText) {
      throw new InputError(
        `${subject} holds ${kind === 'date' ? 'dates' : 'identifiers'}, such as "${levels?.[0]}". Remove it from the ${describeRole(role)}, or set its type to ${kind === 'date' ? '' : 'numeric or '}categorical.`,
      );
    }
    if (levels && role.text === 'refuse') {
      throw new InputError(
        `${subject} holds text, such as "${levels[0]}", but the ${describeRole(role)} must be numbers. Choose another column${codes || levels.every((level) => /^(true|false)$/i.test(level)) ? ', or set its type to numeric to use its codes ("type": "numeric" under "variables" in a spec)' : ''}.`,
      );
    }
  }
  const { untransformed = dataset, kept } = dataset.prepared ?? {};
  const unfilled = unfilledColumns(
    untransformed,
    steps,
    steps.length > 0 ? columns.map(({ name }) => name) : [],
  );
  return { role, dataset, columns, own: own.length, terms, arrayShape, kept, steps, unfilled };
}

/** Without the widest array, whose many cells are distinct, unless another role has one of them. */
function suspectsOfRepeats(selections: readonly Selected[]): readonly Selected[] {
  const widest = highestBy(selections, ({ own }) => own);
  if (!widest?.arrayShape) return selections;
  const others = selections.filter((selected) => selected !== widest);
  const taken = new Set(others.flatMap(({ columns }) => columns));
  return widest.columns.some(taken.has, taken) ? selections : others;
}

export function requireDistinctColumns(selections: readonly Selected[]): void {
  const roleOf = new Map<Column, RoleInfo>();
  for (const { role, columns, own } of suspectsOfRepeats(selections)) {
    for (const column of columns.slice(0, own)) {
      const earlier = roleOf.get(column);
      if (earlier === role) {
        throw new InputError(`"${column.name}" is listed twice in the ${describeRole(role)}. List it once.`);
      }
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
  /** How many of them a filter leaves out. */
  readonly filtered: number;
  /** How many found no match by their key. */
  readonly unmatched: number;
  readonly rows: number[];
  /** The columns to blame for the rest. */
  readonly incomplete: string[];
}

/** `excluded` rows count neither as filtered nor as incomplete. A row must also have a value in each of `required`. */
export function completeRows(
  selections: readonly Selected[],
  { excluded, required = [] }: { excluded?: ReadonlySet<number>; required?: readonly Column[] } = {},
): CompleteRows {
  const [first] = selections;
  const total = first.dataset.rows;
  const other = selections.find(({ dataset }) => dataset.rows !== total);
  if (other) {
    const size = ({ role, dataset }: Selected): string =>
      `${dataset.name} has ${formatCount(dataset.rows)} rows for the ${describeRole(role)}`;
    throw new InputError(
      `${size(first)}, but ${size(other)}. Every role needs the same rows, in the same order, unless they are matched by an identifier ("key" in a spec).`,
    );
  }
  requireSameOrder([...new Set(selections.map(({ dataset }) => dataset))]);
  const filters = selections.flatMap(({ kept }) => (kept ? new Set(kept) : []));
  const wanted = excluded?.size ? range(0, total).filter((i) => !excluded.has(i)) : range(0, total);
  const unmatched = new Set(first.dataset.joined?.unmatched);
  const included = unmatched.size > 0 ? wanted.filter((i) => !unmatched.has(i)) : wanted;
  const passed = filters.reduce((rows, kept) => rows.filter((i) => kept.has(i)), included);
  const gappy = [...selections.map(({ columns }) => columns), required].flatMap((columns) =>
    columns.filter(({ missing, values }) => missing > 0 && passed.some((i) => Number.isNaN(values[i]))),
  );
  const complete = gappy.reduce((rows, { values }) => rows.filter((i) => !Number.isNaN(values[i])), passed);
  // Imputation does not invent a row that has no predictor at all.
  const measured = selections.some(({ unfilled }) => unfilled)
    ? selections.flatMap(({ role, columns, unfilled }) => (isPredictor(role) ? (unfilled ?? columns) : []))
    : [];
  const rows =
    measured.length > 0
      ? complete.filter((i) => measured.some(({ values }) => !Number.isNaN(values[i])))
      : complete;
  const blamed = [...gappy, ...(rows.length < complete.length ? measured : [])];
  return {
    total,
    unmatched: wanted.length - included.length,
    filtered: included.length - passed.length,
    rows,
    incomplete: [...new Set(blamed.map(({ name }) => name))],
  };
}
