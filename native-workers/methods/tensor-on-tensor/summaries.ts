// Means, deviations and intervals over the draws, rebuilt from the factors one cell at a time.
import { copyOut, type Pointer, reserve, write } from '../../kernels/wasm.ts';
import { shiftRows } from '../../linalg/elementwise.ts';
import { asMatrix, column, entry, type Matrix, row, zeros } from '../../linalg/matrix.ts';
import { multiply } from '../../linalg/multiply.ts';
import { beginChain } from '../../linalg/resident.ts';
import { sizeOf } from '../../linalg/tensor.ts';
import { dot, indexOfMax, range, zeroVector } from '../../linalg/vector.ts';
import { Random, type StreamKey } from '../../resample/random.ts';
import { type Components, componentsOf, congruences, type Cp, factorsOf, khatriRao, rankOf } from './cp.ts';
import type { Standardization } from './problem.ts';
import { drawAt, type Draws, storeDraw } from './sampler.ts';
import { drawKernels, Summarizer, type Summary } from './summarizer.ts';

/** The product of the factors' rows at one cell of their modes: R · draws numbers. */
function productAt(factors: readonly Matrix[], cell: number): Float64Array {
  const positions = factors.map(
    ({ rows }, k) => Math.floor(cell / sizeOf(factors.slice(k + 1).map((F) => F.rows))) % rows,
  );
  return khatriRao(factors.map((F, k) => asMatrix(1, F.cols, row(F, positions[k])))).data;
}

/** This many numbers of the response side are held at once. */
const BLOCK_SIZE = 2 ** 20;
/** This many draws are made at once, and stay in cache. */
const RUN_SIZE = 2 ** 12;

/** The draws of cells (p, q) to (p, q + cells − 1), a row for each. They lie in the kernels' memory, so no product may be formed here. */
type Visit = (p: number, q: number, cells: number, draws: Pointer) => void;

/** Visits the draws of every cell of the array with these factors. */
function forEachCell({ x, y }: Cp, count: number, visit: Visit): void {
  const [P, Q] = [x, y].map((factors) => sizeOf(factors.map(({ rows }) => rows)));
  const width = x[0].cols;
  const step = Math.ceil(BLOCK_SIZE / Math.max(width, 1));
  const run = Math.ceil(RUN_SIZE / count);
  for (let first = 0; first < Q; first += step) {
    const cells = Math.min(step, Q - first);
    beginChain();
    const [rights, left, draws] = [reserve(cells * width), reserve(width), reserve(run * count + 1)];
    for (let q = 0; q < cells; q++) write(rights + 8 * q * width, productAt(y, first + q));
    for (let p = 0; p < P; p++) {
      write(left, productAt(x, p));
      for (let q = 0; q < cells; q += run) {
        const some = Math.min(run, cells - q);
        drawKernels().sumComponents(some, width / count, count, left, rights + 8 * q * width, draws);
        visit(p, first + q, some, draws);
      }
    }
  }
}

/** Of B (P × Q), on the original scale. */
export function summarizeCoefficients(draws: Draws, yScales: Float64Array, level: number): Summary {
  const count = draws.sigma2.length;
  const P = sizeOf(draws.x.map(({ rows }) => rows));
  const summarizer = new Summarizer(P, yScales.length, count, level, { factors: yScales });
  forEachCell(draws, count, (p, q, cells, at) => summarizer.recordAt(p * yScales.length + q, cells, at));
  return summarizer.summary;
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
function forEachPrediction(
  { draws, inflation, noise }: Predictive,
  { xMeans }: Standardization,
  X: Matrix,
  visit: Visit,
): void {
  const count = draws.sigma2.length;
  const centered = shiftRows(X, xMeans, -1);
  const scores = zeros(X.rows, draws.x[0].cols);
  for (let d = 0; d < count; d++) {
    storeDraw(scores, multiply(centered, khatriRao(drawAt(draws, d).x)), d, count);
  }
  const random = new Random(noise);
  const spreads = draws.sigma2.map((variance) => Math.sqrt(inflation * variance));
  const buffer = zeroVector(RUN_SIZE + count);
  forEachCell({ x: [scores], y: draws.y }, count, (i, q, cells, at) => {
    const values = copyOut(at, buffer.subarray(0, cells * count));
    for (let e = 0; e < values.length; e++) values[e] += spreads[e % count] * random.normal();
    write(at, values);
    visit(i, q, cells, at);
  });
}

/** For each new row, the predictive draws of the `wanted` responses, on the original scale and in the order of y. */
export function predictiveDraws(
  predictive: Predictive,
  standardization: Standardization,
  X: Matrix,
  wanted: readonly number[],
): { response: number; draws: Float64Array }[][] {
  const { yMeans, yScales } = standardization;
  const count = predictive.draws.sigma2.length;
  const byRow = range(0, X.rows).map((): { response: number; draws: Float64Array }[] => []);
  forEachPrediction(predictive, standardization, X, (i, q, cells, at) => {
    for (const response of range(q, q + cells).filter((one) => wanted.includes(one))) {
      const draws = copyOut(at + 8 * (response - q) * count, zeroVector(count));
      byRow[i].push({ response, draws: draws.map((draw) => yMeans[response] + yScales[response] * draw) });
    }
  });
  return byRow;
}

/** Of new responses (rows × Q), on the original scale. */
export function summarizePredictions(
  predictive: Predictive,
  standardization: Standardization,
  X: Matrix,
): Summary {
  const { yMeans, yScales } = standardization;
  const units = { factors: yScales, offsets: yMeans };
  const summarizer = new Summarizer(
    X.rows,
    yMeans.length,
    predictive.draws.sigma2.length,
    predictive.level,
    units,
  );
  forEachPrediction(predictive, standardization, X, (i, q, cells, at) =>
    summarizer.recordAt(i * yMeans.length + q, cells, at),
  );
  return summarizer.summary;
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
