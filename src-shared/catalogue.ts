// What the host and the renderer know of a method. It is derived from the method's definition at build time.
import { InputError, unknownName } from './errors.ts';
import type { MemoryCost } from './memory-cost.ts';

export interface Choice {
  readonly value: string;
  readonly label: string;
}

export interface NumberControl {
  readonly kind: 'number';
  readonly integer: boolean;
  readonly min?: number;
  readonly max?: number;
  /** The bounds themselves are not allowed. */
  readonly exclusive?: boolean;
  /** Also takes "auto". */
  readonly auto: boolean;
}

/** A list, or any other value that is typed as text and checked by the method's own schema. */
export interface TextControl {
  readonly kind: 'text';
  readonly items: 'numbers' | 'names';
  /** Completes "It takes …". */
  readonly takes: string;
}

export type Control =
  | NumberControl
  | TextControl
  | { readonly kind: 'choice'; readonly choices: readonly Choice[] }
  | { readonly kind: 'switch' }
  | { readonly kind: 'hypothesis' };

export interface OptionInfo {
  readonly key: string;
  /** The name that this idea has in every method, where `key` is another. Either may be given. */
  readonly alias?: string;
  readonly label: string;
  /** The paper's symbol, shown beside the label. */
  readonly symbol?: string;
  readonly help: string;
  readonly default: unknown;
  readonly control: Control;
  readonly advanced?: boolean;
  /** The form shows the option only while each named option has one of the listed values. */
  readonly shownWhen?: Readonly<Record<string, readonly unknown[]>>;
}

export interface Role {
  readonly label: string;
  readonly help: string;
  /** What becomes of a text column: refused, turned into 0/1 indicators, or kept as class labels. */
  readonly text: 'refuse' | 'indicators' | 'labels';
  /** Identifiers and dates are taken too. */
  readonly anyText?: boolean;
  /** Bounds on the number of columns; a role with `min: 0` is optional. */
  readonly min: number;
  readonly max?: number;
  /** An observation may be a matrix or a tensor, not only a row of variables. */
  readonly array?: boolean;
  /** The role is what is predicted, so new data need not have it. */
  readonly outcome?: boolean;
  /** The role belongs to an optional validation sample, which has rows of its own. New data never has it. */
  readonly validation?: boolean;
  /** Predictions do not depend on the role, so new data may leave it out, and `predict` is then not given it. */
  readonly optionalInNewData?: boolean;
}

export interface RoleInfo extends Role {
  readonly key: string;
}

/** What a method asks of the data beyond its roles, so that the picker can say when it does not apply. */
export interface Needs {
  /** With its default options, the rows must outnumber the variables of these roles together. */
  readonly moreRowsThan?: readonly string[];
  /** The roles that may have very many variables: the method needs no matrix of variables × variables for them, or refuses by itself. */
  readonly wide?: readonly string[];
  /** The role whose observations are meant to be matrices or tensors. */
  readonly array?: string;
  /** The role whose variables must all take the same two values. */
  readonly binary?: string;
  /** The response must be class labels. */
  readonly classes?: boolean;
  readonly mostClasses?: number;
}

export type ResultType = 'number' | 'string' | 'boolean' | 'number or string' | 'record';

/** One key of a result's `values`. */
export interface ResultInfo {
  readonly key: string;
  /** `type` and `axes` in words. */
  readonly shape: string;
  readonly meaning: string;
  readonly type: ResultType;
  /** The levels of nesting, the outermost first. "a?" may be absent, and "...a" stands for any number of them. */
  readonly axes: readonly string[];
  /** The keys of a record; "*" stands for names from the data. */
  readonly fields?: readonly ResultInfo[];
  /** When the key is given, if not always. It is otherwise absent or null. */
  readonly when?: string;
}

/** A change in a method's results, so that `verify` can tell it from damage. */
export interface Correction {
  /** The first version that gives the corrected result. */
  readonly since: string;
  /** A sentence that says what was wrong, or what changed. */
  readonly what: string;
  /** Where a default changed: the options that select the former rule, and so reproduce the earlier result. */
  readonly former?: Readonly<Record<string, unknown>>;
  /** Where a formula changed: the paths that may differ, such as "values.se" or "predictions". */
  readonly keys?: readonly string[];
}

export interface MethodInfo {
  readonly id: string;
  readonly title: string;
  /** The heading under which the method is listed. */
  readonly group: string;
  /** The user's question that the method answers. */
  readonly question: string;
  /** Other names and uses under which people look for the method. */
  readonly keywords?: readonly string[];
  readonly citation: readonly string[];
  readonly roles: readonly RoleInfo[];
  readonly options: readonly OptionInfo[];
  readonly results: readonly ResultInfo[];
  readonly corrections?: readonly Correction[];
  readonly needs?: Needs;
  readonly memory?: MemoryCost;
  readonly predicts: boolean;
  /** A stored fit can be trained further on new rows. */
  readonly resumes?: boolean;
}

/** The roles that new rows must fill, given those that the fit had. */
export function rolesToPredictFrom({ roles }: MethodInfo, fitted: object): RoleInfo[] {
  return roles.filter(
    (role) => role.key in fitted && !role.outcome && !role.validation && !role.optionalInNewData,
  );
}

/** The options under their keys, whichever of their two names they were given by. */
export function withoutAliases(
  infos: readonly Pick<OptionInfo, 'key' | 'alias'>[],
  given: Readonly<Record<string, unknown>>,
): Record<string, unknown> {
  const entries = Object.entries(given).map(([name, value]): [string, unknown] => {
    const key = infos.find(({ alias }) => alias === name)?.key ?? name;
    if (key !== name && key in given && given[key] !== value) {
      throw new InputError(
        `"${name}" and "${key}" are two names of one option, but differ. Give one of them.`,
      );
    }
    return [key, value];
  });
  return Object.fromEntries(entries);
}

export function findById<T extends { readonly id: string }>(
  methods: readonly T[],
  id: string,
  kind = 'method',
): T {
  const method = methods.find((candidate) => candidate.id === id);
  if (method) return method;
  const ids = methods.map((known) => known.id);
  throw unknownName(`There is no ${kind} "${id}"`, id, ids);
}

function describeRange({ integer, min, max, exclusive }: NumberControl): string {
  const noun = integer ? 'a whole number' : 'a number';
  if (min !== undefined && max !== undefined) {
    return exclusive ? `${noun} above ${min} and below ${max}` : `${noun} from ${min} to ${max}`;
  }
  if (min !== undefined) return exclusive ? `${noun} above ${min}` : `${noun} of at least ${min}`;
  return max === undefined ? noun : `${noun} ${exclusive ? 'below' : 'of at most'} ${max}`;
}

/** The values that a control takes, as a phrase for help texts and error messages. */
export function describeControl(control: Control): string {
  switch (control.kind) {
    case 'number':
      return describeRange(control) + (control.auto ? ', or "auto"' : '');
    case 'choice':
      return `one of ${control.choices.map(({ value }) => `"${value}"`).join(', ')}`;
    case 'text':
      return control.takes;
    case 'switch':
      return 'true or false';
    case 'hypothesis':
      return 'an object with any of the matrices L, R and A, each a list of equally long rows';
  }
}
