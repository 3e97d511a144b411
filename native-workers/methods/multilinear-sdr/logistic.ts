import { beginCall, copyOut, kernels, reserve, write } from '../../kernels/wasm.ts';
import { type Matrix, zeros } from '../../linalg/matrix.ts';

const BLOCK = 4096;

/** The log-likelihood of 0/1 entries with the given log odds, and the residuals x − P(x = 1). */
export function bernoulliFit(X: Matrix, logits: Matrix): { logLik: number; residuals: Matrix } {
  const residuals = zeros(X.rows, X.cols);
  beginCall();
  const [y, t, slopes, curvatures] = [0, 1, 2, 3].map(() => reserve(BLOCK + 1));
  let logLik = 0;
  for (let first = 0; first < X.data.length; first += BLOCK) {
    const out = residuals.data.subarray(first, first + BLOCK);
    write(y, X.data.subarray(first, first + BLOCK));
    write(t, logits.data.subarray(first, first + BLOCK));
    logLik += kernels.logisticTerms(out.length, y, t, slopes, curvatures);
    copyOut(slopes, out);
  }
  return { logLik, residuals };
}
