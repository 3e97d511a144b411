// Builds everything into dist/. With --no-renderer it leaves the renderer as it is, which is enough for the command line.
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { build, type BuildOptions } from 'esbuild';
import { buildKernels } from './build-kernels.ts';

const FOR_NODE: BuildOptions = {
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node22',
  outdir: 'dist',
  logLevel: 'warning',
  // These find native code or data files relative to their own folders.
  external: ['better-sqlite3', 'electron', 'pdfmake'],
  // Bundled CommonJS packages still require Node's own modules.
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
};

async function writeCatalogue(): Promise<void> {
  // Imported late, because the methods load the kernels that were only just built.
  const { METHODS } = await import('../native-workers/methods/registry.ts');
  writeFileSync('dist/catalogue.json', JSON.stringify(METHODS.map(({ info }) => info)));
}

mkdirSync('dist', { recursive: true });
for (const name of readdirSync('dist')) if (name.endsWith('.js')) rmSync(`dist/${name}`);
await buildKernels();
await Promise.all([
  build({
    ...FOR_NODE,
    entryPoints: { worker: 'native-workers/worker.ts' },
    chunkNames: 'worker-[name]-[hash]',
  }),
  build({
    ...FOR_NODE,
    entryPoints: { cli: 'src-main/shells/cli/main.ts', desktop: 'src-main/shells/desktop.ts' },
    chunkNames: 'host-[name]-[hash]',
  }),
  writeCatalogue(),
]);
if (!process.argv.includes('--no-renderer')) {
  const vite = await import('vite');
  await vite.build({ configFile: 'src-renderer/vite.config.js', logLevel: 'warn' });
}
await build({
  entryPoints: ['native-workers/gpu-worker.ts'],
  bundle: true,
  format: 'esm',
  outdir: 'dist/renderer',
});
