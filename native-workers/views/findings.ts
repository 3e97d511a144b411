// Coefficients that are clear of 0, told as findings about the user's variables.
import { listed } from '../../src-shared/wording.ts';
import type { Variables } from '../definition/variables.ts';

/** The coefficient of predictor `a` for response `k`. */
export interface Effect {
  readonly a: number;
  readonly k: number;
  readonly positive: boolean;
}

/** Completes "The limits exclude 0 for 3 coefficients", from its punctuation on. The effects come clearest first. */
export type Describer = (effects: readonly Effect[]) => string;

type Predictors = Pick<Variables, 'names' | 'factors' | 'terms'>;

const MAX_NAMED = 4;
const MAX_CLAUSES = 3;

/** "where sex is male rather than female" for an indicator; undefined for a number. */
export function contrastOf(
  { factors = [] }: Pick<Variables, 'factors'>,
  predictor: string,
): string | undefined {
  for (const { name, levels } of factors) {
    const level = levels.find((one) => predictor === `${name}:${one}`);
    if (level !== undefined) return `where ${name} is ${level} rather than ${levels[0]}`;
  }
  return undefined;
}

/** The indicator of a column with two levels stands for that column. */
export function plainName({ factors = [] }: Pick<Variables, 'factors'>, predictor: string): string {
  return (
    factors.find(({ name, levels }) => levels.length === 2 && predictor === `${name}:${levels[1]}`)?.name ??
    predictor
  );
}

function verbOf(isContrast: boolean, positive: boolean, several = false): string {
  if (isContrast) return `${several ? 'are' : 'is'} ${positive ? 'higher' : 'lower'}`;
  return `${positive ? 'rise' : 'fall'}${several ? '' : 's'}`;
}

/** "rises with heat", or "is higher where sex is male rather than female". */
export function movement(x: Pick<Variables, 'factors'>, predictor: string, positive: boolean): string {
  const contrast = contrastOf(x, predictor);
  return `${verbOf(contrast !== undefined, positive)} ${contrast ?? `with ${predictor}`}`;
}

/** Beside a product, a coefficient is not its variable's effect. */
export const hasProducts = ({ terms = [] }: Predictors): boolean =>
  terms.some(({ factors }) => factors.length > 1);

export const heldFixed = ({ names, terms }: Predictors): string =>
  (terms ?? names).length > 1 ? 'with the other predictors held fixed, ' : '';

/** Each coefficient by its name and sign. */
export function bySign(nameOf: (a: number, k: number) => string): Describer {
  return (effects) => {
    const named = effects.map(
      ({ a, k, positive }) => `${nameOf(a, k)} (${positive ? 'positive' : 'negative'})`,
    );
    return named.length > MAX_NAMED
      ? `, most clearly for ${listed(named.slice(0, 3))}`
      : `: ${listed(named)}`;
  };
}

/** How the responses move with each predictor. Predictors that move them alike share a clause. */
export function byTrend(x: Predictors, responses: readonly string[]): Describer {
  return (effects) => {
    if (hasProducts(x)) return bySign((a, k) => `${x.names[a]} on ${responses[k]}`)(effects);
    const trendsOf = (some: readonly Effect[]): string[] => {
      const ordered = some.toSorted((one, other) => one.a - other.a || one.k - other.k);
      const trends = [...Map.groupBy(ordered, ({ a }) => a)].map(([a, own]) => {
        const contrast = contrastOf(x, x.names[a]);
        const moves = [true, false].flatMap((sign) => {
          const names = own.filter(({ positive }) => positive === sign).map(({ k }) => responses[k]);
          return names.length > 0
            ? `${listed(names, 5)} ${verbOf(Boolean(contrast), sign, names.length > 1)}`
            : [];
        });
        return {
          name: x.names[a],
          contrast,
          moves: moves.length > 1 ? `${moves[0]}, and ${moves[1]},` : moves[0],
        };
      });
      // Lists that were cut short may read alike and differ.
      const keyOf = ({ name, contrast, moves }: (typeof trends)[number]): string =>
        contrast || / more /.test(moves) ? name : ` ${moves}`;
      return [...Map.groupBy(trends, keyOf).values()].map(
        (alike) =>
          `${alike[0].moves} ${
            alike[0].contrast ??
            `with ${listed(
              alike.map(({ name }) => name),
              5,
            )}`
          }`,
      );
    };
    const all = trendsOf(effects);
    const [opening, clauses] =
      all.length > MAX_CLAUSES ? ['. Most clearly, and ', trendsOf(effects.slice(0, 3))] : [': ', all];
    return `${heldFixed(x) ? opening : opening.replace('and ', '')}${heldFixed(x)}${clauses.join('; ')}`;
  };
}
