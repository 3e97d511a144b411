import { mkdirSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

const KERNELS = 'native-workers/kernels';

/** Compiles the AssemblyScript kernels into a source module, so that loading them needs no file system. */
export async function buildKernels(): Promise<void> {
  let binary: Uint8Array = new Uint8Array();
  const flags =
    '-O3 --converge --noAssert --runtime stub --use abort= --enable simd,relaxed-simd --disableWarning 112';
  const { error } = await asc.main([`${KERNELS}/assembly/index.ts`, '-o', 'out.wasm', ...flags.split(' ')], {
    stderr: process.stderr,
    writeFile(_name, contents) {
      if (typeof contents !== 'string') binary = contents;
    },
  });
  if (error) throw error;
  mkdirSync(`${KERNELS}/generated`, { recursive: true });
  const base64 = Buffer.from(binary).toString('base64');
  writeFileSync(`${KERNELS}/generated/binary.ts`, `export const BINARY: string = '${base64}';\n`);
}

if (import.meta.main) await buildKernels();
