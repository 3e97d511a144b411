// Operations on small square matrices.
import { cholesky, inverseFactor, solveCholesky, tryCholesky } from './cholesky.ts';
import { symmetricEigen } from './eigen.ts';
import { addScaled, scaleColumns, scaleRows } from './elementwise.ts';
import { diagonal, identity, type Matrix, selectColumns, zeros } from './matrix.ts';
import { crossProduct, multiply } from './multiply.ts';
import { range } from './vector.ts';

/** The given rows and columns of S; by default the same ones of each. */
export function subBlock({ cols, data }: Matrix, rows: readonly number[], columns = rows): Matrix {
  const block = zeros(rows.length, columns.length);
  const out = block.data;
  for (let i = 0, at = 0, end = rows.length; i < end; i++) {
    const start = rows[i] * cols;
    for (let j = 0, end = columns.length; j < end; j++) out[at++] = data[start + columns[j]];
  }
  return block;
}

/** K with K Kᵀ = T⁻¹ or, when the semidefinite T is singular, its pseudo-inverse; K then has fewer columns than rows. */
export function inverseRoot(T: Matrix): Matrix {
  const negligible = 1e-11;
  const L = tryCholesky(T);
  const scales = diagonal(T);
  if (L && diagonal(L).every((pivot, i) => pivot * pivot > negligible * Math.max(scales[i], 1))) {
    return inverseFactor(L);
  }
  const { values, vectors } = symmetricEigen(T);
  const kept = values.filter((value) => value > negligible * Math.max(values[0], 1));
  return scaleColumns(
    selectColumns(vectors, range(0, kept.length)),
    kept.map((value) => value ** -0.5),
  );
}

/** `inverseRoot` on the correlation scale, for information on parameters whose units differ. */
export function informationRoot(information: Matrix): Matrix {
  const shrink = diagonal(information).map((value) => (value > 0 ? value ** -0.5 : 0));
  return scaleRows(inverseRoot(scaleRows(scaleColumns(information, shrink), shrink)), shrink);
}

/** The rotation (I − B/2)⁻¹(I + B/2) of a skew B, computed as (I + BᵀB/4)⁻¹(I + B/2)². */
export function cayleyRotation(B: Matrix): Matrix {
  const I = identity(B.rows);
  const half = addScaled(I, 0.5, B);
  return solveCholesky(cholesky(addScaled(I, 0.25, crossProduct(B))), multiply(half, half));
}
