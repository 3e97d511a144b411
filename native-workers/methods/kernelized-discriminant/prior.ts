// The prior of the cells. Cell frequencies give an unseen cell no chance, so the default is a latent class model.
import { estimatorKernels } from '../../kernels/estimators.ts';
import { beginCall, copyIn, copyOut, reserve, write } from '../../kernels/wasm.ts';
import { sizeOf } from '../../linalg/tensor.ts';
import { highestBy, range, sum, vectorOf, zeroVector } from '../../linalg/vector.ts';
import type { Random } from '../../resample/random.ts';
import { type Cell, countsAt, levelCounts, type Observed } from './cells.ts';

export type PriorKind = 'latent' | 'empirical' | 'uniform';

/** π_v = Σ_r δ_r Π_m ψ_rm(v_m) */
interface Mixture {
  readonly shares: Float64Array;
  /** For each response, levels × R, row by row. */
  readonly profiles: readonly Float64Array[];
}

export interface Prior {
  readonly sizes: readonly number[];
  /** The distribution of the cells. Projects store it under this name. */
  readonly law: Mixture | Observed;
  /** The share that is spread evenly over all cells. */
  readonly spread: number;
}

export const SPREAD = 0.001;
const STARTS = 5;
const MAX_STEPS = 500;

function probabilityOf({ shares, profiles }: Mixture, cell: Cell): number {
  let total = 0;
  for (let r = 0, end = shares.length; r < end; r++) {
    let term = shares[r];
    for (let m = 0, end = cell.length; m < end; m++) term *= profiles[m][cell[m] * shares.length + r];
    total += term;
  }
  return total;
}

/** Scales each latent class's entries to sum to 1. */
function normalizeInPlace(profile: Float64Array, rank: number): Float64Array {
  for (let r = 0; r < rank; r++) {
    let total = 0;
    for (let at = r; at < profile.length; at += rank) total += profile[at];
    for (let at = r; at < profile.length; at += rank) profile[at] /= total;
  }
  return profile;
}

function expectationMaximization({ cells, counts }: Observed, start: Mixture): Mixture & { logLik: number } {
  const rank = start.shares.length;
  const lengths = [1, ...start.profiles.map(({ length }) => length / rank)];
  // A mixture's rows of `rank` numbers: the shares, and from firsts[m + 1] on, the levels of response m.
  const firsts = lengths.map((_, k) => sum(lengths.slice(0, k)));
  const blank = zeroVector(rank * sum(lengths)).fill(1e-12, rank);
  const kernels = estimatorKernels();
  beginCall();
  const places = copyIn(
    Float64Array.from(cells.flatMap((cell) => cell.map((level, m) => firsts[m + 1] + level))),
  );
  const [weights, work] = [copyIn(Float64Array.from(counts)), reserve(rank)];
  let mixture = copyIn(Float64Array.from([start.shares, ...start.profiles].flatMap((part) => [...part])));
  let next = reserve(blank.length);
  for (let step = 0, last = -Infinity; ; step++) {
    write(next, blank);
    const logLik = kernels.claimCells(
      cells.length,
      lengths.length - 1,
      rank,
      places,
      weights,
      mixture,
      next,
      work,
    );
    if (logLik - last < 1e-6 || step === MAX_STEPS) {
      const [shares, ...profiles] = lengths.map((rows, k) =>
        copyOut(mixture + 8 * rank * firsts[k], new Float64Array(rows * rank)),
      );
      return { shares, profiles, logLik };
    }
    last = logLik;
    kernels.normalizeColumns(rank, 1, next);
    for (let k = 1, end = lengths.length; k < end; k++) {
      kernels.normalizeColumns(lengths[k], rank, next + 8 * rank * firsts[k]);
    }
    const spent = mixture;
    mixture = next;
    next = spent;
  }
}

function product(margins: readonly number[][]): Mixture {
  return {
    shares: Float64Array.of(1),
    profiles: margins.map((counts) => normalizeInPlace(Float64Array.from(counts), 1)),
  };
}

/** Rank 1 is the product of the marginal frequencies. At higher ranks EM can drive cells to 0, so a little is spread evenly. */
export function fitPrior(
  kind: PriorKind,
  rank: number,
  observed: Observed,
  sizes: readonly number[],
  random: Random,
): Prior {
  if (kind === 'empirical') {
    return { sizes, law: { cells: observed.cells, counts: observed.counts }, spread: 0 };
  }
  if (kind === 'uniform') {
    return { sizes, law: product(sizes.map((size) => new Array<number>(size).fill(1))), spread: 0 };
  }
  if (rank === 1) return { sizes, law: product(levelCounts(observed, sizes)), spread: 0 };
  const drawn = (length: number, classes: number): Float64Array =>
    normalizeInPlace(
      vectorOf(length * classes, () => random.uniform()),
      classes,
    );
  const fits = range(0, STARTS).map(() =>
    expectationMaximization(observed, {
      shares: drawn(rank, 1),
      profiles: sizes.map((size) => drawn(size, rank)),
    }),
  );
  const { shares, profiles } = highestBy(fits, ({ logLik }) => logLik);
  return { sizes, law: { shares, profiles }, spread: SPREAD };
}

export function priorAt({ sizes, law, spread }: Prior, cells: readonly Cell[]): Float64Array {
  const even = spread / sizeOf(sizes);
  if ('counts' in law) {
    const rows = sum(law.counts);
    return Float64Array.from(countsAt(law, cells), (count) => ((1 - spread) * count) / rows + even);
  }
  return Float64Array.from(cells, (cell) => (1 - spread) * probabilityOf(law, cell) + even);
}
