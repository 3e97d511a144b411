// Checks on the files that a command is to write, so that a slip in a path costs neither a long run nor a file.
import { existsSync, realpathSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError } from '../../../src-shared/errors.ts';
import { PROJECT_EXTENSION } from '../../../src-shared/project.ts';

export function requireFolderOf(path: string): void {
  if (!existsSync(dirname(resolve(path)))) {
    throw new InputError(`Cannot write ${path}: its folder does not exist. Create the folder first.`);
  }
}

/** `flag` is the one that leads to `path`, and `data` are the files that the command reads. */
export function requireNothingReplaced(flag: string, path: string, data: readonly string[] = []): void {
  const refusal = (what: string): InputError =>
    new InputError(`${flag} writes ${path}, which would replace ${what}. Give another name.`);
  if (path.toLowerCase().endsWith(PROJECT_EXTENSION)) throw refusal('a project');
  if (!existsSync(path)) return;
  const target = realpathSync.native(path);
  if (data.some((file) => existsSync(file) && realpathSync.native(file) === target)) {
    throw refusal('the data');
  }
}
