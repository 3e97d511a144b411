// Gaussian kernel smoothing, in blocks, so that memory never grows with n².
import { addParts, inParts } from '../kernels/parts.ts';
import { POINT_CHUNK, smoothingKernels } from '../kernels/smoothing.ts';
import { beginCall, copyIn, copyOut, type Pointer, reserve, reserveZeros } from '../kernels/wasm.ts';
import { NumericalError } from '../linalg/errors.ts';
import { withConstant } from '../linalg/matrices.ts';
import { asColumn, type Matrix, transpose, zeros } from '../linalg/matrix.ts';
import { columnDeviations } from '../linalg/moments.ts';
import { range, sum, vectorOf } from '../linalg/vector.ts';

/** Keeps an isolated point from producing a huge slope. */
const RIDGE = 0.1;
const CENTRE_BLOCK = 192;
/** Bounds the moments of one block of centres. */
const MAX_MOMENTS = 4_000_000;
/** A weight takes as long as this many multiplications, and a part for another thread should have this many. */
const WEIGHT_WORK = 40;
const SMALLEST_SHARED = 2 ** 23;
const MOST_TRIANGLE_PARTS = 16;

/** Centre j gives point i the weight k_ji = exp(−‖u_i − c_j‖² / (2h²)). */
export interface Neighbourhoods {
  /** n × k */
  readonly points: Matrix;
  /** m × k */
  readonly centres: Matrix;
  readonly bandwidth: number;
  /** Scales each centre's weights so that its nearest point has weight 1: then nothing underflows far from the data. */
  readonly relative?: boolean;
  /** For each centre, a point that gets no weight. */
  readonly leftOut?: ArrayLike<number>;
}

function productCount(width: number, crossed: number): number {
  return (crossed * (crossed + 1)) / 2 + (width - crossed) * crossed;
}

/**
 * Hands `use` the moments of each block of centres at each level, while they are in the kernels' memory. The blocks are
 * parts, so `use` sees no results.
 */
function eachBlock(
  { points, centres, bandwidth, relative = false, leftOut }: Neighbourhoods,
  { V, crossed, levels }: { V: Matrix; crossed: number; levels: number },
  use: (moments: Pointer, level: number, first: number, count: number, scratch: Pointer) => void,
): void {
  if (centres.rows === 0) return;
  const { rows: n, cols: k } = points;
  const features = productCount(V.cols, crossed);
  const block = Math.max(1, Math.min(CENTRE_BLOCK, Math.floor(MAX_MOMENTS / (features * levels))));
  beginCall();
  const u = copyIn(transpose(points).data);
  const c = copyIn(centres.data);
  const v = copyIn(V.data);
  const skip = copyIn(vectorOf(centres.rows, (j) => leftOut?.[j] ?? -1));
  // A small problem is not worth waking another thread for.
  const intensity = block * n * (features + WEIGHT_WORK) < SMALLEST_SHARED ? 0 : n;
  inParts(Math.ceil(centres.rows / block), intensity, (index) => {
    const first = index * block;
    const count = Math.min(block, centres.rows - first);
    const work = reserve(Math.max((block + features) * POINT_CHUNK, block * features, n) + 4);
    const sums = reserveZeros(levels * count * features);
    const offsets = reserveZeros(count);
    const [own, skipped] = [c + 8 * first * k, skip + 8 * first];
    if (relative) smoothingKernels().nearestDistances(count, n, k, own, u, skipped, offsets, work);
    // prettier-ignore
    smoothingKernels().kernelMoments(
      count, n, k, own, u, skipped, offsets, 0.5 / bandwidth ** 2, levels, v, V.cols, crossed, features, sums, work,
    );
    for (let level = 0; level < levels; level++) {
      use(sums + 8 * level * count * features, level, first, count, work);
    }
  });
}

/** Whether every point is a centre, in order, and gives itself no weight. */
function isLeaveOneOut({ points, centres, relative, leftOut }: Neighbourhoods): boolean {
  if (relative || !leftOut || centres.rows !== points.rows) return false;
  for (let i = 0; i < points.rows; i++) if (leftOut[i] !== i) return false;
  return points.data.every((value, i) => value === centres.data[i]);
}

/**
 * Row j holds Σ_i k_ji v_ia v_ib for b ≤ a and b < `crossed`, row by row of that triangle.
 * When V begins with a column of ones, `crossed` = 1 gives K V.
 */
export function kernelSums(around: Neighbourhoods, V: Matrix, crossed = 1): Matrix {
  const sums = zeros(around.centres.rows, productCount(V.cols, crossed));
  if (isLeaveOneOut(around) && sums.data.length <= MAX_MOMENTS) {
    const { rows: n, cols: k } = around.points;
    beginCall();
    const [c, u, v] = [around.points, transpose(around.points), V].map(({ data }) => copyIn(data));
    const work = (n * n * (2 * sums.cols + WEIGHT_WORK)) / 2;
    const parts = Math.min(Math.ceil(work / (2 * SMALLEST_SHARED)), MOST_TRIANGLE_PARTS);
    addParts(sums.data, parts, n / parts, (index) => {
      const total = reserveZeros(sums.data.length);
      const space = reserve(sums.data.length + POINT_CHUNK ** 2 + 4);
      // prettier-ignore
      smoothingKernels().leaveOneOutMoments(
        index, parts, n, k, c, u, 0.5 / around.bandwidth ** 2, v, V.cols, crossed, sums.cols, total, space,
      );
      return total;
    });
    return sums;
  }
  eachBlock(around, { V, crossed, levels: 1 }, (moments, _level, first, count) =>
    copyOut(moments, sums.data.subarray(first * sums.cols, (first + count) * sums.cols)),
  );
  return sums;
}

/**
 * For each centre j and column of Y, the (a, b) that minimise Σ_i k_ji (y_i − a − bᵀr_i)² + RIDGE ‖b‖², as row
 * j · responses + response of the result. There is one result for each of the bandwidths h, h/√2, h/2, …
 */
export function localLinear(around: Neighbourhoods, R: Matrix, Y: Matrix, levels = 1): Matrix[] {
  const crossed = 1 + R.cols;
  const V = withConstant(R, Y);
  const stride = Y.cols * crossed;
  const fits = range(0, levels).map(() => zeros(around.centres.rows * Y.cols, crossed));
  eachBlock(around, { V, crossed, levels }, (moments, level, first, count, scratch) => {
    smoothingKernels().solveLocalFits(count, V.cols, crossed, RIDGE, moments, scratch);
    copyOut(scratch, fits[level].data.subarray(first * stride, (first + count) * stride));
  });
  const failed = fits.some(({ data }) =>
    range(0, around.centres.rows).some((j) => Number.isNaN(data[j * stride])),
  );
  if (failed) throw new NumericalError('a local regression is singular');
  return fits;
}

/** m × responses: a + bᵀr_j, for the fits of `localLinear` and the centres' own regressors (m × p). */
export function localValues({ rows, cols, data }: Matrix, at: Matrix): Matrix {
  const values = zeros(at.rows, rows / at.rows);
  for (let fit = 0; fit < rows; fit++) {
    const centre = Math.floor(fit / values.cols);
    let total = data[fit * cols];
    for (let a = 1; a < cols; a++) total += data[fit * cols + a] * at.data[centre * at.cols + a - 1];
    values.data[fit] = total;
  }
  return values;
}

/** n^(−1/(k + 4)): the rate at which the best bandwidth in k dimensions falls with the number of rows. */
export function bandwidthRate(rows: number, dimension: number): number {
  return rows ** (-1 / (dimension + 4));
}

/** The bandwidth of a density estimate that suits a normal distribution; 1 for a constant. */
export function densityBandwidth(sample: Float64Array): number {
  return 1.06 * columnDeviations(asColumn(sample))[0] * sample.length ** -0.2 || 1;
}

/** The normal kernel estimate of the sample's density at each point of `grid`. */
export function kernelDensity(sample: Float64Array, bandwidth: number, grid: Float64Array): number[] {
  const area = sample.length * bandwidth * Math.sqrt(2 * Math.PI);
  return Array.from(
    grid,
    (at) => sum(sample.map((value) => Math.exp(-0.5 * ((at - value) / bandwidth) ** 2))) / area,
  );
}
