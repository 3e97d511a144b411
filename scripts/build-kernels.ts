import { mkdirSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

const KERNELS = 'native-workers/kernels';
const FLAGS =
  '-O3 --converge --noAssert --runtime stub --use abort= --enable simd,relaxed-simd --disableWarning 112';

const SHARED_MEMORY = '--importMemory --zeroFilledMemory';

async function buildModule(entry: string, output: string, constant: string, memory = ''): Promise<void> {
  let binary: Uint8Array = new Uint8Array();
  const { error } = await asc.main(
    [`${KERNELS}/assembly/${entry}`, '-o', 'out.wasm', ...`${FLAGS} ${memory}`.trim().split(' ')],
    {
      stderr: process.stderr,
      writeFile(_name, contents) {
        if (typeof contents !== 'string') binary = contents;
      },
    },
  );
  if (error) throw error;
  const base64 = Buffer.from(binary).toString('base64');
  writeFileSync(`${KERNELS}/generated/${output}`, `export const ${constant}: string = '${base64}';\n`);
}

/** Compiles the AssemblyScript kernels into source modules, so that loading them needs no file system. */
export async function buildKernels(): Promise<void> {
  mkdirSync(`${KERNELS}/generated`, { recursive: true });
  await buildModule('index.ts', 'binary.ts', 'BINARY', `${SHARED_MEMORY} --initialMemory 16`);
  await buildModule('loops/index.ts', 'loops.ts', 'LOOPS_BINARY', SHARED_MEMORY);
  await buildModule('network/index.ts', 'network.ts', 'NETWORK_BINARY');
}

if (import.meta.main) await buildKernels();
