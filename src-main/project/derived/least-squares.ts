/** A column that adds less than this share of its length to those before it gets no weight. */
const DEPENDENT = 1e-9;

function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

function subtractScaled(from: Float64Array, weight: number, values: Float64Array): void {
  for (let i = 0; i < from.length; i++) from[i] -= weight * values[i];
}

/** Gives the function that fits a target on these columns, by modified Gram–Schmidt with one refinement. */
export function leastSquares(
  columns: readonly Float64Array[],
): (target: Float64Array) => { weights: number[]; residuals: Float64Array } {
  /** Column `j` is Σₖ loadings[k] · basis[k].unit, over the members up to its own. */
  const basis: { j: number; unit: Float64Array; loadings: number[] }[] = [];
  const sweep = (rest: Float64Array): number[] =>
    basis.map(({ unit }) => {
      const loading = dot(unit, rest);
      subtractScaled(rest, loading, unit);
      return loading;
    });
  columns.forEach((column, j) => {
    const rest = column.slice();
    const loadings = sweep(rest);
    const length = Math.sqrt(dot(rest, rest));
    if (length > DEPENDENT * Math.sqrt(dot(column, column))) {
      basis.push({ j, unit: rest.map((value) => value / length), loadings: [...loadings, length] });
    }
  });
  return (target) => {
    const weights = columns.map(() => 0);
    let residuals = target;
    for (let pass = 0; pass < 2; pass++) {
      const left = sweep(residuals.slice());
      for (let k = basis.length - 1; k >= 0; k--) {
        const { j, loadings } = basis[k];
        const step = left[k] / loadings[k];
        weights[j] += step;
        for (let l = 0; l < k; l++) left[l] -= step * loadings[l];
      }
      residuals = target.slice();
      columns.forEach((column, j) => subtractScaled(residuals, weights[j], column));
    }
    return { weights, residuals };
  };
}
