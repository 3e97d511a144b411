// The entry of the command line. The rest is imported late, so that it comes from the code cache.
import { join } from 'node:path';
import { useCodeCache } from '../../../src-shared/code-cache.ts';
import { forkEarly } from '../../jobs/fork.ts';

const COMPUTING = ['fit', 'compare', 'predict', 'verify'];

if (COMPUTING.includes(process.argv[2])) forkEarly(join(import.meta.dirname, 'worker.js'));
useCodeCache(import.meta.dirname);
await import('./main.ts');
