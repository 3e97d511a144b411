import type { Method } from '../definition/define-method.ts';

export const methods: Method[] = [];
