// The lint rule that keeps imports pointing one way. docs/architecture.md gives the reasons.
import { readdirSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, relative, resolve, sep } from 'node:path';

const ROOT = resolve(import.meta.dirname, '..');
const worker = (...folders) => ['src-shared/', ...folders.map((folder) => `native-workers/${folder}/`)];
const foldersIn = (parent) =>
  readdirSync(resolve(ROOT, 'native-workers', parent), { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => `native-workers/${parent}/${name}/`);

const NUMERICS = ['definition', 'resample', 'optim', 'linalg', 'kernels', 'runtime'];
/** A shared model is reached through its entry file alone. */
const MODEL_ENTRIES = foldersIn('models').map((folder) => `${folder}index.ts`);

/** A file belongs to the first layer whose `path` starts its own, and may import that layer and those in `uses`. */
const LAYERS = [
  { path: 'src-shared/code-cache.ts', uses: [], node: true },
  { path: 'src-shared/', uses: [] },
  { path: 'src-renderer/', uses: ['src-shared/', 'assets/'], typesFrom: ['src-main/api/'] },
  { path: 'src-main/shells/desktop', uses: ['src-shared/', 'src-main/'], node: true, electron: true },
  { path: 'src-main/', uses: ['src-shared/'], node: true },
  { path: 'native-workers/runtime/', uses: [], engine: true },
  { path: 'native-workers/kernels/', uses: ['native-workers/runtime/'] },
  { path: 'native-workers/linalg/', uses: worker('kernels', 'runtime') },
  { path: 'native-workers/optim/', uses: worker('linalg', 'kernels') },
  { path: 'native-workers/resample/', uses: worker('linalg') },
  { path: 'native-workers/definition/', uses: worker('resample', 'linalg') },
  { path: 'native-workers/stats/', uses: worker(...NUMERICS) },
  { path: 'native-workers/views/', uses: worker('stats', ...NUMERICS) },
  ...foldersIn('models').map((path) => ({
    path,
    uses: [...MODEL_ENTRIES, ...worker('views', 'stats', ...NUMERICS)],
  })),
  ...['registry', 'families'].map((name) => ({
    path: `native-workers/methods/${name}.ts`,
    uses: worker('methods', 'definition', 'runtime'),
  })),
  // A family is a layer of its own, so it cannot import another.
  ...foldersIn('methods').map((path) => ({
    path,
    uses: [...MODEL_ENTRIES, ...worker('views', 'stats', ...NUMERICS)],
  })),
  {
    path: 'native-workers/data/',
    uses: [
      ...worker('resample', 'linalg'),
      'native-workers/stats/percentiles.ts',
      'native-workers/runtime/engine.ts',
    ],
    typesFrom: ['native-workers/definition/'],
    node: true,
  },
  {
    path: 'native-workers/jobs/',
    uses: worker('data', 'methods', 'views', 'stats', 'definition', 'resample', 'linalg', 'runtime'),
  },
  { path: 'native-workers/gpu-worker.ts', uses: worker('methods') },
  { path: 'native-workers/watchdog.ts', uses: worker('runtime'), node: true },
  { path: 'native-workers/libraries.ts', uses: worker('stats') },
  {
    path: 'native-workers/worker.ts',
    uses: [...worker('jobs', 'data', 'resample', 'runtime'), 'native-workers/watchdog.ts'],
    node: true,
  },
  { path: 'native-workers/start-worker.ts', uses: ['src-shared/', 'native-workers/'] },
];

const NODE_ONLY_PACKAGES = ['better-sqlite3', '@hono/node-server', 'pdfmake', 'commander'];

const fromRoot = (path) => relative(ROOT, path).replaceAll(sep, '/');

function objectionTo(layer, file, source, typeOnly) {
  if (source === 'electron') {
    return layer.electron || typeOnly ? undefined : 'Only the desktop shell may import Electron.';
  }
  if (isBuiltin(source) || NODE_ONLY_PACKAGES.includes(source)) {
    return layer.node || (layer.engine && typeOnly)
      ? undefined
      : `${layer.path} must run without Node, so it may not import ${source}.`;
  }
  if (!source.startsWith('.')) return undefined;
  const target = fromRoot(resolve(dirname(file), source));
  const allowed = [layer.path, ...layer.uses, ...(typeOnly ? (layer.typesFrom ?? []) : [])];
  return allowed.some((path) => target.startsWith(path))
    ? undefined
    : `${layer.path} may not import ${target}.`;
}

export const layers = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const file = fromRoot(context.filename);
    const layer = LAYERS.find(({ path }) => file.startsWith(path));
    if (!layer) {
      return { Program: (node) => context.report({ node, message: `${file} belongs to no layer.` }) };
    }

    function check(node) {
      if (typeof node.source?.value !== 'string') return;
      const message = objectionTo(
        layer,
        context.filename,
        node.source.value,
        (node.importKind ?? node.exportKind) === 'type',
      );
      if (message) context.report({ node, message });
    }

    function checkGlobals() {
      const scope = context.sourceCode.scopeManager.globalScope;
      const uses = [...scope.through, ...scope.variables.flatMap(({ references }) => references)];
      for (const { identifier } of layer.node ? [] : uses) {
        if (['process', 'Buffer', 'require'].includes(identifier.name)) {
          context.report({
            node: identifier,
            message: `${layer.path} must run without Node, so it may not use ${identifier.name}.`,
          });
        }
      }
    }

    function checkGlobalThis(node) {
      if (layer.node || layer.engine) return;
      context.report({ node, message: `${layer.path} must run without Node, so it may not use process.` });
    }

    return {
      'MemberExpression[object.name="globalThis"][property.name="process"]': checkGlobalThis,
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
      'Program:exit': checkGlobals,
    };
  },
};
