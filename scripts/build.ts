// Builds everything into dist/. With --no-renderer it leaves the renderer as it is, which is enough for the command line.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build, type BuildOptions, type Plugin } from 'esbuild';
import type { MethodInfo } from '../src-shared/catalogue.ts';
import { buildKernels } from './build-kernels.ts';
import { writeDeclarations } from './write-declarations.ts';
import { writeManual } from './write-manual.ts';
import { writeNotices } from './write-notices.ts';

const LIBRARY = 'src-main/shells/library/index.ts';

const FOR_NODE: BuildOptions = {
  splitting: true,
  // Comments would make the text two bytes to a character, and slower to load.
  minifyWhitespace: true,
  lineLimit: 400,
  platform: 'node',
  target: 'node20',
  outdir: 'dist',
  // These find native code or data files relative to their own folders.
  external: ['better-sqlite3', 'electron', 'fontkit', 'pdfmake'],
  // Bundled CommonJS packages still require Node's own modules.
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
};

/**
 * Leaves out modules of which nothing is used, whatever they do on loading. The GPU worker would otherwise compile the
 * WebAssembly kernels that `linalg` imports, which the page's content security policy forbids.
 */
const ONLY_WHAT_IS_USED: Plugin = {
  name: 'only-what-is-used',
  setup({ onResolve }) {
    onResolve({ filter: /^\.\.?\/.*\.ts$/ }, ({ resolveDir, path }) => ({
      path: resolve(resolveDir, path),
      sideEffects: false,
    }));
  },
};

/** Gives the files that went in. */
async function bundle(options: BuildOptions): Promise<string[]> {
  const { metafile } = await build({
    ...options,
    bundle: true,
    format: 'esm',
    logLevel: 'warning',
    metafile: true,
  });
  return Object.keys(metafile.inputs);
}

async function bundleRenderer(): Promise<string[]> {
  const vite = await import('vite');
  const built = await vite.build({ configFile: 'src-renderer/vite.config.js', logLevel: 'warn' });
  const outputs = [built].flat().flatMap((result) => ('output' in result ? result.output : []));
  await bundle({
    entryPoints: ['native-workers/gpu-worker.ts'],
    outdir: 'dist/renderer',
    plugins: [ONLY_WHAT_IS_USED],
  });
  return outputs.flatMap((output) => (output.type === 'chunk' ? output.moduleIds : output.originalFileNames));
}

async function familyIds(): Promise<string[][]> {
  // Imported late, because the methods load the kernels that were only just built.
  const { FAMILIES } = await import('../native-workers/methods/families.ts');
  return Promise.all(FAMILIES.map(async (load) => (await load()).methods.map(({ id }) => id)));
}

async function writeCatalogue(): Promise<void> {
  const { METHODS } = await import('../native-workers/methods/registry.ts');
  writeFileSync('dist/catalogue.json', JSON.stringify(METHODS.map(({ info }) => info)));
  const { COMPARISON } = await import('../native-workers/jobs/comparison/definition.ts');
  writeFileSync('dist/comparison.json', JSON.stringify(COMPARISON));
}

mkdirSync('dist', { recursive: true });
for (const name of readdirSync('dist')) if (name.endsWith('.js')) rmSync(`dist/${name}`);
rmSync('dist/code-cache', { recursive: true, force: true });
await buildKernels();
const shells = {
  cli: 'src-main/shells/cli/start.ts',
  desktop: 'src-main/shells/desktop/main.ts',
  library: LIBRARY,
  'library-host': 'src-main/shells/library/host.ts',
  'file-worker': 'src-main/file-worker.ts',
};
const [inWorker, inHost] = await Promise.all([
  bundle({
    ...FOR_NODE,
    entryPoints: { worker: 'native-workers/start-worker.ts' },
    define: { FAMILY_IDS: JSON.stringify(await familyIds()) },
    chunkNames: 'worker-[name]-[hash]',
  }),
  bundle({ ...FOR_NODE, entryPoints: shells, chunkNames: 'host-[name]-[hash]' }),
  // It travels to clusters, so it is one file.
  bundle({
    ...FOR_NODE,
    entryPoints: { 'cluster-agent': 'src-main/cluster/agent/main.ts' },
    splitting: false,
  }),
  writeCatalogue(),
]);
if (!process.argv.includes('--no-renderer')) {
  writeNotices([...inWorker, ...inHost, ...(await bundleRenderer())], 'dist/THIRD-PARTY-NOTICES.txt');
  writeManual('dist/renderer/manual.json', readFileSync('dist/THIRD-PARTY-NOTICES.txt', 'utf8'));
  const readBuilt = (name: string): unknown => JSON.parse(readFileSync(`dist/${name}.json`, 'utf8'));
  await writeDeclarations(
    LIBRARY,
    ['catalogue', 'comparison'].flatMap(readBuilt) as MethodInfo[],
    'dist/library.d.ts',
  );
}
