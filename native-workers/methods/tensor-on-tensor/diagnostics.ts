// Whether one Markov chain has run long enough.
import { asColumn } from '../../linalg/matrix.ts';
import { center, columnDeviations, columnMeans } from '../../linalg/moments.ts';
import { dot } from '../../linalg/vector.ts';

/** By Geyer's initial monotone sequence of autocorrelations, and at most the length. NaN for a constant chain. */
export function effectiveSize(chain: Float64Array): number {
  const { data } = center(asColumn(chain)).centered;
  const n = data.length;
  const squares = dot(data, data);
  const correlation = (lag: number): number => dot(data.subarray(0, n - lag), data.subarray(lag)) / squares;
  let [time, ceiling] = [-1, Infinity];
  for (let lag = 0; lag + 1 < n; lag += 2) {
    ceiling = Math.min(ceiling, correlation(lag) + correlation(lag + 1));
    if (!(ceiling > 0)) break;
    time += 2 * ceiling;
  }
  return squares > 0 ? n / Math.max(time, 1) : NaN;
}

/** Gelman and Rubin's R̂ of the two halves: near 1 when they agree. NaN for a constant chain. */
export function splitRHat(chain: Float64Array): number {
  const n = chain.length >> 1;
  const [first, second] = [chain.subarray(0, n), chain.subarray(-n)].map(asColumn);
  const within = (columnDeviations(first)[0] ** 2 + columnDeviations(second)[0] ** 2) / 2;
  const between = (columnMeans(first)[0] - columnMeans(second)[0]) ** 2 / 2;
  return Math.sqrt((n - 1) / n + between / within);
}
