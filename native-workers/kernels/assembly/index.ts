// Float64 kernels. Every matrix is row-major; pointers are byte addresses and strides count elements.
export { gemm, product, mirrorLower } from './gemm';
export * from './passes';
export { cholesky } from './cholesky';
export { solveLower, solveUpper } from './triangular';
export { householderQr, applyReflectors } from './qr';
export { eigenSpace, symmetricEigen } from './eigen';
export { orthogonalizeRows } from './jacobi';
export { projectOut, retract } from './grassmann';
export {
  envelopeLayout,
  envelopeCost,
  envelopeGradient,
  envelopeHessian,
  envelopePrecondition,
} from './envelope';
export { spanObjective } from './span';
export { combineRows, invertLower } from './dense';
export * from './components';
export * from './modes';
export * from './draws';
export { shuffle } from './shuffle';
export { descendCoordinates } from './lasso';
export { logisticTerms } from './logistic';
export { kernelMoments, leaveOneOutMoments, nearestDistances, solveLocalFits } from './smoothing';
export * from './simpls';
export * from './secular';
export * from './groups';
export * from './cells';
export * from './associations';
export { gibbsSweep } from './gibbs';

/** The first address that callers may use. */
export function heapBase(): usize {
  return __heap_base;
}
