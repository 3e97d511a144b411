// Means, deviations and intervals over the draws, rebuilt from the factors one cell at a time.
import { shiftRows } from '../../linalg/elementwise.ts';
import { asMatrix, column, entry, type Matrix, row, zeros } from '../../linalg/matrix.ts';
import { multiply } from '../../linalg/multiply.ts';
import { sizeOf } from '../../linalg/tensor.ts';
import { dot, indexOfMax, range, zeroVector } from '../../linalg/vector.ts';
import { Random, type StreamKey } from '../../resample/random.ts';
import { type Components, componentsOf, congruences, type Cp, factorsOf, khatriRao, rankOf } from './cp.ts';
import type { Standardization } from './problem.ts';
import { drawAt, type Draws, storeDraw } from './sampler.ts';
import { Summarizer, type Summary } from './summarizer.ts';

/** The product of the factors' rows at one cell of their modes: R · draws numbers. */
function productAt(factors: readonly Matrix[], cell: number): Float64Array {
  const positions = factors.map(
    ({ rows }, k) => Math.floor(cell / sizeOf(factors.slice(k + 1).map((F) => F.rows))) % rows,
  );
  return khatriRao(factors.map((F, k) => asMatrix(1, F.cols, row(F, positions[k])))).data;
}

/** This many numbers of the response side are held at once. */
const BLOCK_SIZE = 2 ** 20;

/** Visits the draws of every cell (p, q) of the array with these factors. `values` is reused, and may be changed. */
function forEachCell(
  { x, y }: Cp,
  count: number,
  visit: (p: number, q: number, values: Float64Array) => void,
): void {
  const [P, Q] = [x, y].map((factors) => sizeOf(factors.map(({ rows }) => rows)));
  const step = Math.ceil(BLOCK_SIZE / Math.max(x[0].cols, 1));
  const values = zeroVector(count);
  for (let first = 0; first < Q; first += step) {
    const rights = range(first, Math.min(first + step, Q)).map((q) => productAt(y, q));
    for (let p = 0; p < P; p++) {
      const left = productAt(x, p);
      rights.forEach((right, offset) => {
        values.fill(0);
        for (let start = 0; start < left.length; start += count) {
          for (let d = 0; d < count; d++) values[d] += left[start + d] * right[start + d];
        }
        visit(p, first + offset, values);
      });
    }
  }
}

/** Of B (P × Q), on the original scale. */
export function summarizeCoefficients(draws: Draws, yScales: Float64Array, level: number): Summary {
  const count = draws.sigma2.length;
  const cells = new Summarizer(sizeOf(draws.x.map(({ rows }) => rows)), yScales.length, count, level);
  forEachCell(draws, count, (p, q, values) => cells.record(p * yScales.length + q, values, yScales[q]));
  return cells.summary;
}

/** What a saved model needs for its predictive intervals. */
export interface Predictive {
  readonly draws: Draws;
  readonly level: number;
  /** The variance of a new value over σ²: 1, plus 1 / n for an estimated mean. */
  readonly inflation: number;
  readonly noise: StreamKey;
}

/** Visits the predictive draws of each cell of each new row, before they are put back on the original scale. */
export function forEachPrediction(
  { draws, inflation, noise }: Predictive,
  { xMeans }: Standardization,
  X: Matrix,
  visit: (i: number, q: number, values: Float64Array) => void,
): void {
  const count = draws.sigma2.length;
  const centered = shiftRows(X, xMeans, -1);
  const scores = zeros(X.rows, draws.x[0].cols);
  for (let d = 0; d < count; d++) {
    storeDraw(scores, multiply(centered, khatriRao(drawAt(draws, d).x)), d, count);
  }
  const random = new Random(noise);
  const spreads = draws.sigma2.map((variance) => Math.sqrt(inflation * variance));
  forEachCell({ x: [scores], y: draws.y }, count, (i, q, values) => {
    for (let d = 0; d < count; d++) values[d] += spreads[d] * random.normal();
    visit(i, q, values);
  });
}

/** Of new responses (rows × Q), on the original scale. */
export function summarizePredictions(
  predictive: Predictive,
  standardization: Standardization,
  X: Matrix,
): Summary {
  const { yMeans, yScales } = standardization;
  const cells = new Summarizer(X.rows, yMeans.length, predictive.draws.sigma2.length, predictive.level);
  forEachPrediction(predictive, standardization, X, (i, q, values) =>
    cells.record(i * yMeans.length + q, values, yScales[q], yMeans[q]),
  );
  return cells.summary;
}

/** Of the unit vectors of each mode (length × R), after matching each draw to the mode's components by order and sign. */
export function summarizeComponents(
  draws: Draws,
  mode: Components,
  expand: (cp: Cp) => Cp,
  level: number,
): Summary[] {
  const count = draws.sigma2.length;
  const R = rankOf(mode);
  const targets = factorsOf(mode);
  const all = targets.map(({ rows }) => zeros(rows * R, count));
  for (let d = 0; d < count; d++) {
    const drawn = componentsOf(expand(drawAt(draws, d)));
    const cosines = congruences(mode, drawn);
    const free = range(0, R);
    for (let r = 0; r < R; r++) {
      const [match] = free.splice(indexOfMax(free.map((s) => Math.abs(entry(cosines, r, s)))), 1);
      factorsOf(drawn).forEach((F, k) => {
        const vector = column(F, match);
        const sign = dot(vector, column(targets[k], r)) < 0 ? -1 : 1;
        for (let i = 0; i < F.rows; i++) all[k].data[(i * R + r) * count + d] = sign * vector[i];
      });
    }
  }
  return all.map((entries, k) => {
    const cells = new Summarizer(targets[k].rows, R, count, level);
    for (let cell = 0; cell < entries.rows; cell++) cells.record(cell, row(entries, cell));
    return cells.summary;
  });
}
