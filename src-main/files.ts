import {
  chmodSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { fileError } from '../src-shared/file-errors.ts';
import { InputError } from '../src-shared/errors.ts';
import { asInputError, codeOf } from './failures.ts';
import { OWNER, partialPath } from './leftovers.ts';

export function unreadable(path: string, error: unknown): InputError {
  const folder = `${dirname(path)}/`;
  return fileError('read', path, error, !existsSync(path) && existsSync(folder) ? readdirSync(folder) : []);
}

export function readText(path: string): string {
  try {
    return readFileSync(path, 'utf8').replace(/^\uFEFF/, '');
  } catch (error) {
    throw unreadable(path, error);
  }
}

/** Blocks the thread, so it is for the rare wait in the middle of a write. */
export function pause(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** On Windows a scanner or an indexer often holds a new file for a moment. */
function withRetries(step: () => void): void {
  for (let attempt = 1; ; attempt++) {
    try {
      return step();
    } catch (error) {
      if (process.platform !== 'win32' || attempt > 8 || !/^(EBUSY|EPERM|EACCES)$/.test(codeOf(error))) {
        throw error;
      }
      pause(10 * attempt);
    }
  }
}

export function removeFile(path: string): void {
  withRetries(() => rmSync(path, { force: true }));
}

/** For a file that is no longer needed, whose staying does no harm. */
export function tidyAway(path: string): void {
  try {
    removeFile(path);
  } catch {
    // Another program holds it.
  }
}

/** The same off this thread, since removing a large file takes the system a while. */
export function tidyAwayLarge(path: string): Promise<void> {
  return rm(path, { force: true, maxRetries: 3 }).catch(() => {});
}

export function replaceFile(from: string, to: string): void {
  try {
    withRetries(() => renameSync(from, to));
  } catch (error) {
    // That is how Windows says that the file is open, since its folder has just been written to.
    const isOpen = process.platform === 'win32' && /^(EPERM|EACCES)$/.test(codeOf(error));
    throw isOpen ? Object.assign(new Error('The file is open'), { code: 'EBUSY' }) : error;
  }
}

/** Windows takes these names for devices, whatever their extension. */
export function isReservedName(name: string): boolean {
  return /^(con|prn|aux|nul|com[1-9¹²³]|lpt[1-9¹²³]) *(\.|$)/i.test(name);
}

export function requireUsableName(path: string, platform = process.platform): void {
  if (platform !== 'win32' || !isReservedName(basename(path))) return;
  throw new InputError(`Windows keeps the name ${basename(path)} for a device. Choose another name.`);
}

/** Whole or not at all: an earlier file of that name survives a failure, and otherwise hands on its permissions. */
export function writeWhole(path: string, contents: string | Uint8Array): void {
  requireUsableName(path);
  const partial = partialPath(path);
  try {
    const mode = existsSync(path) ? statSync(path).mode & 0o777 : undefined;
    writeFileSync(partial, contents, { mode });
    if (mode !== undefined) chmodSync(partial, mode);
    replaceFile(partial, path);
  } catch (error) {
    if (existsSync(partial)) rmSync(partial);
    throw fileError('write', path, error);
  }
}

export function makeFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true });
  } catch (error) {
    throw fileError('write', path, error);
  }
}

/** No other account may look into it, even if an earlier version made it. */
export function makePrivateFolder(path: string): void {
  makeFolder(path);
  try {
    chmodSync(path, 0o700);
  } catch {
    // Some disks have no permissions.
  }
}

/** A private temporary folder, made on first use, and again if the system has cleaned it away. */
export class Scratch {
  #folder?: string;
  #files = 0;

  get folder(): string {
    if (this.#folder && existsSync(this.#folder)) return this.#folder;
    try {
      mkdirSync(tmpdir(), { recursive: true, mode: 0o700 });
      return (this.#folder = mkdtempSync(join(tmpdir(), `subspace-${OWNER}-`)));
    } catch (error) {
      throw (
        asInputError(error) ??
        new InputError(
          `Cannot use the temporary folder ${tmpdir()} (${codeOf(error)}). Check that you may write to it.`,
        )
      );
    }
  }

  newPath(): string {
    return join(this.folder, `file-${++this.#files}`);
  }

  remove(): void {
    if (this.#folder) rmSync(this.#folder, { recursive: true, force: true, maxRetries: 3 });
    this.#folder = undefined;
  }
}
