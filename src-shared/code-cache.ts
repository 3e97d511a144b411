// Parsing the program takes longer than a small fit, so its compiled code is kept beside it, where that can be written.
import { accessSync, constants, mkdirSync } from 'node:fs';
// Node 20, which a cluster may have, lacks the cache, and would refuse to import its functions by name.
import modules from 'node:module';
import { join } from 'node:path';

/**
 * Applies to the modules that load from now on; `built` is the folder that holds them. Where the cache is in use, gives
 * the function that writes it, which a process that may be killed must call itself.
 */
export function useCodeCache(built: string): (() => void) | undefined {
  const { enableCompileCache, flushCompileCache } = modules;
  if (process.env.SUBSPACE_PLAIN_ENGINE || !flushCompileCache) return undefined;
  const folder = join(built, 'code-cache');
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
  } catch {
    return undefined;
  }
  return enableCompileCache(folder).directory === undefined ? undefined : flushCompileCache;
}
