import { COMPARISON_ID } from '../../src-shared/comparison.ts';
import type { SpecOn } from '../../src-shared/spec.ts';
import { selectSample } from '../data/design/inputs.ts';
import { checkRoleNames, type LoadedInput } from '../data/design/selection.ts';
import { loadMethod } from '../methods/families.ts';

/** Refuses bad columns and rows as a fit would, without the fit. `spec` has valid options. */
export async function checkColumns(spec: SpecOn<LoadedInput>): Promise<void> {
  if (spec.method === COMPARISON_ID) {
    const { parseComparison } = await import('./comparison/definition.ts');
    const { commonSample } = await import('./comparison/sample.ts');
    const { methods } = parseComparison(spec.options);
    commonSample(await Promise.all(methods.map(async ({ method }) => (await loadMethod(method)).info)), spec);
    return;
  }
  const { info } = await loadMethod(spec.method);
  checkRoleNames(info, spec.inputs);
  const own = { ...info, roles: info.roles.filter(({ validation }) => !validation) };
  selectSample(own, spec.inputs, { rows: spec.rows, seed: spec.seed, classes: info.needs?.classes });
}
