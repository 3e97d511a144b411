import { readFileSync } from 'node:fs';
import { totalmem } from 'node:os';
import { InputError } from '../../../src-shared/errors.ts';

/** Chromium's allocator, which Electron has too, gives one process no more than this. */
const ELECTRON_LIMIT = 16 * 2 ** 30;

/** Under `ulimit -v`, the addresses that the engine has reserved and not filled count against the limit too. */
function underAddressLimit(): number {
  try {
    const [, limit] = /^Max address space +(\d+)/m.exec(readFileSync('/proc/self/limits', 'utf8')) ?? [];
    if (limit === undefined) return Infinity;
    const [, kilobytes = 0] = /^VmSize:\s+(\d+)/m.exec(readFileSync('/proc/self/status', 'utf8')) ?? [];
    return Number(limit) - Math.max(1024 * Number(kilobytes) - process.memoryUsage.rss(), 0);
  } catch {
    // Only Linux tells.
    return Infinity;
  }
}

/** In bytes. What other programs use is not counted, since the system can take it back from them. */
export function availableMemory(): number {
  const given = process.env.SUBSPACE_MEMORY_GB;
  if (given) {
    if (Number(given) > 0) return 1e9 * Number(given);
    throw new InputError(`SUBSPACE_MEMORY_GB is "${given}". Set it to a number of gigabytes, or remove it.`);
  }
  return Math.min(
    totalmem(),
    process.constrainedMemory() || Infinity,
    underAddressLimit(),
    process.versions.electron ? ELECTRON_LIMIT : Infinity,
  );
}
