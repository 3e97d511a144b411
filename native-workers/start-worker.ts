// The entry of a worker process. The rest is imported late, so that it comes from the code cache.
import { useCodeCache } from '../src-shared/code-cache.ts';
import { compileWholeModules, loadCompiled } from './runtime/compilation.ts';
import { supplyWhatNodeLacks } from './runtime/older-node.ts';

supplyWhatNodeLacks();
compileWholeModules(useCodeCache(import.meta.dirname));
// Little of these libraries is ever called, so they are not compiled whole.
await import('./libraries.ts');
await loadCompiled(() => import('./worker.ts'));
