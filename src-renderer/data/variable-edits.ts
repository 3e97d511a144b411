import { type Preparation, type VariableSettings, variableSettings } from '../../src-shared/preparation.ts';

export const TYPE_NAMES = {
  numeric: 'Numeric',
  categorical: 'Categorical',
  identifier: 'Identifier',
  date: 'Date',
};

/** A column for which nothing is left to say is dropped from the list. */
export function withVariable<Settings extends Preparation>(
  settings: Settings,
  name: string,
  changes: VariableSettings,
): Settings {
  const changed = { ...variableSettings(settings, name), ...changes };
  const entries = Object.entries({ ...settings.variables, [name]: changed }).filter(([, variable]) =>
    Object.values(variable).some((value) => value !== undefined),
  );
  return { ...settings, variables: entries.length > 0 ? Object.fromEntries(entries) : undefined };
}
