/** The table that `decay` takes. Its first entry is the exponent below which a kernel weight is negligible. */
// prettier-ignore
export const EXPONENTIAL = memory.data<f64>([
  -46, 1.4426950408889634, 0.6931471805599453, 6755399441055744.0,
  1, 1, 1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040, 1.0 / 40320, 1.0 / 362880, 1.0 / 3628800, 1.0 / 39916800,
]);
