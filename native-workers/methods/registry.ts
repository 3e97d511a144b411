import type { Method } from '../definition/define-method.ts';
import { loadMethods } from './families.ts';

export const METHODS: readonly Method[] = await loadMethods();
