import type { Matrix } from '../linalg/matrix.ts';
import { basisAfterStep, projectOut } from '../linalg/subspace.ts';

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
  retract: basisAfterStep,
};

export interface Curvature {
  /** The Riemannian Hessian times a tangent Z. */
  hessian(Z: Matrix): Matrix;
  /** A positive definite approximation to the Hessian's inverse, times a tangent R. */
  precondition(R: Matrix): Matrix;
}

/** The cost's second-order behaviour at a point. The solver projects what `hessian` and `precondition` return. */
export interface LocalModel extends Curvature {
  /** Riemannian, and so tangent. */
  readonly gradient: Matrix;
  /**
   * The same two operators with their results projected, where the objective can do that sooner than the solver.
   * Each result may be overwritten by the next call.
   */
  readonly projected?: Curvature;
}

export interface Evaluation {
  /** Infinity where the cost is not defined. */
  readonly cost: number;
  /** Lazy, since a rejected step needs the cost alone. */
  localModel(): LocalModel;
}

export type Objective = (point: Matrix) => Evaluation;
