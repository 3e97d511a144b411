// A group lasso on a Kronecker quadratic, by exact updates of one group at a time.
import { estimatorKernels } from '../kernels/estimators.ts';
import { beginCall, copyIn, copyOut, kernels, type Pointer, reserve, write } from '../kernels/wasm.ts';
import { rowNorms } from '../linalg/matrices.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { zeroVector } from '../linalg/vector.ts';
import type { Solution, Stop } from './solution.ts';

/** tr(Aᵀ W A diag(g)) − 2 tr(TᵀA) + Σ_j penalties[j] ‖row j of A‖, for A and T of size groups × width. */
export interface GroupProblem {
  readonly T: Matrix;
  /** groups × groups, positive definite. */
  readonly W: Matrix;
  /** Not negative; T is zero where it is zero. */
  readonly g: Float64Array;
  readonly penalties: Float64Array;
}

const MAX_SWEEPS = 20_000;

/** Full sweeps alternate with runs of sweeps over the groups that are not 0. Also gives W A. */
function sweepUntilSettled(A: Matrix, { T, W, g, penalties }: GroupProblem, tolerance: number) {
  const { rows: groups, cols: width } = A;
  const lengths = rowNorms(A);
  beginCall();
  const [a, t, w, weights, costs, norms] = [A.data, T.data, W.data, g, penalties, lengths].map(copyIn);
  const [all, active] = [copyIn(zeroVector(groups).fill(1)), reserve(groups)];
  const [wa, work] = [reserve(A.data.length), reserve(width)];
  const refresh = (): void =>
    kernels.product(groups, width, groups, w, groups, 1, a, width, 1, wa, width, false);
  const sweep = (over: Pointer): number =>
    estimatorKernels().sweepGroups(groups, width, a, t, w, weights, costs, norms, wa, over, work);
  const finish = (iterations: number, stoppedBy: Stop) => {
    copyOut(a, A.data);
    return { iterations, stoppedBy, WA: copyOut(wa, zeroVector(A.data.length)) };
  };
  for (let sweeps = 0; sweeps < MAX_SWEEPS; sweeps++) {
    refresh();
    if (sweep(all) < tolerance) return finish(sweeps + 1, 'tolerance');
    write(active, copyOut(norms, lengths));
    while (sweeps++ < MAX_SWEEPS && sweep(active) >= tolerance);
  }
  refresh();
  return finish(MAX_SWEEPS, 'iterations');
}

/** Overwrites the start A. Stops when no group's update gains `tolerance` in a full sweep. */
export function solveGroupsInPlace(A: Matrix, problem: GroupProblem, tolerance: number): Solution<Matrix> {
  const { rows: groups, cols: width } = A;
  const { T, g, penalties } = problem;
  const { stoppedBy, iterations, WA } = sweepUntilSettled(A, problem, tolerance);
  const norms = rowNorms(A);
  let cost = 0;
  for (let j = 0; j < groups; j++) {
    if (norms[j] === 0) continue;
    for (let i = 0, at = j * width; i < width; i++, at++) {
      cost += A.data[at] * (g[i] * WA[at] - 2 * T.data[at]);
    }
    cost += penalties[j] * norms[j];
  }
  return { point: A, cost, iterations, stoppedBy };
}
