import { centredCrossProduct } from './centred-rows.ts';
import { tryCholesky } from './cholesky.ts';
import { scaleBothSides } from './matrices.ts';
import { asColumn, asRow, diagonal, type Matrix, row, selectColumns, selectRows, zeros } from './matrix.ts';
import { columnMeans, deviationsFrom } from './moments.ts';
import { solveLowerTransposed } from './triangular.ts';
import { dot, range } from './vector.ts';

/** A column counts as dependent when earlier ones leave less than this share of its variance unexplained. */
const PIVOT_TOLERANCE = 1e-10;
/** Where every share is above this, rounding cannot decide. */
const CLEAR_PIVOT = 1e-8;

export interface Dependence {
  readonly column: number;
  /** The earlier columns that it is a linear function of; none for a constant. */
  readonly on: number[];
}

/** Splits the columns of X, from left to right, into independent ones and the rest: Cholesky of the correlations. */
export function findDependences(X: Matrix): { independent: number[]; dependences: Dependence[] } {
  const means = columnMeans(X);
  const squares = centredCrossProduct({ X, centres: asRow(means) });
  const shrink = deviationsFrom(diagonal(squares), means, X.rows).map((deviation) =>
    deviation > 0 ? 1 / deviation : 0,
  );
  const correlations = scaleBothSides(squares, shrink);
  const root = tryCholesky(correlations);
  if (root && diagonal(root).every((pivot) => pivot ** 2 > CLEAR_PIVOT * X.rows)) {
    return { independent: range(0, X.cols), dependences: [] };
  }
  const L = zeros(X.cols, X.cols);
  const independent: number[] = [];
  const dependences: Dependence[] = [];

  for (let column = 0; column < X.cols; column++) {
    const rank = independent.length;
    const target = row(correlations, column);
    const next = row(L, rank);
    next.fill(0);
    for (let k = 0; k < rank; k++) {
      const known = row(L, k);
      next[k] = (target[independent[k]] - dot(known.subarray(0, k), next)) / known[k];
    }
    const pivot = target[column] - dot(next, next);
    if (pivot > PIVOT_TOLERANCE * target[column]) {
      next[rank] = Math.sqrt(pivot);
      independent.push(column);
    } else {
      const leading = selectColumns(selectRows(L, range(0, rank)), range(0, rank));
      const weights = solveLowerTransposed(leading, asColumn(next.slice(0, rank))).data;
      dependences.push({ column, on: independent.filter((_, k) => Math.abs(weights[k]) > 1e-4) });
    }
  }
  return { independent, dependences };
}
