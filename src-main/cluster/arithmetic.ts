import { createHash } from 'node:crypto';
import type { JobRunner } from '../jobs/runner.ts';

/** Equal on computers whose processors and engines round the elementary functions and the kernels alike. */
export async function arithmeticOf(jobs: JobRunner): Promise<string> {
  return createHash('sha256')
    .update(await jobs.run('arithmetic', null))
    .digest('hex')
    .slice(0, 16);
}

/** Undefined when all of `there` agree with `here`. */
export function roundingNotice(place: string, here: string, there: readonly string[]): string | undefined {
  if (there.every((arithmetic) => arithmetic === here)) return undefined;
  return `The processor or the Node of ${place} rounds some operations differently from this computer, so the last digits of a result can differ from those of a run here.`;
}
