import { spawn, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { ROOT } from '../../installation.ts';
import { hasDisplay, serve } from './serve.ts';
import { onTermination } from './signals.ts';

const DOWNLOAD_TIMEOUT_MS = 180_000;
/** An Electron that fails sooner than this never showed a window: a library or its sandbox helper is missing. */
const START_UP_MS = 5000;

function electronPackage(): string | undefined {
  try {
    return dirname(createRequire(import.meta.url).resolve('electron/package.json'));
  } catch {
    return undefined;
  }
}

function installedBinary(folder: string): string | undefined {
  const pointer = join(folder, 'path.txt');
  const binary = existsSync(pointer) ? join(folder, 'dist', readFileSync(pointer, 'utf8').trim()) : undefined;
  return binary && existsSync(binary) ? binary : undefined;
}

/** Electron's package fetches its binary on first use. */
function electronBinary(): string | undefined {
  const folder = electronPackage();
  if (!folder) return undefined;
  if (!installedBinary(folder)) {
    console.error('Downloading Electron…');
    spawnSync(process.execPath, [join(folder, 'install.js')], {
      stdio: 'ignore',
      timeout: DOWNLOAD_TIMEOUT_MS,
    });
  }
  return installedBinary(folder);
}

/** Resolves, when Electron ends, to whether it had started. */
function runElectron(binary: string, project?: string): Promise<boolean> {
  const started = performance.now();
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const child = spawn(binary, project ? [ROOT, resolve(project)] : [ROOT], { stdio: 'inherit', env });
  onTermination(() => child.kill());
  return new Promise((settle) => {
    child.on('error', () => settle(false));
    child.on('exit', (code) => settle(code === 0 || performance.now() - started > START_UP_MS));
  });
}

async function whyNoDesktop(project?: string): Promise<string | undefined> {
  if (!hasDisplay()) return 'There is no display';
  const binary = electronBinary();
  if (!binary) return "Electron's binary is not available";
  return (await runElectron(binary, project)) ? undefined : 'Electron could not start';
}

export async function open(project?: string): Promise<void> {
  const reason = await whyNoDesktop(project);
  if (reason === undefined) return;
  console.log(`${reason}, so Subspace runs in the browser instead.`);
  await serve(project, { open: true });
}
