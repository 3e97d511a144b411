import { InputError, messageOf, nearest } from './errors.ts';

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'it does not exist.',
  ENOTDIR: 'part of its path is not a folder.',
  EISDIR: 'it is a folder. Name a file.',
  EEXIST: 'a file of that name is in the way.',
  EACCES: 'permission is denied. Check who may use it.',
  EPERM: 'permission is denied. Check who may use it.',
  EROFS: 'the disk is read-only. Choose another place.',
  ENOSPC: 'the disk is full. Free some space, or choose another disk.',
  EBUSY: 'another program has it open. Close it there.',
};

/** Explains a failure of the file system. `neighbours` are the names in the file's folder. */
export function fileError(
  verb: 'read' | 'write',
  path: string,
  error: unknown,
  neighbours: readonly string[] = [],
): InputError {
  const code = error instanceof Error && 'code' in error ? String(error.code) : '';
  if (code === 'ENOENT' && verb === 'write') {
    return new InputError(`Cannot write ${path}: its folder does not exist. Create the folder first.`);
  }
  const closest = code === 'ENOENT' ? nearest(path.replace(/^.*[\\/]/, ''), neighbours) : undefined;
  const advice = closest === undefined ? '' : ` Did you mean "${closest}"?`;
  return new InputError(`Cannot ${verb} ${path}: ${REASONS[code] ?? messageOf(error)}${advice}`);
}
