// Starts that differ from a basis by one direction. The objective has a local minimum near almost every set of
// u eigenvectors, so these moves, not the local optimiser, take the search from one minimum to a better one.
import { cholesky } from '../../../linalg/cholesky.ts';
import { symmetricEigen } from '../../../linalg/eigen.ts';
import { columnDots } from '../../../linalg/elementwise.ts';
import { joinColumns, type Matrix, selectColumns } from '../../../linalg/matrix.ts';
import { crossProduct, multiply, quadraticForm } from '../../../linalg/multiply.ts';
import { orthogonalComplement } from '../../../linalg/qr.ts';
import { solveLower } from '../../../linalg/triangular.ts';
import { largestPositions, vectorOf } from '../../../linalg/vector.ts';
import type { EnvelopeProblem } from './problem.ts';

/** Above this size, eigendecompositions cost more than all else, and the search makes fewer of them. */
export const LARGE_PROBLEM = 50;

/** Coordinates in `basis` of the eigenvectors of N, and optionally of M, restricted to its span. */
function restrictedEigenvectors(problem: EnvelopeProblem, basis: Matrix, ofBoth: boolean): Matrix {
  const ofN = symmetricEigen(quadraticForm(problem.N, basis)).vectors;
  return ofBoth ? joinColumns(symmetricEigen(crossProduct(basis, problem.timesM(basis))).vectors, ofN) : ofN;
}

/** The span of G without the direction G a, for a unit vector a (u × 1). */
function without(G: Matrix, a: Matrix): Matrix {
  return multiply(G, orthogonalComplement(a));
}

/** Factors by which |GᵀKG| changes, for K = M or V; A stands for GᵀKG. */
interface Factors {
  /** On dropping G a: aᵀA⁻¹a. */
  readonly dropping: Float64Array;
  /** On adding w: wᵀKw − cᵀA⁻¹c with c = GᵀKw. */
  readonly adding: Float64Array;
  /** aᵀA⁻¹c for each pair; doing both multiplies by dropping · adding + coupling². */
  readonly coupling: Float64Array;
}

function factorsOf(timesK: (X: Matrix) => Matrix, G: Matrix, leaving: Matrix, entering: Matrix): Factors {
  const root = cholesky(crossProduct(G, timesK(G)));
  const KW = timesK(entering);
  const a = solveLower(root, leaving);
  const c = solveLower(root, crossProduct(G, KW));
  const explained = columnDots(c, c);
  return {
    dropping: columnDots(a, a),
    adding: columnDots(entering, KW).map((total, j) => total - explained[j]),
    coupling: crossProduct(a, c).data,
  };
}

/** Bases one move away from a given one, the most promising first. */
export interface Neighbourhood {
  additions(count: number): Matrix[];
  removals(count: number): Matrix[];
  swaps(count: number): Matrix[];
}

function lowest(count: number, size: number, cost: (index: number) => number): number[] {
  return largestPositions(
    vectorOf(size, (index) => -cost(index)),
    count,
  );
}

/** Ranks every move by its exact effect on the objective, at a cost of O(m u²) beyond the eigenvectors. */
export function neighbourhoodOf(problem: EnvelopeProblem, G: Matrix): Neighbourhood {
  const G0 = orthogonalComplement(G);
  const leaving = restrictedEigenvectors(problem, G, true);
  const entering = multiply(G0, restrictedEigenvectors(problem, G0, problem.size <= LARGE_PROBLEM));
  const inM = factorsOf((X) => problem.timesM(X), G, leaving, entering);
  const inV = factorsOf((X) => multiply(problem.V, X), G, leaving, entering);
  const width = entering.cols;

  const drop = (i: number): Matrix => without(G, selectColumns(leaving, [i]));
  const append = (H: Matrix, j: number): Matrix => joinColumns(H, selectColumns(entering, [j]));
  const swapFactor = ({ dropping, adding, coupling }: Factors, pair: number): number =>
    dropping[Math.floor(pair / width)] * adding[pair % width] + coupling[pair] ** 2;

  return {
    additions: (count) => lowest(count, width, (j) => inM.adding[j] * inV.adding[j]).map((j) => append(G, j)),
    removals: (count) => lowest(count, leaving.cols, (i) => inM.dropping[i] * inV.dropping[i]).map(drop),
    swaps: (count) =>
      lowest(count, leaving.cols * width, (pair) => swapFactor(inM, pair) * swapFactor(inV, pair)).map(
        (pair) => append(drop(Math.floor(pair / width)), pair % width),
      ),
  };
}
