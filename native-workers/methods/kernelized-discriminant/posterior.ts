// The probabilities of the cells for new rows. Cells are streamed in blocks, and no density is ever formed.
import { cellAt } from '../../definition/cells.ts';
import { estimatorKernels } from '../../kernels/estimators.ts';
import { beginCall, copyIn, copyOut, reserve } from '../../kernels/wasm.ts';
import { add, rowDots, scaleRows, shiftRows } from '../../linalg/elementwise.ts';
import { asMatrix, fromRows, type Matrix, rowRange, selectColumns, zeros } from '../../linalg/matrix.ts';
import { crossProduct, multiply, outerProduct } from '../../linalg/multiply.ts';
import { sizeOf } from '../../linalg/tensor.ts';
import { descendingOrder, indexOfMax, range, zeroVector } from '../../linalg/vector.ts';
import { bestClasses } from '../../stats/classes.ts';
import { type Cell, cellsFrom, observe } from './cells.ts';
import { type Features, featuresAt } from './kernel.ts';
import { type Prior, priorAt } from './prior.ts';

/** Beyond this many cells they are searched, not listed. */
export const MAX_LISTED = 2 ** 20;
const BLOCK_CELLS = 4096;
const CLIMBS = 20;

/** μ_v = x̄ + α z_v for the features z_v of cell v, with the common precision Ω. */
export interface Rule {
  readonly features: Features;
  readonly xMeans: Float64Array;
  /** p × r */
  readonly alpha: Matrix;
  readonly precision: Matrix;
  /** After screening, the columns of x that the rule describes. */
  readonly kept?: readonly number[];
}

/** Some cells, their features (cells × r), and their probabilities under each of the priors compared. */
export interface Block {
  readonly cells: readonly Cell[];
  readonly Z: Matrix;
  readonly priors: readonly Float64Array[];
}

export function blockOf(features: Features, priors: readonly Prior[], cells: readonly Cell[]): Block {
  return { cells, Z: featuresAt(features, cells), priors: priors.map((prior) => priorAt(prior, cells)) };
}

export function* allCells(features: Features, priors: readonly Prior[]): Generator<Block> {
  const { sizes } = priors[0];
  for (let first = 0, total = sizeOf(sizes); first < total; first += BLOCK_CELLS) {
    const indices = range(first, Math.min(first + BLOCK_CELLS, total));
    yield blockOf(
      features,
      priors,
      indices.map((index) => cellAt(sizes, index)),
    );
  }
}

/** The rule for given rows, in the space of the features, where a cell costs r rather than p². */
export interface Scorer {
  /** rows × r: (x − x̄)ᵀΩα, and r × r: αᵀΩα. */
  readonly pulls: Matrix;
  readonly metric: Matrix;
}

export function scorerOf({ xMeans, alpha, precision, kept }: Rule, x: Matrix): Scorer {
  const X = kept ? selectColumns(x, kept) : x;
  const directions = multiply(precision, alpha);
  return { pulls: multiply(shiftRows(X, xMeans, -1), directions), metric: crossProduct(alpha, directions) };
}

/** rows × cells: the log likelihood of each cell, up to a constant for each row. */
export function scoresAt({ pulls, metric }: Scorer, Z: Matrix): Matrix {
  return shiftRows(outerProduct(pulls, Z), rowDots(multiply(Z, metric), Z), -0.5);
}

/** For each row, under one prior. */
export interface Posterior {
  /** The log of Σ_v π_v exp(score_v). */
  readonly logTotals: Float64Array;
  /** The likeliest cell; a tie goes to the first. */
  readonly best: Cell[];
  /** For each response, rows × levels. */
  readonly marginals: Matrix[];
}

/** One for each prior of the blocks, which must agree on the cells that cannot occur. `sizes` may be empty, to skip the marginals. */
export function posteriorsOver(
  blocks: Iterable<Block>,
  scorer: Scorer,
  sizes: readonly number[],
  priorCount = 1,
): Posterior[] {
  const n = scorer.pulls.rows;
  // Sums are kept relative to each row's largest score so far.
  const peaks = zeroVector(n).fill(-Infinity);
  const sums = range(0, priorCount).map(() => ({
    totals: zeroVector(n),
    largest: zeroVector(n),
    best: new Array<Cell>(n),
    marginals: sizes.map((size) => zeros(n, size)),
  }));
  for (const { cells, Z, priors } of blocks) {
    const { data } = scoresAt(scorer, Z);
    const kernels = estimatorKernels();
    beginCall();
    const [likelihoods, tops, shrink] = [copyIn(data), copyIn(peaks), reserve(n)];
    const [possible, work] = [copyIn(priors[0]), reserve(cells.length + 1)];
    kernels.relativeLikelihoods(n, cells.length, likelihoods, possible, tops, shrink, work);
    copyOut(tops, peaks);
    sums.forEach(({ totals, largest, best }, k) => {
      const [total, most, winners] = [copyIn(totals), copyIn(largest), reserve(n)];
      kernels.addMasses(n, cells.length, likelihoods, copyIn(priors[k]), shrink, total, most, winners);
      copyOut(total, totals);
      copyOut(most, largest);
      copyOut(winners, zeroVector(n)).forEach((winner, i) => winner >= 0 && (best[i] = cells[winner]));
    });
    if (sizes.length === 0) continue;
    const [weights, decays] = [
      asMatrix(n, cells.length, copyOut(likelihoods, data)),
      copyOut(shrink, zeroVector(n)),
    ];
    sums.forEach(({ marginals }, k) =>
      sizes.forEach((size, m) => {
        const atLevels = zeros(cells.length, size);
        cells.forEach((cell, v) => (atLevels.data[v * size + cell[m]] = priors[k][v]));
        marginals[m] = add(scaleRows(marginals[m], decays), multiply(weights, atLevels));
      }),
    );
  }
  return sums.map(({ totals, best, marginals }) => ({
    logTotals: totals.map((total, i) => peaks[i] + Math.log(total)),
    best,
    marginals: marginals.map((A) => ({
      ...A,
      data: A.data.map((mass, at) => mass / totals[Math.floor(at / A.cols)]),
    })),
  }));
}

/** The cells met on climbing, one response at a time, from the likeliest seen cells of a single row. */
function climbedCells(features: Features, prior: Prior, scorer: Scorer): Block {
  const logPosteriors = ({ Z, priors }: Block): Float64Array =>
    scoresAt(scorer, Z).data.map((score, v) => score + Math.log(priors[0][v]));
  const seen = blockOf(features, [prior], features.observed.cells);
  const met = [...seen.cells];
  const expanded = new Set<string>();
  for (const start of descendingOrder(logPosteriors(seen)).slice(0, CLIMBS)) {
    for (let cell = seen.cells[start]; !expanded.has(String(cell));) {
      expanded.add(String(cell));
      const from = cell;
      const around = [
        from,
        ...prior.sizes.flatMap((size, m) => range(0, size).map((level) => from.with(m, level))),
      ];
      met.push(...around);
      cell = around[indexOfMax(logPosteriors(blockOf(features, [prior], around)))];
    }
  }
  return blockOf(features, [prior], observe(met).cells);
}

/** Over all cells, or when they are too many, over those that each row's climb meets. */
export function posteriorOf(rule: Rule, prior: Prior, X: Matrix, maxListed = MAX_LISTED): Posterior {
  const { sizes } = prior;
  const scorer = scorerOf(rule, X);
  if (sizeOf(sizes) <= maxListed) return posteriorsOver(allCells(rule.features, [prior]), scorer, sizes)[0];
  const rows = range(0, X.rows).map((i) => {
    const own = { ...scorer, pulls: rowRange(scorer.pulls, i, i + 1) };
    return posteriorsOver([climbedCells(rule.features, prior, own)], own, sizes)[0];
  });
  return {
    logTotals: Float64Array.from(rows, ({ logTotals }) => logTotals[0]),
    best: rows.map(({ best }) => best[0]),
    marginals: sizes.map((_, m) => fromRows(rows.map(({ marginals }) => marginals[m].data))),
  };
}

/** Each response's likeliest level, which need not be that of the likeliest cell. */
export const marginalCells = (marginals: readonly Matrix[]): Cell[] => cellsFrom(marginals.map(bestClasses));
