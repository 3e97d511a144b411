// Installs the dependencies when they are missing or differ from the lock file.
// Plain JavaScript, because it runs on the system's Node before anything else exists.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = new URL('..', import.meta.url);
const readJson = (path) => JSON.parse(readFileSync(new URL(path, root), 'utf8'));

function isInstalled([folder, wanted]) {
  if (folder === '' || wanted.optional) return true;
  const manifest = `${folder}/package.json`;
  return existsSync(new URL(manifest, root)) && readJson(manifest).version === wanted.version;
}

if (!Object.entries(readJson('package-lock.json').packages).every(isInstalled)) {
  console.log('Installing dependencies…');
  const install = spawnSync('npm ci --include=dev --loglevel=error', {
    cwd: fileURLToPath(root),
    shell: true,
    stdio: 'inherit',
  });
  process.exit(install.status ?? 1);
}
