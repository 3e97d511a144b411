import { positiveEigen } from '../../linalg/eigen.ts';
import { mapEntries } from '../../linalg/elementwise.ts';
import type { Matrix } from '../../linalg/matrix.ts';
import { multiply, quadraticForm } from '../../linalg/multiply.ts';
import { orthogonalComplement } from '../../linalg/qr.ts';
import { fixSigns } from '../../linalg/subspace.ts';
import type { Run } from '../../resample/run.ts';
import { type CoefficientCovariance, entryVariances } from '../common/coefficient-covariance.ts';
import { twoSidedNormal } from '../common/distributions.ts';
import { ratios } from '../common/matrices.ts';

/** An orthonormal basis along which a covariance is diagonal, largest variance first. */
export interface PrincipalAxes {
  readonly axes: Matrix;
  readonly variances: Float64Array;
}

/** Rotates `basis` within its span to the eigenvectors of basisᵀ S basis, each with its largest entry positive. */
export function principalAxes(S: Matrix, basis: Matrix): PrincipalAxes {
  const { values, vectors } = positiveEigen(quadraticForm(S, basis));
  return { axes: fixSigns(multiply(basis, vectors)), variances: values };
}

/** The same for the immaterial part, all that is orthogonal to `basis`. */
export function immaterialAxes(S: Matrix, basis: Matrix): PrincipalAxes {
  return principalAxes(S, orthogonalComplement(basis));
}

/** ω/d + d/ω − 2: the information that unequal variances give about the angle between their two axes. */
export function angleInformation(omega: number, d: number): number {
  return (omega - d) ** 2 / (omega * d);
}

/** Each is p × r. Where `se` is 0, as at u = 0, the ratio and the p-value do not exist. */
export interface StandardErrors {
  readonly se: Matrix;
  readonly seOls: Matrix;
  readonly seRatio: Matrix | null;
  readonly pValue: Matrix | null;
}

export function standardErrors(
  beta: Matrix,
  covariance: CoefficientCovariance,
  seOls: Matrix,
): StandardErrors {
  const se = mapEntries(entryVariances(covariance), Math.sqrt);
  if (se.data.every((value) => value === 0)) return { se, seOls, seRatio: null, pValue: null };

  return { se, seOls, seRatio: ratios(seOls, se), pValue: mapEntries(ratios(beta, se), twoSidedNormal) };
}

export function warnOfFewRows(rows: number, size: number, reduced: string, run: Run): void {
  if (rows >= 5 * size) return;
  run.warn(
    `With ${rows} rows for ${size} ${reduced}, fewer than 5 for each, BIC and the standard errors are unreliable: both rest on large samples. Check the errors with the bootstrap.`,
  );
}
