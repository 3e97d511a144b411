// Refuses a fit whose declared cost of memory is more than the computer has.
import type { MethodInfo } from '../../../src-shared/catalogue.ts';
import { InputError } from '../../../src-shared/errors.ts';
import { formatBytes } from '../../../src-shared/limits.ts';
import {
  type Dimension,
  DIMENSIONS,
  type FitSize,
  memoryByTerm,
  memoryNeeded,
} from '../../../src-shared/memory-cost.ts';
import { counted, listed } from '../../../src-shared/wording.ts';
import { sum } from '../../linalg/vector.ts';
import { availableMemory } from './available-memory.ts';
import type { Selected } from './selection.ts';

/** The declared costs are within this factor of what was measured. */
const PRECISION = 1.5;
const NOUNS: Record<Dimension, string> = { n: 'row', p: 'predictor', r: 'response' };

/** One role's variables. */
export interface RoleSize {
  readonly key: string;
  readonly width: number;
  /** Those that screening leaves, or more. */
  readonly kept?: number;
  readonly arrayShape?: readonly number[] | null;
}

export interface MemoryBudget {
  /** In bytes. */
  readonly available: number;
  /** The tables and plots are wanted too. */
  readonly views: boolean;
}

function widthOf({ role, columns, own, terms }: Selected): number {
  if (role.text !== 'indicators') return own + terms.length;
  const widths = columns.map(({ levels }) => (levels ? Math.max(levels.length - 1, 1) : 1));
  const ofTerms = terms.map((factors) => factors.reduce((width, { column }) => width * widths[column], 1));
  return sum(widths.slice(0, own)) + sum(ofTerms);
}

/** How many columns screening keeps from the method; it may be more. */
function screenedAtLeast({ steps = [], columns }: Selected): number {
  const dropped = steps.map((step) => {
    if (step.step !== 'screen') return 0;
    const listed = new Set(step.columns);
    return columns.filter(({ name }) => listed.has(name)).length - step.keep;
  });
  return Math.max(0, ...dropped);
}

/** The text column whose levels make up most of the variables, if there is one. */
function crowdingColumn(selections: readonly Selected[], variables: number): string | undefined {
  const crowding = selections
    .flatMap(({ role, columns }) => (role.text === 'indicators' ? columns : []))
    .find(({ levels }) => levels && levels.length > variables / 2);
  return (
    crowding &&
    `The column "${crowding.name}" has ${counted(crowding.levels?.length ?? 0, 'level')}, and each becomes a variable. Remove it, or merge its levels.`
  );
}

export function fitSize(
  { needs, memory }: Pick<MethodInfo, 'needs' | 'memory'>,
  roles: readonly RoleSize[],
  n: number,
): FitSize {
  const [predictors, responses] = [false, true].map((wanted) =>
    roles.filter(({ key }) => (key === 'y') === wanted),
  );
  const cells = (side: readonly RoleSize[]): number => {
    const byMode = side.filter(
      ({ key, arrayShape }) => arrayShape && needs?.array === key && !memory?.flattens,
    );
    const flat = side.filter((role) => !byMode.includes(role));
    const order = sum(flat.map(({ width, kept = width }) => kept));
    // A method for wide data works on the shorter side, and one for arrays mode by mode.
    const isWide = flat.some(({ key }) => needs?.wide?.includes(key));
    const orders = [
      isWide ? Math.min(order, n) : order,
      ...byMode.flatMap(({ arrayShape }) => arrayShape ?? []),
    ];
    return sum(orders.map((one) => one ** 2));
  };
  const [p, r] = [predictors, responses].map((side) => sum(side.map(({ width }) => width)));
  return { n, p, r, pp: cells(predictors), rr: cells(responses) };
}

/** The id of the plainest method that takes the same data, and forms no matrix of all pairs of variables. */
function leanMethodFor(selections: readonly Selected[]): string | undefined {
  const response = selections.find(({ role }) => role.key === 'y')?.columns ?? [];
  if (selections.some(({ role, arrayShape }) => arrayShape || (role.key !== 'x' && role.key !== 'y'))) {
    return undefined;
  }
  if (response.length === 0) return 'pca';
  if (!response.some(({ levels }) => levels)) return 'simpls';
  return response.length === 1 ? 'pls-da' : undefined;
}

/** Whoever can load other methods may add one to the message, by `naming`. */
export class TooLarge extends InputError {
  readonly leanMethod?: string;
  readonly #needs: (method: MethodInfo) => number | undefined;

  constructor(
    message: string,
    leanMethod: string | undefined,
    needs: (method: MethodInfo) => number | undefined,
  ) {
    super(message);
    this.leanMethod = leanMethod;
    this.#needs = needs;
  }

  /** Only a method for which the memory is enough is named. */
  naming(method: MethodInfo): InputError {
    const bytes = this.#needs(method);
    return bytes === undefined
      ? this
      : new InputError(
          `${this.message} ${method.title} (${method.id}) takes the same data in about ${formatBytes(bytes)}.`,
        );
  }
}

/** The dimension whose halving would save the most. Of two that save as much, the longer. */
function dearestDimension(method: MethodInfo, size: FitSize, views: boolean): Dimension {
  const terms = memoryByTerm(method.memory, size, views);
  const saving = (dimension: Dimension): number =>
    sum(
      terms.map(([term, bytes]) => bytes * (1 - 0.5 ** [...term].filter((one) => one === dimension).length)),
    );
  return DIMENSIONS.toSorted((a, b) => saving(b) - saving(a) || size[b] - size[a])[0];
}

export function requireMemory(
  method: MethodInfo,
  selections: readonly Selected[],
  rows: number,
  { available, views }: MemoryBudget,
): void {
  const roles = selections.map((selected): RoleSize => {
    const width = widthOf(selected);
    return {
      key: selected.role.key,
      width,
      kept: width - screenedAtLeast(selected),
      arrayShape: selected.arrayShape,
    };
  });
  const size = fitSize(method, roles, rows);
  const needed = memoryNeeded(method.memory, size, views);
  if (needed <= available) return;

  const counts = DIMENSIONS.flatMap((one) => (size[one] > 0 ? counted(size[one], NOUNS[one]) : []));
  const plain = memoryNeeded(method.memory, size, false);
  const sentences = [
    `${method.title} on ${listed(counts)} needs at least ${formatBytes(needed / PRECISION)} of memory and probably ${formatBytes(needed)}, but only ${formatBytes(available)} can be had here.`,
    crowdingColumn(selections, size.p + size.r) ??
      `Use fewer ${NOUNS[dearestDimension(method, size, views)]}s.`,
    plain <= available &&
      `Without its tables and plots, as with --json or in a script, it needs about ${formatBytes(plain)}.`,
  ];
  throw new TooLarge(sentences.filter(Boolean).join(' '), leanMethodFor(selections), (other) => {
    const bytes = memoryNeeded(other.memory, fitSize(other, roles, rows), views);
    return PRECISION * bytes <= available ? bytes : undefined;
  });
}

/** A method that has too few rows is left to say so itself, which does not end the comparison. */
export function requireMemoryToCompare(
  method: MethodInfo,
  selections: readonly Selected[],
  rows: number,
): void {
  const own = selections.filter(({ role }) => method.roles.some(({ key }) => key === role.key));
  const outnumbered = own.filter(({ role }) => method.needs?.moreRowsThan?.includes(role.key));
  if (sum(outnumbered.map(widthOf)) < rows) {
    requireMemory(method, own, rows, { available: availableMemory(), views: false });
  }
}
