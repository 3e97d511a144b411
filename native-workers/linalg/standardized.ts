import { type Matrix, selectColumns, selectRows } from './matrix.ts';
import { columnDeviations, columnMeans } from './moments.ts';

/** An input some of whose columns the user's recipe standardised. The mark is plain data, so it reaches every worker. */
export interface StandardizedMatrix extends Matrix {
  readonly standardized: readonly number[];
}

export interface Scaling {
  readonly mean: number;
  /** With divisor n − 1; 1 for a constant, which is only centred. */
  readonly deviation: number;
}

/** For each of `columns`, learnt from `rows` alone. */
export function learnScalings(X: Matrix, columns: readonly number[], rows?: readonly number[]): Scaling[] {
  const learnt = selectColumns(rows ? selectRows(X, rows) : X, columns);
  const means = columnMeans(learnt);
  return Array.from(columnDeviations(learnt, means), (deviation, k) => ({
    mean: means[k],
    deviation: deviation || 1,
  }));
}

export function standardizeInPlace(
  X: Matrix,
  columns: readonly number[],
  scalings: readonly Scaling[],
): void {
  for (let i = 0; i < X.rows; i++) {
    for (let k = 0, end = columns.length; k < end; k++) {
      const at = i * X.cols + columns[k];
      X.data[at] = (X.data[at] - scalings[k].mean) / scalings[k].deviation;
    }
  }
}

export function isStandardized(value: object): value is StandardizedMatrix {
  return 'standardized' in value && Array.isArray(value.standardized) && 'data' in value;
}
