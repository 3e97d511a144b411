import { kernels, type Pointer } from './wasm.ts';

/** The exports of `assembly/smoothing.ts`, documented there. */
// prettier-ignore
interface SmoothingKernels {
  nearestDistances(
    m: number, n: number, k: number, centres: Pointer, points: Pointer, skip: Pointer, out: Pointer, work: Pointer,
  ): void;
  kernelMoments(
    m: number, n: number, k: number, centres: Pointer, points: Pointer, skip: Pointer, offsets: Pointer,
    rate: number, levels: number, v: Pointer, width: number, crossed: number, features: number,
    sums: Pointer, work: Pointer,
  ): void;
  leaveOneOutMoments(
    part: number, parts: number, n: number, k: number, centres: Pointer, points: Pointer, rate: number,
    v: Pointer, width: number, crossed: number, features: number, sums: Pointer, work: Pointer,
  ): void;
  solveLocalFits(m: number, width: number, crossed: number, ridge: number, moments: Pointer, out: Pointer): number;
}

export const smoothingKernels = () => kernels as unknown as SmoothingKernels;

/** The points that `kernelMoments` takes at a time, which sizes its work space. */
export const POINT_CHUNK = 256;
