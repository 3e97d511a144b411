// The syntax of flag values.
import { InputError } from '../../../src-shared/errors.ts';

export interface ReadingFlags {
  readonly sheet?: string;
  readonly object?: string;
  readonly read?: string[];
}

const LIST_SETTINGS = ['missing', 'categorical'];

export function splitPair(flag: string, text: string): [string, string] {
  const at = text.indexOf('=');
  if (at < 1) throw new InputError(`${flag} needs a name and a value joined by "=", but got "${text}".`);
  return [text.slice(0, at).trim(), text.slice(at + 1).trim()];
}

/** JSON where it parses, so that 2 is a number and true a switch; else the text itself. */
export function flagValue(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** A JSON list, or one item. A bare comma is refused, since "-99,999" would pass for a single code. */
function listItems(key: string, text: string): string[] {
  const value = flagValue(text);
  if (value === text && text.includes(',')) {
    throw new InputError(
      `--read ${key}=${text} has a comma. Repeat --read for each item, or write a JSON list such as '${key}=["a", "b"]'.`,
    );
  }
  return [value].flat().map(String);
}

/** Import settings, still unchecked. The items of a list add up over repeated flags. */
export function readingSettings({ sheet, object, read = [] }: ReadingFlags): Record<string, unknown> {
  const settings = new Map<string, unknown>(Object.entries({ sheet, object }).filter(([, name]) => name));
  for (const [key, text] of read.map((pair) => splitPair('--read', pair))) {
    if (LIST_SETTINGS.includes(key)) {
      settings.set(key, [settings.get(key) ?? [], listItems(key, text)].flat());
    } else if (key === 'delimiter') settings.set(key, text.replace('\\t', '\t') || ' ');
    else if (key === 'key') settings.set(key, text);
    else settings.set(key, flagValue(text));
  }
  return Object.fromEntries(settings);
}

/** From `--key column` and `--key role=column`, the key of each of the `roles`. */
export function keysByRole(
  given: readonly string[] = [],
  roles: readonly string[],
): (role: string) => string | undefined {
  const keys = new Map(given.map((text) => (text.includes('=') ? splitPair('--key', text) : ['', text])));
  const stray = [...keys.keys()].find((role) => role !== '' && !roles.includes(role));
  if (stray) {
    throw new InputError(`--key names the role "${stray}", which has no data. Give it columns or a file.`);
  }
  return (role) => keys.get(role) ?? keys.get('');
}
