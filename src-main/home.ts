import { homedir } from 'node:os';
import { join } from 'node:path';

/** Where the recent list, untitled projects, clusters and their jobs are kept; the same in every shell. */
export function defaultHome(): string {
  const { SUBSPACE_HOME, APPDATA, XDG_DATA_HOME } = process.env;
  if (SUBSPACE_HOME) return SUBSPACE_HOME;
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Subspace');
  if (process.platform === 'win32') return join(APPDATA ?? homedir(), 'Subspace');
  return join(XDG_DATA_HOME ?? join(homedir(), '.local', 'share'), 'subspace');
}
