// Float32 kernels of a multilayer perceptron, in a module of their own so that each network has its own memory.
//
// Activations and deltas have one row per observation; the number of rows is a multiple of 4.
// Weights lie in panels of 8 outputs, each holding all inputs: entry (i, j) is at (⌊j/8⌋ · depth + i) · 8 + j mod 8.
// A bias is the weight of an input that is always 1. Padding is zero, and stays zero because its gradient is.
export { forward, backward, update } from './layers';
export { gather, outputDeltas } from './batch';
export { orthonormalize } from './polar';

export function heapBase(): usize {
  return __heap_base;
}
