import { FLAGS_ARE_OPEN, nodeProcess, setEngineFlag } from './engine.ts';

/** V8 dropped the prefix after Node 24's, and rejects a name that it does not know without stopping. */
export const WIDENING_FLAGS = ['experimental-wasm-revectorize', 'wasm-revectorize'];
/** An empty custom section. Without it V8 would hand back the plain build of the same bytes. */
const DISTINCTION = [0, 1, 0];

/**
 * Compiles with pairs of 128-bit vectors fused into 256-bit instructions. That takes a process with a worker's flags,
 * which compile a module at once and let a flag be set for just that long.
 */
export function compileWide(binary: Uint8Array): WebAssembly.Module | undefined {
  if (!FLAGS_ARE_OPEN || !nodeProcess) return undefined;
  // ARM has no such instructions, but registers enough for the same tiles.
  const known = parseInt(nodeProcess.versions.v8) <= 13 ? WIDENING_FLAGS.slice(0, 1) : WIDENING_FLAGS;
  const flags = nodeProcess.arch === 'x64' ? known : [];
  for (const flag of flags) setEngineFlag(`--${flag}`);
  const module = new WebAssembly.Module(Uint8Array.of(...binary, ...DISTINCTION));
  for (const flag of flags) setEngineFlag(`--no-${flag}`);
  return module;
}
