import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly license?: string;
}

const readJson = <Value>(path: string): Value => JSON.parse(readFileSync(path, 'utf8')) as Value;

/** The folder of the package that holds a file; undefined for the project's own. */
function packageOf(path: string): string | undefined {
  return /node_modules\/.*node_modules\/(@[^/]+\/)?[^/]+|node_modules\/(@[^/]+\/)?[^/]+/.exec(
    path.replaceAll('\\', '/'),
  )?.[0];
}

function noticeOf(folder: string): string {
  const { name, version, license = 'see below' } = readJson<Manifest>(join(folder, 'package.json'));
  const files = readdirSync(folder, { withFileTypes: true }).filter(
    (entry) => entry.isFile() && /^(licen[cs]e|notice|copying)/i.test(entry.name),
  );
  const texts = files.map((file) => readFileSync(join(folder, file.name), 'utf8').trim());
  return [`${name} ${version} (${license})`, ...texts].join('\n\n');
}

/** For the packages that were bundled, given as the files that went in, and for those that are installed beside the bundles. */
export function writeNotices(bundledFiles: readonly string[], output: string): void {
  const { packages } = readJson<{
    packages: Record<string, { dev?: boolean; optional?: boolean; devOptional?: boolean }>;
  }>('package-lock.json');
  const installed = Object.entries(packages).filter(
    ([folder, { dev, optional, devOptional }]) => folder && !dev && !optional && !devOptional,
  );
  const folders = new Set([
    ...bundledFiles.flatMap((path) => packageOf(path) ?? []),
    ...installed.map(([folder]) => folder),
  ]);
  const notices = [...folders]
    .filter((folder) => existsSync(join(folder, 'package.json')))
    .sort()
    .map(noticeOf);
  const opening =
    'Subspace includes the following software. The notices of Electron and Chromium lie beside the application.';
  writeFileSync(output, `${[opening, ...notices].join(`\n\n${'-'.repeat(100)}\n\n`)}\n`);
}
