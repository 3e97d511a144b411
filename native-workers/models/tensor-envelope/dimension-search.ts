// Which dimensions to try, one for each mode, when the whole grid is too large.
import { gridBetween } from '../../definition/cells.ts';
import { sizeOf } from '../../linalg/tensor.ts';
import { lowestBy } from '../../linalg/vector.ts';

const LARGEST_FULL_GRID = 64;
const LIMIT_STEP = 5;
/** A screened fit this close to the best criterion is fitted again with care, as are at most `MAX_CONTENDERS` of them. */
const CONTENDER_MARGIN = 10;
const MAX_CONTENDERS = 3;

export interface Trial {
  readonly u: readonly number[];
  /** Lower is better. */
  readonly criterion: number;
}

export interface DimensionSearch<T extends Trial> {
  readonly lowest: readonly number[];
  readonly limits: readonly number[];
  /** A limit that the winner touches is raised, as far as these. */
  readonly ceilings: readonly number[];
  /** The model with no effect. */
  readonly none: readonly number[];
  screen(candidates: number[][]): Promise<T[]>;
  /** More careful fits, which replace the screened ones. */
  refit?(contenders: T[]): Promise<T[]>;
  /** The most trials to refit. */
  readonly contenders?: number;
}

/** Every trial, from the smallest model up, the best, and the limits in the end. */
export async function searchDimensions<T extends Trial>(search: DimensionSearch<T>) {
  const { lowest, ceilings, none } = search;
  const trials = new Map<string, T>();
  const ordered = (): T[] => [...trials.values()].sort((a, b) => sizeOf(a.u) - sizeOf(b.u));
  const bestOf = (among: T[]): T => lowestBy(among, ({ criterion }) => criterion);
  const leader = (): readonly number[] => bestOf(ordered().filter(({ u }) => !u.includes(0))).u;
  let limits = search.limits;

  async function visit(candidates: number[][]): Promise<void> {
    const fresh = candidates.filter((u) => !trials.has(String(u)));
    if (fresh.length > 0) for (const trial of await search.screen(fresh)) trials.set(String(trial.u), trial);
  }

  /** Diagonal moves count: with one predictor, (2, 1) can gain nothing while (2, 2) gains much. */
  async function movesWithin(reach: number): Promise<boolean> {
    const from = leader();
    const low = from.map((u, k) => Math.max(u - reach, lowest[k]));
    await visit(
      gridBetween(
        low,
        from.map((u, k) => Math.min(u + reach, limits[k])),
      ),
    );
    return leader() !== from;
  }

  async function climb(): Promise<void> {
    let moved = true;
    while (moved) moved = (await movesWithin(1)) || (await movesWithin(2));
  }

  await visit([[...none], [...lowest]]);
  for (let raised = true; raised;) {
    if (sizeOf(limits.map((limit, k) => limit - lowest[k] + 1)) <= LARGEST_FULL_GRID) {
      await visit(gridBetween(lowest, limits));
    } else await climb();
    const { u } = bestOf(ordered());
    const wider = limits.map((limit, k) =>
      u[k] === limit ? Math.min(limit + LIMIT_STEP, ceilings[k]) : limit,
    );
    raised = String(wider) !== String(limits);
    limits = wider;
  }

  const ranked = ordered().sort((a, b) => a.criterion - b.criterion);
  const contenders = ranked
    .slice(0, search.contenders ?? MAX_CONTENDERS)
    .filter(({ criterion }) => criterion <= ranked[0].criterion + CONTENDER_MARGIN);
  for (const trial of (await search.refit?.(contenders)) ?? []) trials.set(String(trial.u), trial);
  return { trials: ordered(), best: bestOf(ordered()), limits };
}
