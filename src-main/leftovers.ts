// Removes the copies of data that a crashed Subspace left behind. Their names hold the process that made them.
import { createHash } from 'node:crypto';
import { lstatSync, readdirSync, rmSync } from 'node:fs';
import { hostname, tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';

/** Several machines may share a folder, and a process number means something on one of them only. */
const MACHINE = createHash('sha256').update(hostname()).digest('hex').slice(0, 6);
export const OWNER = `${MACHINE}-${process.pid}`;

/** Version 0.1.0 did not name the process, so its folders go once they have lain untouched for a week. */
const UNOWNED = /^subspace-[A-Za-z0-9]{6}$/;
const WEEK_MS = 7 * 24 * 3600 * 1000;

export function hasEnded(owner: string | undefined): boolean {
  const [machine, pid] = owner?.split('-') ?? [];
  if (machine !== MACHINE) return false;
  try {
    process.kill(Number(pid), 0);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}

/** Tidying never stops any work: what cannot be read or removed stays. */
function removeWhere(folder: string, isLeftover: (name: string, path: string) => boolean): void {
  const attempt = <Value>(step: () => Value): Value | undefined => {
    try {
      return step();
    } catch {
      return undefined;
    }
  };
  for (const name of attempt(() => readdirSync(folder)) ?? []) {
    const path = join(folder, name);
    attempt(() => {
      if (!isLeftover(name, path) || lstatSync(path).uid !== (process.getuid?.() ?? 0)) return;
      rmSync(path, { recursive: true, force: true });
    });
  }
}

export function removeAbandonedScratch(): void {
  removeWhere(tmpdir(), (name, path) => {
    if (!UNOWNED.test(name)) return hasEnded(/^subspace-([0-9a-f]{6}-\d+)-\w{6}$/.exec(name)?.[1]);
    const isOurs = readdirSync(path).every((entry) => /^(file|batch)-\d+$/.test(entry));
    return isOurs && Date.now() - lstatSync(path).mtimeMs > WEEK_MS;
  });
}

/** Where a file is written before it takes its name. */
export function partialPath(path: string): string {
  return `${path}.${OWNER}.partial`;
}

export function removeAbandonedPartials(path: string): void {
  const start = `${basename(path)}.`;
  removeWhere(
    dirname(path),
    (name) =>
      name.startsWith(start) &&
      hasEnded(/^([0-9a-f]{6}-\d+)\.partial(-journal)?$/.exec(name.slice(start.length))?.[1]),
  );
}
