import { InputError, messageOf } from '../src-shared/errors.ts';

/** What the user is told. A stack goes to standard error only when SUBSPACE_DEBUG is set. */
export function explain(error: unknown): string {
  if (error instanceof InputError) return error.message;
  if (process.env.SUBSPACE_DEBUG) console.error(error);
  return `Internal error: ${messageOf(error)}. This is a fault in Subspace; please report it with the steps that led to it.`;
}
