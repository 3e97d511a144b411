// For several categorical responses, whose combinations of levels are cells.
import { EXPONENTIAL } from './exponential';
import { decay } from './loops/gaussian';
import { at, axpy, copy, get, set } from './vector';

/** Smaller weights would be subnormal. */
const MIN_EXPONENT = -700.0;

/**
 * Turns the scores (n × cells) into exp(score − peak), or 0 where the prior is 0. `peaks` holds each row's largest score
 * so far and is raised; `decays` gets exp(old peak − new peak). `prior` and `work` (cells) need room for one more number.
 */
// prettier-ignore
export function relativeLikelihoods(n: i32, cells: i32, scores: usize, prior: usize, peaks: usize, decays: usize, work: usize): void {
  const floor = f64x2.splat(MIN_EXPONENT);
  for (let i = 0; i < n; i++, scores = at(scores, cells)) {
    let peak = get(peaks, i);
    for (let v = 0; v < cells; v++) if (get(scores, v) > peak && get(prior, v) > 0) peak = get(scores, v);
    set(decays, i, peak == get(peaks, i) ? 1 : Math.exp(get(peaks, i) - peak));
    set(peaks, i, peak);
    for (let v = 0; v < cells; v += 2) {
      const weights = inline.always(decay(f64x2.sub(v128.load(at(scores, v)), f64x2.splat(peak)), floor, EXPONENTIAL));
      v128.store(at(work, v), v128.and(weights, f64x2.gt(v128.load(at(prior, v)), f64x2.splat(0))));
    }
    copy(cells, work, scores);
  }
}

/**
 * Shrinks each row's total and largest mass by its decay, and takes in the masses prior · likelihood of these cells.
 * `winners` gets the cell that is the largest now, the first of equals, or −1.
 */
// prettier-ignore
export function addMasses(
  n: i32, cells: i32, likelihoods: usize, prior: usize, decays: usize, totals: usize, largest: usize, winners: usize,
): void {
  for (let i = 0; i < n; i++, likelihoods = at(likelihoods, cells)) {
    let total = get(decays, i) * get(totals, i);
    let most = get(decays, i) * get(largest, i);
    let winner = -1;
    for (let v = 0; v < cells; v++) {
      const mass = get(prior, v) * get(likelihoods, v);
      total += mass;
      if (mass <= most) continue;
      most = mass;
      winner = v;
    }
    set(totals, i, total);
    set(largest, i, most);
    set(winners, i, winner);
  }
}

/**
 * The E step of a latent class model with `rank` classes. A mixture is rows of `rank` numbers: the shares, then one for
 * each level of each response. `places` (cells × responses) gives the rows of each cell's levels. Adds the expected counts
 * to `next`, and returns the log-likelihood. work: rank.
 */
// prettier-ignore
export function claimCells(
  cells: i32, responses: i32, rank: i32, places: usize, counts: usize, mixture: usize, next: usize, work: usize,
): f64 {
  let logLik = 0.0;
  for (let v = 0; v < cells; v++, places = at(places, responses)) {
    copy(rank, mixture, work);
    for (let m = 0; m < responses; m++) {
      const profile = at(mixture, rank * (get(places, m) as i32));
      for (let r = 0; r < rank; r++) set(work, r, get(work, r) * get(profile, r));
    }
    let total = 0.0;
    for (let r = 0; r < rank; r++) total += get(work, r);
    logLik += get(counts, v) * Math.log(total);
    const weight = get(counts, v) / total;
    axpy(rank, weight, work, next);
    for (let m = 0; m < responses; m++) axpy(rank, weight, work, at(next, rank * (get(places, m) as i32)));
  }
  return logLik;
}

/** Scales each of the `rank` columns of A (rows × rank) to sum to 1. */
export function normalizeColumns(rows: i32, rank: i32, a: usize): void {
  for (let r = 0; r < rank; r++) {
    let total = 0.0;
    for (let i = 0; i < rows; i++) total += get(a, i * rank + r);
    for (let i = 0; i < rows; i++) set(a, i * rank + r, get(a, i * rank + r) / total);
  }
}
