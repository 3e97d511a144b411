// Whether a method can take the chosen variables, judged from its definition alone.
import type { MethodInfo, RoleInfo } from './catalogue.ts';
import { counted, formatCount } from './wording.ts';

/** What was chosen for one role. */
export interface RoleProfile {
  readonly rows: number;
  readonly columns: number;
  /** With text columns as indicators. */
  readonly variables: number;
  readonly isArray: boolean;
  /** The largest number of levels in a text column; 0 when all hold numbers. */
  readonly levels: number;
  /** Text, or numbers with few distinct values. */
  readonly couldBeClasses: boolean;
}

export type DataProfile = Readonly<Record<string, RoleProfile | undefined>>;

function roleObjection(
  { key, label, text, min, max, array }: RoleInfo,
  chosen: RoleProfile,
  { needs }: MethodInfo,
): string | undefined {
  const name = label.toLowerCase();
  if (chosen.isArray && !array) return `Takes a table as the ${name}, not arrays.`;
  if (!chosen.isArray && needs?.array === key) return `Is made for matrices or tensors as the ${name}.`;
  if (chosen.levels > 0 && text === 'refuse') return `Needs numbers as the ${name}, not text.`;
  if (chosen.columns < min) return `Needs at least ${counted(min, 'column')} as the ${name}.`;
  if (chosen.columns > (max ?? Infinity)) {
    return `Takes at most ${counted(max ?? 0, 'column')} as the ${name}.`;
  }
  if (needs?.binary === key && !chosen.couldBeClasses) return `Needs binary ${name}.`;
  if (key !== 'y') return undefined;
  if (needs?.classes && !chosen.couldBeClasses) return 'Needs class labels as the response.';
  if (chosen.levels > (needs?.mostClasses ?? Infinity)) {
    return `Takes at most ${needs?.mostClasses} classes, not ${chosen.levels}.`;
  }
  return undefined;
}

/** Why the method does not apply; undefined when nothing is known against it. */
export function objectionTo(method: MethodInfo, data: DataProfile): string | undefined {
  for (const role of method.roles) {
    const chosen = data[role.key];
    const objection = chosen && roleObjection(role, chosen, method);
    if (objection) return objection;
  }
  const counting = (method.needs?.moreRowsThan ?? []).flatMap((key) => data[key] ?? []);
  const variables = counting.reduce((total, chosen) => total + chosen.variables, 0);
  if (counting.length > 0 && counting[0].rows <= variables) {
    return `Needs more rows than variables, not ${formatCount(counting[0].rows)} for ${formatCount(variables)}.`;
  }
  return undefined;
}
