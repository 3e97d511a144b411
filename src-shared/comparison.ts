// A comparison is kept and run as an analysis whose options list the methods, so it is stored and reported like any other.
import * as z from 'zod';
import type { MethodInfo, RoleInfo } from './catalogue.ts';

const contestantSchema = z.strictObject({
  method: z.string(),
  options: z.record(z.string(), z.unknown()).default({}),
  /** In the tables; by default the method's title. */
  name: z.string().optional(),
});

export const contestantsSchema = z.array(contestantSchema);
export type Contestant = z.infer<typeof contestantSchema>;

export const COMPARISON_ID = 'comparison';

export const SPLIT_ROLE: RoleInfo = {
  key: 'splitBy',
  label: 'Split by',
  help: 'The groups of grouped folds, the strata of stratified ones, or the time of ordered ones. No method sees it.',
  text: 'labels',
  min: 0,
  max: 1,
  anyText: true,
};

export function contestantsOf({ options }: { options: Readonly<Record<string, unknown>> }): Contestant[] {
  return contestantsSchema.safeParse(options.methods).data ?? [];
}

/** The comparison's own roles and, before the one that splits, any other that a contestant has. */
export function comparisonRoles(comparison: MethodInfo, contestants: readonly MethodInfo[]): RoleInfo[] {
  const roles = new Map(comparison.roles.map((role) => [role.key, role]));
  roles.delete(SPLIT_ROLE.key);
  for (const role of contestants.flatMap(({ roles }) => roles)) {
    if (!role.validation && !roles.has(role.key)) roles.set(role.key, { ...role, min: 0 });
  }
  return [...roles.values(), SPLIT_ROLE];
}
