// What must be done to new rows so that they mean what the fitted ones did.
import type { Column, Dataset } from '../../../src-shared/dataset.ts';
import { type Step, type VariableSettings, variableSettings } from '../../../src-shared/preparation.ts';
import { numberColumns } from '../column-lookup.ts';
import { applyRecipe } from './recipe.ts';
import { withVariables } from './variables.ts';

/** Plain data, kept with a fitted model. */
export interface Replay {
  /** Columns that the role does not use, but that share a spectrum with one that it does. */
  readonly helpers: readonly string[];
  readonly variables: Readonly<Record<string, VariableSettings>>;
  /** Every transform names its columns one by one. */
  readonly recipe: readonly Step[];
}

/** The part of a dataset's preparation that bears on these columns; undefined when none does. */
export function replayFor(dataset: Dataset, used: readonly Column[]): Replay | undefined {
  const { untransformed = dataset, preparation = {} } = dataset.prepared ?? {};
  // An array has thousands of columns, and seldom anything to replay.
  if (!dataset.prepared && !dataset.settings.missing && !dataset.settings.variables) return undefined;
  const needed = new Set(used.map(({ name }) => name));
  const recipe: Step[] = [];
  const filtered = new Set<string>();
  for (const step of (preparation.recipe ?? []).toReversed()) {
    if (step.step === 'filter') {
      recipe.unshift(step);
      filtered.add(step.column);
    } else if (step.step !== 'standardize') {
      const all = numberColumns(untransformed, step.columns, 'be transformed').map(({ name }) => name);
      const wanted = all.filter((name) => needed.has(name) || filtered.has(name));
      const isSpectral = step.step !== 'log' && step.step !== 'sqrt';
      if (wanted.length > 0) recipe.unshift({ ...step, columns: isSpectral ? all : wanted });
      if (isSpectral && all.some((name) => needed.has(name))) for (const name of all) needed.add(name);
    }
  }

  const codesOf = (name: string): string[] => [
    ...(dataset.settings.missing ?? []),
    ...[dataset.settings, preparation].flatMap(
      (given) => variableSettings(given, preparation.long?.value ?? name).missing ?? [],
    ),
  ];
  const variables = [...needed, ...filtered].flatMap((name): [string, VariableSettings][] => {
    const missing = codesOf(name);
    const numeric =
      (variableSettings(preparation, name).type ?? variableSettings(dataset.settings, name).type) ===
      'numeric';
    return missing.length > 0 || numeric ? [[name, { missing, type: numeric ? 'numeric' : undefined }]] : [];
  });
  if (recipe.length + variables.length === 0) return undefined;
  return { helpers: [...needed].slice(used.length), variables: Object.fromEntries(variables), recipe };
}

/** Filters apply to new rows too, where these have the filter's column. */
export function replay(
  fresh: Dataset,
  { variables, recipe }: Replay,
  kept?: readonly number[],
): ReturnType<typeof applyRecipe> {
  const present = new Set(fresh.columns.map(({ name }) => name));
  const typed = withVariables(fresh, {
    variables: Object.fromEntries(Object.entries(variables).filter(([name]) => present.has(name))),
  });
  const steps = recipe.flatMap((step): Step | [] => {
    if (step.step === 'filter') return present.has(step.column) ? step : [];
    const all = step.columns ?? [];
    const columns = all.filter((name) => present.has(name));
    if (step.step === 'log' || step.step === 'sqrt') return columns.length > 0 ? { ...step, columns } : [];
    if (columns.length === all.length) return step;
    // Only a filter wanted this spectrum, and without the whole of it that filter cannot be applied.
    for (const name of columns) present.delete(name);
    return [];
  });
  return applyRecipe(typed, steps, { lenient: true, kept });
}
