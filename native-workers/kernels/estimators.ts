import { kernels, type Pointer } from './wasm.ts';

/** The exports of `simpls.ts`, `secular.ts`, `groups.ts`, `cells.ts` and `associations.ts` in `assembly/`, documented there. */
// prettier-ignore
interface EstimatorKernels {
  simplsWeights(p: number, r: number, k: number, deflated: Pointer, loadings: Pointer, w: Pointer, work: Pointer): number;
  simplsDeflate(p: number, r: number, k: number, deflated: Pointer, loadings: Pointer, w: Pointer, work: Pointer): number;
  simplsDirections(
    p: number, r: number, count: number, vanished: number, deflated: Pointer,
    square: Pointer, diagonal: Pointer, m: number, f: Pointer, sign: number, out: Pointer, loadings: Pointer, work: Pointer,
  ): number;
  sparseDirection(p: number, r: number, eta: number, z: Pointer, c: Pointer, work: Pointer): void;
  secularPair(n: number, d: Pointer, z: Pointer, k: number, out: Pointer): number;
  sweepGroups(
    groups: number, width: number, a: Pointer, t: Pointer, w: Pointer, g: Pointer,
    penalties: Pointer, norms: Pointer, wa: Pointer, over: Pointer, work: Pointer,
  ): number;
  relativeLikelihoods(n: number, cells: number, scores: Pointer, prior: Pointer, peaks: Pointer, decays: Pointer, work: Pointer): void;
  addMasses(
    n: number, cells: number, likelihoods: Pointer, prior: Pointer, decays: Pointer, totals: Pointer, largest: Pointer, winners: Pointer,
  ): void;
  claimCells(
    cells: number, responses: number, rank: number, places: Pointer, counts: Pointer, mixture: Pointer, next: Pointer, work: Pointer,
  ): number;
  normalizeColumns(rows: number, rank: number, a: Pointer): void;
  strongestVariables(variables: number, shuffles: number, width: number, c: Pointer, out: Pointer): void;
  partnerGains(
    variables: number, shuffles: number, width: number, c: Pointer, products: Pointer, best: Pointer, least: number, gains: Pointer,
    work: Pointer,
  ): void;
}

export const estimatorKernels = () => kernels as unknown as EstimatorKernels;
