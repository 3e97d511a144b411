import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileError } from '../src-shared/file-errors.ts';
import type { InputError } from '../src-shared/errors.ts';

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

/** Whole or not at all: an earlier file of that name survives a failure. */
export function writeWhole(path: string, contents: string | Uint8Array): void {
  const partial = `${path}.${process.pid}.partial`;
  try {
    writeFileSync(partial, contents);
    renameSync(partial, path);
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

/** A private temporary folder, made on first use. */
export class Scratch {
  #folder?: string;
  #files = 0;

  get folder(): string {
    return (this.#folder ??= mkdtempSync(join(tmpdir(), 'subspace-')));
  }

  newPath(): string {
    return join(this.folder, `file-${++this.#files}`);
  }

  remove(): void {
    if (this.#folder) rmSync(this.#folder, { recursive: true, force: true, maxRetries: 3 });
    this.#folder = undefined;
  }
}
