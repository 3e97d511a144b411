// What was built and shipped with the program.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { findById, type MethodInfo } from '../src-shared/catalogue.ts';
import { COMPARISON_ID } from '../src-shared/comparison.ts';

/** This module runs from `dist` in the product and from `src-main` in tests. */
function packageRoot(folder: string): string {
  return existsSync(join(folder, 'package.json')) || dirname(folder) === folder
    ? folder
    : packageRoot(dirname(folder));
}

export const ROOT = packageRoot(import.meta.dirname);
export const WORKER_ENTRY = join(ROOT, 'dist', 'worker.js');
export const FILE_WORKER_ENTRY = join(ROOT, 'dist', 'file-worker.js');
export const RENDERER_FOLDER = join(ROOT, 'dist', 'renderer');
/** The installers unpack it from their archive, since another program opens it. */
export const NOTICES_FILE = join(
  ROOT.replace(/\.asar$/, '.asar.unpacked'),
  'dist',
  'THIRD-PARTY-NOTICES.txt',
);
export const EXAMPLES_FOLDER = join(ROOT, 'assets', 'examples');

function readShipped<Value>(...path: string[]): Value {
  return JSON.parse(readFileSync(join(ROOT, ...path), 'utf8')) as Value;
}

export const VERSION = readShipped<{ version: string }>('package.json').version;

let methods: MethodInfo[] | undefined;

export function catalogue(): MethodInfo[] {
  return (methods ??= readShipped<MethodInfo[]>('dist', 'catalogue.json'));
}

/** A method, or the comparison of several. */
export function methodInfo(id: string): MethodInfo {
  return id === COMPARISON_ID
    ? readShipped<MethodInfo>('dist', 'comparison.json')
    : findById(catalogue(), id);
}

/** Undefined for a word that is no method's id. */
export function knownMethod(id: string): MethodInfo | undefined {
  return id === COMPARISON_ID ? methodInfo(id) : catalogue().find((method) => method.id === id);
}
