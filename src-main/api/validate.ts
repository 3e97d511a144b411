import { zValidator } from '@hono/zod-validator';
import type { ValidationTargets } from 'hono';
import * as z from 'zod';
import { InputError } from '../../src-shared/errors.ts';
import type { Host } from '../host.ts';

/** Every route checks its payload through this, so a bad one fails like any other bad input. */
export function valid<Target extends keyof ValidationTargets, Schema extends z.ZodType>(
  target: Target,
  schema: Schema,
) {
  return zValidator(target, schema, (outcome) => {
    if (outcome.success) return;
    const [{ path, message }] = outcome.error.issues;
    throw new InputError(`The request's "${path.join('.')}" is not valid. ${message}.`);
  });
}

/** For a route's parameters: turns the handle of an open project into that project. */
export function projectParameter(host: Host) {
  return z.object({ project: z.string().transform((handle) => host.project(handle)) });
}
