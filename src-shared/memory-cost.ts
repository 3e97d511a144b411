// What a fit takes of memory, as a sum of a few terms that all methods share. `npm run bench -- memory` measures it.

export const DIMENSIONS = ['n', 'p', 'r'] as const;
export type Dimension = (typeof DIMENSIONS)[number];

/** Products of n rows, p predictors and r responses. */
export type MemoryTerm = Dimension | 'np' | 'nr' | 'pp' | 'pr' | 'rr' | 'ppr' | 'prr' | 'pprr';

/** How many numbers of 8 bytes each term takes at the peak: `np: 4` is four copies of the predictors. */
export type MemoryTerms = Readonly<Partial<Record<MemoryTerm, number>>>;

export interface MemoryCost {
  /** From reading the data to the result. */
  readonly fit: MemoryTerms;
  /** What the tables and plots add. */
  readonly views: MemoryTerms;
  /** A method for arrays that forms squares of all their cells, and not one for each mode. */
  readonly flattens?: boolean;
}

export interface FitSize {
  readonly n: number;
  /** Of all roles but the responses, after coding. */
  readonly p: number;
  readonly r: number;
  /** The cells of one square matrix for each side. They are fewer than p² or r² where a method avoids those. */
  readonly pp: number;
  readonly rr: number;
}

/** Code and work space; and with them garbage, which grows with the fit until it is collected. */
const BASE_BYTES = { least: 1.5e7, most: 5e7 };

/** For a method that has not been measured. */
const USUAL: MemoryCost = { fit: { n: 20, np: 4, nr: 6, pp: 6, rr: 6 }, views: { n: 30, pr: 20 } };

/** The bytes of each term. */
export function memoryByTerm(
  cost = USUAL,
  { n, p, r, pp, rr }: FitSize,
  views: boolean,
): [MemoryTerm, number][] {
  const sizes = { n, p, r, np: n * p, nr: n * r, pp, pr: p * r, rr, ppr: pp * r, prr: p * rr, pprr: pp * rr };
  return (Object.entries(sizes) as [MemoryTerm, number][]).map(([term, size]) => [
    term,
    8 * size * ((cost.fit[term] ?? 0) + (views ? (cost.views[term] ?? 0) : 0)),
  ]);
}

/** In bytes, above what an idle worker takes. */
export function memoryNeeded(cost: MemoryCost | undefined, size: FitSize, views: boolean): number {
  const terms = memoryByTerm(cost, size, views).reduce((total, [, bytes]) => total + bytes, 0);
  return terms + Math.min(BASE_BYTES.least + terms, BASE_BYTES.most);
}
