// The efficient score in the angles of the frame:
//   U₁₂ = (s₁ᵀe₂ − e₁ᵀs₂)/n,   U₁₃ = (s₁ᵀe₃ − e₁ᵀs₂₃ − Z₁ᵀs₃)/n,   U₂₃ = −δᵀs₃/n.
import { cholesky, logDet, solveCholesky } from '../../../linalg/cholesky.ts';
import { add, scale, subtract } from '../../../linalg/elementwise.ts';
import { joinColumns, type Matrix, selectColumns } from '../../../linalg/matrix.ts';
import { center, covariance } from '../../../linalg/moments.ts';
import { crossProduct, multiply, outerProduct, quadraticForm } from '../../../linalg/multiply.ts';
import { qr, upperFactor } from '../../../linalg/qr.ts';
import { range } from '../../../linalg/vector.ts';
import type { Equations } from '../../../optim/root.ts';
import { blocksOf, type Frame, turn } from '../frame.ts';
import { rowProducts } from './gmm.ts';
import { meanGiven, type Parts, type Scorer, whitened } from './scores.ts';
import type { Origins } from './smoothing.ts';

export interface Smoothed {
  /** Standardised. */
  readonly X: Matrix;
  /** Centred. */
  readonly Y: Matrix;
  /** Y less its leave-one-out fit, and that fit, centred. */
  readonly E: Matrix;
  readonly F: Matrix;
  readonly origins: Origins;
}

/** At most 3r rows with the same mean cross-products. Normal scores with the additive δ cannot tell the difference. */
export function compressed(data: Smoothed): Smoothed {
  const { rows: n, cols: r } = data.Y;
  const R = upperFactor(qr(joinColumns(data.Y, data.E, data.F)));
  const [Y, E, F] = [0, r, 2 * r].map((first) =>
    scale(selectColumns(R, range(first, first + r)), Math.sqrt(R.rows / n)),
  );
  return { ...data, Y, E, F };
}

/** The normal pseudo-likelihood, by which roots are ranked: log|R₁₁| + log|R₂₂|₃| + log|Γ₃ᵀS_Y Γ₃|. */
export function pseudoLikelihood({ E, Y }: Smoothed, frame: Frame): number {
  const [first, second, third] = blocksOf(frame);
  const R = covariance(E);
  const volume = (S: Matrix, basis: Matrix): number => logDet(quadraticForm(S, basis));
  return (
    volume(R, first) + volume(R, joinColumns(second, third)) - volume(R, third) + volume(covariance(Y), third)
  );
}

export class EfficientScore implements Equations<Frame> {
  readonly #data: Smoothed;
  readonly #scorer: Scorer;
  readonly #kernelDelta: boolean;
  readonly move = turn;

  constructor(data: Smoothed, scorer: Scorer, delta: 'additive' | 'kernel') {
    this.#data = data;
    this.#scorer = scorer;
    this.#kernelDelta = delta === 'kernel';
  }

  parts(frame: Frame): Parts & { e2: Matrix; e3: Matrix; Z1: Matrix; mu: Matrix } {
    const { X, Y, E, origins } = this.#data;
    const [e1, e2, e3] = blocksOf(frame, multiply(E, frame.O));
    const [Z1, , Z3] = blocksOf(frame, multiply(Y, frame.O));
    const mu = solveCholesky(cholesky(crossProduct(e3)), crossProduct(e3, e2));
    return { e1, e2, e3, w: subtract(e2, multiply(e3, mu)), Z1, Z3, mu, X, origins };
  }

  values(frame: Frame): Float64Array {
    return Float64Array.from(this.#combine(frame, covariance).flatMap(({ data }) => [...data]));
  }

  /** n × angles: each row's term, whose means are `values`. */
  rowTerms(frame: Frame): Matrix {
    return joinColumns(...this.#combine(frame, rowProducts));
  }

  #combine(frame: Frame, times: (A: Matrix, B: Matrix) => Matrix): Matrix[] {
    const parts = this.parts(frame);
    const { e1, e2, e3, w, Z1, Z3, mu, X, origins } = parts;
    const { s1, s2, s3, direct } = this.#scorer(parts);
    const throughW = scale(outerProduct(s2, mu), -1);
    const s23 = direct ? add(throughW, direct) : throughW;
    const [, F2, F3] = blocksOf(frame, multiply(this.#data.F, frame.O));
    let delta = subtract(F2, multiply(F3, mu));
    if (this.#kernelDelta) {
      const both = joinColumns(whitened(Z3), X);
      const gained = subtract(meanGiven(w, both, origins), meanGiven(w, whitened(Z3), origins, both.cols));
      delta = add(delta, center(gained).centered);
    }
    return [
      subtract(times(s1, e2), times(e1, s2)),
      subtract(times(s1, e3), add(times(e1, s23), times(Z1, s3))),
      scale(times(delta, s3), -1),
    ];
  }
}
