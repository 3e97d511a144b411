import { kernels, type Pointer } from './wasm.ts';

/** The export of `assembly/gibbs.ts`, documented there. */
export const { gibbsSweep } = kernels as unknown as {
  gibbsSweep(
    chains: number,
    p: number,
    states: Pointer,
    logits: Pointer,
    coupling: Pointer,
    seed: number,
  ): void;
};
