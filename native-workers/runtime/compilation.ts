// V8 compiles a function when it is first called, and a code cache holds only what was compiled on loading. Compiling
// whole modules puts all their functions in the cache, which then spares a short fit a fifth of its time.
import { setEngineFlag } from './engine.ts';

let saveCache: (() => void) | undefined;
let loading = 0;

/** Without a cache, compiling functions that are never called would be a loss. */
export function compileWholeModules(save: (() => void) | undefined): void {
  saveCache = save;
}

/** A module must always be loaded this way or never, since the flag is part of its key in the cache. */
export async function loadCompiled<Module>(load: () => Promise<Module>): Promise<Module> {
  if (!saveCache) return load();
  if (loading++ === 0) setEngineFlag('--no-lazy');
  try {
    return await load();
  } finally {
    if (--loading === 0) setEngineFlag('--lazy');
    saveCache();
  }
}
