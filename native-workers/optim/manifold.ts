import { add } from '../linalg/elementwise.ts';
import type { Matrix } from '../linalg/matrix.ts';
import { orthonormalize } from '../linalg/qr.ts';
import { projectOut } from '../linalg/subspace.ts';

/** Points and tangent vectors are matrices of one shape, with the Frobenius inner product. */
export interface Manifold {
  dimension(point: Matrix): number;
  /** The part of Z that is tangent at `point`. */
  project(point: Matrix, Z: Matrix): Matrix;
  /** The point reached from `point` along the tangent Z. */
  retract(point: Matrix, Z: Matrix): Matrix;
}

/** The u-dimensional subspaces of Rᵐ, each represented by an m × u orthonormal basis. */
export const grassmann: Manifold = {
  dimension: ({ rows, cols }) => cols * (rows - cols),
  project: projectOut,
  retract: (G, Z) => orthonormalize(add(G, Z)),
};

/** The cost's second-order behaviour at a point. The solver projects what `hessian` and `precondition` return. */
export interface LocalModel {
  /** Riemannian, and so tangent. */
  readonly gradient: Matrix;
  /** The Riemannian Hessian times a tangent Z. */
  hessian(Z: Matrix): Matrix;
  /** A positive definite approximation to the Hessian's inverse, times a tangent R. */
  precondition(R: Matrix): Matrix;
}

export interface Evaluation {
  /** Infinity where the cost is not defined. */
  readonly cost: number;
  /** Lazy, since a rejected step needs the cost alone. */
  localModel(): LocalModel;
}

export type Objective = (point: Matrix) => Evaluation;
