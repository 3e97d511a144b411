import { serveGpu } from '../methods/neural-sdr/training/gpu-link.ts';

let gpu: GPU | undefined;

/** WebGPU for the command line. The package is optional and large, so it is loaded only when a fit asks for a GPU. */
export async function loadDawn(): Promise<GPU> {
  // By a variable, so that neither the bundler nor the type checker needs the package.
  const name = 'webgpu';
  const dawn = (await import(name).catch(() => undefined)) as { create(flags: string[]): GPU } | undefined;
  if (!dawn) {
    throw new Error('the optional package "webgpu" is not installed, or does not load on this system');
  }
  // Dawn shuts down when this object is collected.
  return (gpu ??= dawn.create([]));
}

export const dawnLink = serveGpu(loadDawn);
