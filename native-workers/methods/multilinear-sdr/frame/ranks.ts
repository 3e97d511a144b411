// The choice of a rank for each mode by BIC.
import * as z from 'zod';
import { cellAt, shapeText } from '../../../definition/cells.ts';
import { listOf, type Option, textOption } from '../../../definition/options.ts';
import { sizeOf } from '../../../linalg/tensor.ts';
import { indexOfMin, lowestBy, range, sum } from '../../../linalg/vector.ts';
import type { Run } from '../../../resample/run.ts';
import { candidateTable, type CandidateTable } from '../../../stats/candidate-table.ts';
import { sizesWithin } from './problem.ts';

const MAX_COMBINATIONS = 64;

export type Dims = 'auto' | number[];

/** `rule` completes "Automatic takes …". */
export function dimsOption(rule: string): Option<Dims> {
  return textOption(z.union([z.literal('auto'), listOf(z.int().min(1))]), {
    label: 'Dimensions',
    symbol: 'd',
    help: `The number of directions in each mode. Automatic takes ${rule}.`,
    items: 'numbers',
    takes: 'a whole number for each mode, one for all, or "auto"',
    default: 'auto',
  });
}

export const ranksOption = dimsOption('the combination with the least BIC');

export interface CriterionRow {
  readonly dims: number[];
  readonly logLik: number;
  readonly bic: number;
}

export interface RankSpace {
  readonly rows: number;
  /** The lengths of the modes of x and of F. */
  readonly p: readonly number[];
  readonly q: readonly number[];
  /** Modes that must keep their full rank. */
  readonly pinned?: readonly boolean[];
  /** How many separate models share the ranks. */
  readonly copies?: number;
}

/** The least and the greatest ranks to try. */
export function rankBounds({ p, q, pinned }: RankSpace, dims: Dims): [number[], number[]] {
  const full = p.map((length, k) => Math.min(length, q[k]));
  if (dims === 'auto') return [full.map((rank, k) => (pinned?.[k] ? rank : 1)), full];
  const reason = `since a mode's rank is bounded by the lengths of x (${shapeText(p)}) and of the functions of the response (${shapeText(q)})`;
  const given = sizesWithin('dims', dims, full, reason);
  return [given, given];
}

function criterionRow({ rows, p, q, copies = 1 }: RankSpace, dims: number[], logLik: number): CriterionRow {
  const parameters = sum(dims.map((d, k) => d * (p[k] + q[k] - d))) - dims.length + 1;
  return { dims, logLik, bic: copies * parameters * Math.log(rows) - 2 * logLik };
}

/** The columns d1, d2, … of a table of candidates. */
export function dimensionLists(candidates: readonly (readonly number[])[]): Record<string, number[]> {
  return Object.fromEntries(candidates[0].map((_, k) => [`d${k + 1}`, candidates.map((dims) => dims[k])]));
}

/** Undefined when there was nothing to choose from. */
export function rankCandidates(criterion: readonly CriterionRow[]): CandidateTable | undefined {
  if (criterion.length < 2) return undefined;
  const bic = criterion.map((row) => row.bic);
  const lists = {
    ...dimensionLists(criterion.map(({ dims }) => dims)),
    logLik: criterion.map((row) => row.logLik),
    bic,
  };
  return candidateTable(lists, 'bic', indexOfMin(bic));
}

/** `larger` is a fit with one rank more, to start from. */
export interface RankTrial<Fit> {
  readonly ranks: number[];
  readonly larger: Fit | undefined;
}

export interface RankChoice<Fit> {
  readonly fit: Fit;
  readonly dims: number[];
  readonly criterion: CriterionRow[];
}

/**
 * Tries every combination, or past 64 of them descends greedily. It yields the trials in waves, each of which needs
 * only earlier ones, and is to be given their fits.
 */
export function* rankWaves<Fit extends { readonly logLik: number }>(
  space: RankSpace,
  dims: Dims,
  run: Run,
): Generator<RankTrial<Fit>[], RankChoice<Fit>, Fit[]> {
  const [least, most] = rankBounds(space, dims);
  const spans = most.map((rank, k) => rank - least[k] + 1);
  const tried = new Map<string, { fit: Fit; row: CriterionRow }>();
  function* attempt(wave: number[][]): Generator<RankTrial<Fit>[], void, Fit[]> {
    run.progress('Fitting the dimensions', Math.min(1, tried.size / sizeOf(spans)));
    const fits = yield wave.map((ranks) => {
      const neighbours = ranks.flatMap((rank, k) => tried.get(String(ranks.with(k, rank + 1)))?.fit ?? []);
      return { ranks, larger: neighbours.sort((a, b) => b.logLik - a.logLik)[0] };
    });
    wave.forEach((ranks, i) =>
      tried.set(String(ranks), { fit: fits[i], row: criterionRow(space, ranks, fits[i].logLik) }),
    );
  }
  const bestOf = (among: Iterable<{ fit: Fit; row: CriterionRow }>) =>
    lowestBy([...among], ({ row }) => row.bic);

  let listed: string[];
  if (sizeOf(spans) <= MAX_COMBINATIONS) {
    const all = range(0, sizeOf(spans)).map((position) =>
      cellAt(spans, position).map((less, k) => most[k] - less),
    );
    for (let total = sum(most); total >= sum(least); total--) {
      yield* attempt(all.filter((ranks) => sum(ranks) === total));
    }
    listed = all.map(String);
  } else {
    yield* attempt([most]);
    for (let current: number[] = []; current !== bestOf(tried.values()).row.dims;) {
      current = bestOf(tried.values()).row.dims;
      yield* attempt(current.flatMap((rank, k) => (rank > least[k] ? [current.with(k, rank - 1)] : [])));
    }
    listed = [...tried.keys()];
  }
  const trials = listed.flatMap((key) => tried.get(key) ?? []);
  const { fit, row } = bestOf(trials);
  return { fit, dims: row.dims, criterion: trials.map((one) => one.row).reverse() };
}

/** Fits the trials of `rankWaves` one by one. */
export function searchRanks<Fit extends { readonly logLik: number }>(
  space: RankSpace,
  dims: Dims,
  fitAt: (dims: number[], larger: Fit | undefined) => Fit,
  run: Run,
): RankChoice<Fit> {
  const waves = rankWaves<Fit>(space, dims, run);
  let step = waves.next();
  while (!step.done) step = waves.next(step.value.map(({ ranks, larger }) => fitAt(ranks, larger)));
  return step.value;
}
