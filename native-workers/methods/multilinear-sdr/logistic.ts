import { type Matrix, zeros } from '../../linalg/matrix.ts';

/** The log-likelihood of 0/1 entries with the given log odds, and the residuals x − P(x = 1). */
export function bernoulliFit(X: Matrix, logits: Matrix): { logLik: number; residuals: Matrix } {
  const residuals = zeros(X.rows, X.cols);
  const [x, odds, out] = [X.data, logits.data, residuals.data];
  let logLik = 0;
  // Each factor lies in (1, 2], so one logarithm serves hundreds of them.
  let product = 1;
  for (let i = 0; i < x.length; i++) {
    const positive = odds[i] > 0 ? 1 : 0;
    const tail = Math.exp(-Math.abs(odds[i]));
    out[i] = x[i] - (positive ? 1 : tail) / (1 + tail);
    logLik += (x[i] - positive) * odds[i];
    product *= 1 + tail;
    if (product > 1e200) {
      logLik -= Math.log(product);
      product = 1;
    }
  }
  return { logLik: logLik - Math.log(product), residuals };
}
