// Several categorical responses. A cell is one combination of levels; cells are ordered with the last response fastest.
import type { Variables } from '../../definition/variables.ts';
import { sizeOf } from '../../linalg/tensor.ts';
import { inversePermutation } from '../../linalg/vector.ts';
import { type Classes, classesOf, requireClasses } from '../../stats/classes.ts';

/** For each response, the position of a level. */
export type Cell = readonly number[];
export type Levels = readonly (readonly string[])[];

export interface Responses {
  readonly levels: Levels;
  /** One for each row. */
  readonly cells: readonly Cell[];
}

export const sizesOf = (levels: Levels): number[] => levels.map(({ length }) => length);

export const cellCount = (levels: Levels): number => sizeOf(sizesOf(levels));

export const labelsOf = (levels: Levels, cell: Cell): string[] => cell.map((level, m) => levels[m][level]);

export const cellName = (levels: Levels, cell: Cell): string => labelsOf(levels, cell).join(':');

export const sameCell = (first: Cell, second: Cell): boolean =>
  first.every((level, m) => level === second[m]);

/** A row of labels for each cell, or one label when there is one response. */
export function asPredictions(levels: Levels, cells: readonly Cell[]): string[] | string[][] {
  const rows = cells.map((cell) => labelsOf(levels, cell));
  return levels.length === 1 ? rows.flat() : rows;
}

/** From one list of codes for each response. */
export function cellsFrom(codes: readonly (readonly number[])[]): Cell[] {
  return codes[0].map((_, i) => codes.map((own) => own[i]));
}

export function responsesOf(y: Variables): Responses {
  const classes = y.names.map((_, m) => classesOf(y, m));
  classes.forEach((own, m) => requireClasses(y.names[m], own));
  return { levels: classes.map(({ labels }) => labels), cells: cellsFrom(classes.map(({ codes }) => codes)) };
}

export function responseClasses({ levels, cells }: Responses, m: number): Classes {
  return { labels: levels[m], codes: cells.map((cell) => cell[m]) };
}

function compareCells(first: Cell, second: Cell): number {
  const m = first.findIndex((level, k) => level !== second[k]);
  return m < 0 ? 0 : first[m] - second[m];
}

/** The cells that occur, in order, and how often. */
export interface Observed {
  readonly cells: readonly Cell[];
  readonly counts: readonly number[];
}

interface Branch {
  readonly next: Branch[];
  /** At a leaf, the number of cells that were met before it. */
  order?: number;
}

/** `codes` holds each row's position among the observed cells. */
export function observe(rows: readonly Cell[]): Observed & { codes: number[] } {
  // A tree with a level for each response finds a cell without spelling it.
  const root: Branch = { next: [] };
  const found: { cell: Cell; order: number }[] = [];
  const met = rows.map((cell) => {
    let branch = root;
    for (let m = 0, end = cell.length; m < end; m++) branch = branch.next[cell[m]] ??= { next: [] };
    return (branch.order ??= found.push({ cell, order: found.length }) - 1);
  });
  found.sort((a, b) => compareCells(a.cell, b.cell));
  const cells = found.map(({ cell }) => cell);
  const positions = inversePermutation(found.map(({ order }) => order));
  const codes = met.map((order) => positions[order]);
  const counts = cells.map(() => 0);
  for (const code of codes) counts[code]++;
  return { cells, counts, codes };
}

/** How many rows each of the `wanted` cells has. */
export function countsAt({ cells, counts }: Observed, wanted: readonly Cell[]): number[] {
  const known = new Map(cells.map((cell, position) => [String(cell), counts[position]]));
  return wanted.map((cell) => known.get(String(cell)) ?? 0);
}

/** For each response, the rows at each level. */
export function levelCounts({ cells, counts }: Observed, sizes: readonly number[]): number[][] {
  const totals = sizes.map((size) => new Array<number>(size).fill(0));
  cells.forEach((cell, position) => cell.forEach((level, m) => (totals[m][level] += counts[position])));
  return totals;
}
