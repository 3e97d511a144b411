// What was run, in words, for the screen and the reports.
import type { MethodInfo } from './catalogue.ts';
import type { Outcome } from './project.ts';
import { formatCount, formatDuration, listed } from './wording.ts';

export type Fact = readonly [label: string, value: string];

function optionText(value: unknown): string {
  if (value === null) return 'none';
  return typeof value === 'string' ? value : JSON.stringify(value);
}

export function dataFacts({ result: { data } }: Outcome, method: MethodInfo): Fact[] {
  const roles = method.roles.flatMap(({ key, label }): Fact[] => {
    const names = data.variables[key] ?? [];
    return names.length === 0
      ? []
      : [[names.length > 1 ? `${label} (${formatCount(names.length)})` : label, listed(names, 16)]];
  });
  const leftOut =
    data.rowsLeftOut > 0 ? `; ${formatCount(data.rowsLeftOut)} left out for missing values` : '';
  return [['Rows', `${formatCount(data.rowsUsed)}${leftOut}`], ...roles];
}

/** Everything needed to repeat the run: the options under their keys in a spec, the seed and the versions. */
export function runFacts({ result, versions, finished }: Outcome): Fact[] {
  const options = Object.entries(result.options).map(([key, value]) => `${key} = ${optionText(value)}`);
  return [
    ['Options', options.join(', ') || 'none'],
    ['Seed', String(result.seed)],
    ['Software', `Subspace ${versions.subspace} on Node ${versions.node}`],
    ['Fitted', `${finished.slice(0, 16).replace('T', ' ')} UTC, in ${formatDuration(result.seconds)}`],
  ];
}
