// Float64 kernels. Every matrix is row-major; pointers are byte addresses and strides count elements.
export { gemm } from './gemm';
export { cholesky } from './cholesky';
export { solveLower, solveUpper } from './triangular';
export { householderQr, applyReflectors } from './qr';
export { symmetricEigen } from './eigen';
export { orthogonalizeRows } from './jacobi';
export { kernelMoments, nearestDistances, solveLocalFits } from './smoothing';
export { gibbsSweep } from './gibbs';

/** The first address that callers may use. */
export function heapBase(): usize {
  return __heap_base;
}
