// A worker loads only the family that its job needs, since loading all takes longer than most fits.
import { findById } from '../../src-shared/catalogue.ts';
import type { Method } from '../definition/define-method.ts';
import { loadCompiled } from '../runtime/compilation.ts';

/** In the order in which they are offered. A place in a family's list gives a method its form, help, docs and common tests. */
export const FAMILIES: readonly (() => Promise<{ methods: readonly Method[] }>)[] = [
  () => import('./envelopes/methods.ts'),
  () => import('./components/methods.ts'),
  () => import('./least-squares/methods.ts'),
  () => import('./sparse-envelopes/methods.ts'),
  () => import('./expectile/methods.ts'),
  () => import('./inner-envelope/methods.ts'),
  () => import('./fair-envelope/methods.ts'),
  () => import('./matrix-variate/methods.ts'),
  () => import('./tensor-on-tensor/methods.ts'),
  () => import('./tensor-discriminant/methods.ts'),
  () => import('./kernelized-discriminant/methods.ts'),
  () => import('./classic-sdr/methods.ts'),
  () => import('./multilinear-sdr/methods.ts'),
  () => import('./neural-sdr/methods.ts'),
];

/** The ids in each family, which the build fills in. */
declare const FAMILY_IDS: readonly (readonly string[])[] | undefined;

export async function loadMethods(families = FAMILIES): Promise<Method[]> {
  return (await Promise.all(families.map(loadCompiled))).flatMap(({ methods }) => methods);
}

export async function loadMethod(id: string): Promise<Method> {
  const own = typeof FAMILY_IDS === 'undefined' ? [] : FAMILIES.filter((_, i) => FAMILY_IDS[i].includes(id));
  return findById(await loadMethods(own.length > 0 ? own : FAMILIES), id);
}
