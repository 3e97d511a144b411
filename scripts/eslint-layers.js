// The lint rule that keeps imports pointing one way. docs/architecture.md gives the reasons.
import { isBuiltin } from 'node:module';
import { dirname, relative, resolve, sep } from 'node:path';

const ROOT = resolve(import.meta.dirname, '..');
const worker = (...folders) => ['src-shared/', ...folders.map((folder) => `native-workers/${folder}/`)];

/** A file belongs to the first layer whose `path` starts its own, and may import that layer and those in `uses`. */
const LAYERS = [
  { path: 'src-shared/', uses: [] },
  { path: 'src-renderer/', uses: ['src-shared/', 'assets/'], typesFrom: ['src-main/api/'] },
  { path: 'src-main/shells/desktop', uses: ['src-shared/', 'src-main/'], node: true, electron: true },
  { path: 'src-main/', uses: ['src-shared/'], node: true },
  { path: 'native-workers/kernels/', uses: [] },
  { path: 'native-workers/linalg/', uses: worker('kernels') },
  { path: 'native-workers/optim/', uses: worker('linalg') },
  { path: 'native-workers/resample/', uses: worker('linalg') },
  { path: 'native-workers/methods/', uses: worker('resample', 'optim', 'linalg', 'kernels') },
  {
    path: 'native-workers/data/',
    uses: worker('linalg'),
    typesFrom: ['native-workers/methods/definition/'],
    node: true,
  },
  { path: 'native-workers/jobs/', uses: worker('data', 'methods', 'resample', 'linalg') },
  { path: 'native-workers/gpu-worker.ts', uses: worker('methods') },
  { path: 'native-workers/watchdog.ts', uses: [], node: true },
  {
    path: 'native-workers/worker.ts',
    uses: [...worker('jobs', 'data', 'resample'), 'native-workers/watchdog.ts'],
    node: true,
  },
];

const NODE_ONLY_PACKAGES = ['better-sqlite3', '@hono/node-server', 'pdfmake', 'commander'];

const fromRoot = (path) => relative(ROOT, path).replaceAll(sep, '/');

function objectionTo(layer, file, source, typeOnly) {
  if (source === 'electron') {
    return layer.electron || typeOnly ? undefined : 'Only the desktop shell may import Electron.';
  }
  if (isBuiltin(source) || NODE_ONLY_PACKAGES.includes(source)) {
    return layer.node ? undefined : `${layer.path} must run without Node, so it may not import ${source}.`;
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

    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
      'Program:exit': checkGlobals,
    };
  },
};
