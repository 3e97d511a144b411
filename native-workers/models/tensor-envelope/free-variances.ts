import { cholesky } from '../../linalg/cholesky.ts';
import { rowDots } from '../../linalg/elementwise.ts';
import { asMatrix, type Matrix, transpose } from '../../linalg/matrix.ts';
import { multiply, quadraticForm } from '../../linalg/multiply.ts';
import { multiplyModes, sizeOf, type Tensor } from '../../linalg/tensor.ts';
import { vectorOf } from '../../linalg/vector.ts';
import { whitenedCrossProduct } from '../../stats/separable.ts';
import { addedVariance, basisUncertainty, readRows } from './basis-uncertainty.ts';
import { type Estimate, isWhole, type Readout, type Variances } from './model.ts';

interface LeastSquaresFit {
  readonly slopes: Tensor;
  readonly effects: Tensor;
  /** The diagonal of the inverse of the centred XᵀX. */
  readonly inverseSpreads: Float64Array;
  readonly count: number;
}

function outer(x: Float64Array, y: Float64Array): Float64Array {
  return vectorOf(x.length * y.length, (i) => x[Math.floor(i / y.length)] * y[i % y.length]);
}

/** The variance with known bases, which is separable, plus a term for each estimated basis. */
export function freeVariances({ bases, sigmas }: Estimate, fit: LeastSquaresFit): Variances {
  const cells = fit.count * sizeOf(bases.map(({ rows }) => rows));
  const omegas = bases.map((G, k) => quadraticForm(sigmas[k], G));
  const toCore = bases.map(transpose);
  const theta = multiplyModes(fit.slopes, toCore);
  const signal = multiplyModes(fit.effects, toCore);
  const roots = omegas.map(cholesky);
  const uncertainties = bases.map((G, k) =>
    isWhole(G) || G.cols === 0
      ? null
      : basisUncertainty(k, G, sigmas[k], whitenedCrossProduct(signal, k, roots, 1), cells / G.rows),
  );

  function of(readout: Readout): Matrix {
    const read = bases.map((G, k) => readRows(G, k, readout));
    const lengths = read.map(({ rows }) => rows);
    const variances = read
      .map((L, k) => rowDots(multiply(L, omegas[k]), L))
      .reduce(outer, fit.inverseSpreads);
    uncertainties.forEach((uncertainty, k) => {
      if (!uncertainty) return;
      const byRow = uncertainty.byRow(readout);
      const fibres = multiplyModes(
        theta,
        read.map((L, l) => (l === k ? null : L)),
      ).data;
      const after = sizeOf(lengths.slice(k + 1));
      for (let cell = 0; cell < variances.length; cell++) {
        const slab = Math.floor(cell / (lengths[k] * after));
        const start = slab * bases[k].cols * after + (cell % after);
        variances[cell] += addedVariance(byRow, Math.floor(cell / after) % lengths[k], fibres, start, after);
      }
    });
    return asMatrix(fit.inverseSpreads.length, sizeOf(lengths), variances);
  }

  return { of, factors: [], regular: uncertainties.every((one) => one?.regular ?? true) };
}
