// What was run, in words, for the screen and the reports.
import type { MethodInfo, OptionInfo } from './catalogue.ts';
import { COMPARISON_ID, contestantsOf } from './comparison.ts';
import type { Outcome } from './project.ts';
import type { KeyFigure } from './views.ts';
import { formatCount, formatDuration, listed } from './wording.ts';

export type Fact = readonly [label: string, value: string];

function optionText(value: unknown): string {
  if (value === null) return 'none';
  return typeof value === 'string' ? value : JSON.stringify(value);
}

function valueInWords(value: unknown): string {
  if (Array.isArray(value) && !value.some(Array.isArray)) return value.map(valueInWords).join(', ');
  if (typeof value === 'number') {
    return String(Number.isInteger(value) ? value : Number(value.toPrecision(7)));
  }
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (value === null) return 'not set';
  return value === 'auto' ? 'Automatic' : optionText(value);
}

function optionInWords({ label, control }: OptionInfo, value: unknown): string {
  const choice = control.kind === 'choice' ? control.choices.find((one) => one.value === value) : undefined;
  return `${label}: ${choice?.label ?? valueInWords(value)}`;
}

/** Without those that are not set, or that belong to a choice that was not made. `given` are those of the spec. */
function optionsInUse(
  options: Readonly<Record<string, unknown>>,
  infos: readonly OptionInfo[],
  given: Readonly<Record<string, unknown>>,
): Record<string, unknown> {
  // What was left automatic reads back as it was resolved, so only the spec can tell of that.
  const choices = infos.filter(
    ({ key, control, default: usual }) => control.kind === 'choice' && usual !== 'auto' && key in options,
  );
  const known = Object.entries({
    ...Object.fromEntries(choices.map(({ key }) => [key, options[key]])),
    ...given,
  });
  // An option of "auto" and of one named choice is unused when automatic came to another.
  const isOfOtherChoice = ([key, values]: [string, readonly unknown[]]): boolean =>
    infos.some((info) => info.key === key && info.control.kind === 'choice') &&
    values.some((value) => value !== 'auto') &&
    key in options &&
    !values.includes(options[key]);
  const isUnused = ({ shownWhen = {} }: OptionInfo): boolean =>
    known.some(([key, value]) => shownWhen[key]?.includes(value) === false) ||
    Object.entries(shownWhen).some(isOfOtherChoice);
  const unused = infos.filter(isUnused).flatMap(({ key, alias }) => [key, alias]);
  return Object.fromEntries(
    Object.entries(options).filter(([key, value]) => value !== null && !unused.includes(key)),
  );
}

/** Under their keys in a spec or, with `infos`, as the form names them. */
export function optionList(
  options: Readonly<Record<string, unknown>>,
  infos?: readonly OptionInfo[],
): string {
  const entries = Object.entries(options);
  if (!infos) return entries.map(([key, value]) => `${key} = ${optionText(value)}`).join(', ');
  return entries
    .filter(([name]) => !infos.some(({ key, alias }) => alias === name && key in options))
    .map(([name, value]) => {
      const info = infos.find(({ key, alias }) => key === name || alias === name);
      return info
        ? optionInWords(info, value)
        : `${name[0].toUpperCase()}${name.slice(1)}: ${optionText(value)}`;
    })
    .join('; ');
}

/**
 * A message with its quoted options called as the form calls them. A plain word may as well be a column, so it counts
 * as an option only after a verb that asks for a change.
 */
export function withOptionLabels(message: string, infos: readonly OptionInfo[] = []): string {
  const asked =
    /(\b(?:raise|lower|set|fix|give|use|change|option|switch (?:on|off)|turn (?:on|off)) )?"(\w+)"(?: to "([\w-]+)")?/gi;
  return message.replace(
    asked,
    (whole, verb: string | undefined, name: string, value: string | undefined) => {
      const info = infos.find(({ key, alias }) => key === name || alias === name);
      if (!info || (verb === undefined && name === name.toLowerCase())) return whole;
      const { label, control } = info;
      const choice =
        control.kind === 'choice' ? control.choices.find((one) => one.value === value) : undefined;
      return `${verb ?? ''}“${label}”${value === undefined ? '' : ` to “${choice?.label ?? value}”`}`;
    },
  );
}

/** Ids that are words too count only after "try" or "use". */
const PLAIN_WORDS = ['save', 'date'];

/** A message with the methods that it points to called by their titles. Quoted names are the user's own. */
export function withMethodTitles(message: string, methodOf: (id: string) => MethodInfo | undefined): string {
  const word = /"[^"]*"|(?<=^|\b([A-Za-z-]+)[,:.]? )[a-z][a-z-]*(?![\w(:-]|\.\w)/g;
  return message.replace(word, (id, before: string | undefined) => {
    const title = id === COMPARISON_ID ? undefined : methodOf(id)?.title;
    const leads = PLAIN_WORDS.includes(id) ? /^(try|use)$/i : /^(try|use|see|or|with|of|predict)$/i;
    const isMeant =
      id.includes('-') || (before === undefined ? !PLAIN_WORDS.includes(id) : leads.test(before));
    return title && isMeant ? `“${title}”` : id;
  });
}

/** A warning or an error of `method`, with options and methods called as the window calls them. */
export function inWindowWords(
  message: string,
  method: string,
  methodOf: (id: string) => MethodInfo | undefined,
): string {
  return withOptionLabels(withMethodTitles(message, methodOf), methodOf(method)?.options);
}

export function figureFacts(figures: readonly KeyFigure[]): Fact[] {
  return figures.map(({ label, value, note }) => [label, note ? `${value} (${note})` : value]);
}

export function dataFacts({ result: { data, test } }: Outcome, method: MethodInfo): Fact[] {
  const roles = method.roles.flatMap(({ key, label }): Fact[] => {
    const names = data.variables[key] ?? [];
    return names.length === 0
      ? []
      : [[names.length > 1 ? `${label} (${formatCount(names.length)})` : label, listed(names, 16)]];
  });
  const others: [number | undefined, string][] = [
    [test?.rows, 'in the test set'],
    [data.rowsExcluded, 'excluded'],
    [data.rowsLeftOut, 'left out for missing values'],
  ];
  const counts = others.flatMap(([count, what]) => (count ? `${formatCount(count)} ${what}` : []));
  return [['Rows', [formatCount(data.rowsUsed), ...counts].join('; ')], ...roles];
}

/**
 * Everything needed to repeat the run: the options, the seed and the versions. Methods and options have their names in
 * a spec or, with `methodOf`, those in the window.
 */
export function runFacts(
  { result, versions, finished }: Outcome,
  methodOf?: (id: string) => MethodInfo | undefined,
  given: Readonly<Record<string, unknown>> = {},
): Fact[] {
  const contestants = contestantsOf(result).map(({ method, options }) => {
    const { title = method, options: infos } = methodOf?.(method) ?? {};
    return Object.keys(options).length > 0 ? `${title} (${optionList(options, infos)})` : title;
  });
  const options =
    contestants.length > 0 ? { ...result.options, methods: contestants.join('; ') } : result.options;
  const infos = methodOf?.(result.method)?.options;
  return [
    ['Options', optionList(infos ? optionsInUse(options, infos, given) : options, infos) || 'none'],
    ['Seed', String(result.seed)],
    ['Software', `Subspace ${versions.subspace} on Node ${versions.node}`],
    ['Fitted', `${finished.slice(0, 16).replace('T', ' ')} UTC, in ${formatDuration(result.seconds)}`],
  ];
}

/** The datasets of a fit. One that a project holds is known by the SHA-256 of its content. */
export function sourceFacts(sources: readonly { name: string; id?: string }[]): Fact[] {
  const described = sources.map(({ name, id }) => (id ? `${name} (SHA-256 ${id.slice(0, 12)}…)` : name));
  return [['Data', described.join(', ')]];
}

/** The warnings that call for caution. The rest state facts about the data, and are shown as the dashboard's notes. */
export function cautionsOf({ result, dashboard }: Pick<Outcome, 'result' | 'dashboard'>): string[] {
  return result.warnings.filter((warning) => !dashboard.notes?.includes(warning));
}
