import { execFileSync, spawnSync } from 'node:child_process';

/** Installs those of these Debian packages that are missing, and gives their names. */
export function requirePackages(...names) {
  const missing = names.filter((name) => spawnSync('dpkg', ['-s', name]).status !== 0);
  if (missing.length === 0) return missing;
  if (process.getuid() !== 0) throw new Error(`Install these first: apt-get install ${missing.join(' ')}`);
  execFileSync('apt-get', ['update', '-qq']);
  execFileSync('apt-get', ['install', '-y', '-qq', '--no-install-recommends', ...missing]);
  return missing;
}
