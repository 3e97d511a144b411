// Finds a column's formula by regression on a sample of its rows, so that no method has to declare one.
// A poor formula costs space, and never accuracy.
import {
  continued,
  type DataReader,
  evaluate,
  finish,
  type Formula,
  type Polynomial,
  RECURRENCES,
  valuesOf,
  type Variable,
} from './formula.ts';
import { leastSquares } from './least-squares.ts';

/** A formula fits if it misses no sampled value by more than this share of the largest. */
const TOLERANCE = 1e-10;
/** A term that never reaches this share of the largest value is rounding error. */
const NEGLIGIBLE = 1e-14;
const SAMPLED_PER_TERM = 3;
const LEAST_SAMPLED = 200;
/** These bound the time that showing a column takes: the cells that are read, and the products that are summed. */
const MAX_CELLS = 3e7;
const MAX_PRODUCTS = 1.5e8;
const MAX_SQUARED = 30;

/** The row numbers of some plot or table, and the key under which they are stored. */
export interface RowList {
  readonly key: string;
  readonly rows: Float64Array;
}

export interface Found {
  readonly formula: Formula;
  readonly guesses: Float64Array;
}

const largest = (values: Float64Array): number =>
  values.reduce((most, one) => Math.max(most, Math.abs(one)), 0);

function spaced(count: number, length: number): number[] {
  return Array.from({ length: count }, (_, k) => Math.floor(((k + 0.5) * length) / count));
}

export function recurrence(values: Float64Array, order: number): Found {
  return { formula: { order }, guesses: values.map((_, i) => continued(values, i, order)) };
}

/** For counting numbers and other smooth sequences, such as normal quantiles. */
export function findRecurrence(values: Float64Array): Found | undefined {
  const sampled = spaced(LEAST_SAMPLED, values.length);
  const usualMisses = RECURRENCES.map(
    (_, order) =>
      Float64Array.from(sampled, (i) => Math.abs(values[i] - continued(values, i, order))).sort()[
        Math.floor(0.9 * LEAST_SAMPLED)
      ],
  );
  const least = Math.min(...usualMisses);
  return least <= TOLERANCE * usualMisses[0] ? recurrence(values, usualMisses.indexOf(least)) : undefined;
}

type Fitter = (values: Float64Array, root: boolean) => Polynomial | undefined;

function fitterOf(
  { key, rows }: RowList,
  all: readonly Variable[],
  read: DataReader,
  squared: boolean,
): Fitter {
  const pairs = squared ? all.flatMap((_, j) => all.slice(0, j + 1).map((_, k) => [j, k])) : [];
  const count = Math.max(SAMPLED_PER_TERM * (1 + all.length + pairs.length), LEAST_SAMPLED);
  const sampled = spaced(Math.min(count, rows.length), rows.length);
  const numbers = sampled.map((i) => rows[i]);
  const raw = all.map((variable) => valuesOf(read, variable, numbers));
  const centres = raw.map((column) => column.reduce((sum, value) => sum + value, 0) / column.length);
  const z = raw.map((column, j) => column.map((value) => value - centres[j]));
  const terms = [
    new Float64Array(sampled.length).fill(1),
    ...z,
    ...pairs.map(([j, k]) => z[j].map((value, i) => value * z[k][i])),
  ];
  const [fit, reaches] = [leastSquares(terms), terms.map(largest)];
  return (values, root) => {
    const target = Float64Array.from(sampled, (i) => (root ? values[i] ** 2 : values[i]));
    const copied = root ? -1 : raw.findIndex((column) => column.every((value, i) => value === target[i]));
    if (copied >= 0) return { rows: key, variables: [all[copied]], centres: [0], constant: 0, linear: [1] };
    const [{ weights, residuals }, size] = [fit(target), largest(target)];
    if (!(largest(residuals) <= TOLERANCE * size) || !Number.isFinite(size)) return undefined;
    const [constant, ...rest] = weights.map((weight, t) =>
      t === 0 || Math.abs(weight) * reaches[t] > NEGLIGIBLE * size ? weight : 0,
    );
    const productOf = (j: number, k: number): number => rest[all.length + (j * (j + 1)) / 2 + k];
    const used = [...all.keys()].filter(
      (j) => rest[j] !== 0 || pairs.some(([a, b]) => (a === j || b === j) && productOf(a, b) !== 0),
    );
    return {
      rows: key,
      variables: used.map((j) => all[j]),
      centres: used.map((j) => centres[j]),
      constant,
      linear: used.map((j) => rest[j]),
      ...(squared && {
        root,
        products: used.map((j, at) => used.slice(0, at + 1).map((k) => productOf(j, k))),
      }),
    };
  };
}

/** Gives the function that seeks a column's polynomial, in the rows of each list that is as long as the column. */
export function polynomialFinder(
  lists: readonly RowList[],
  variables: readonly Variable[],
  read: DataReader,
): (values: Float64Array) => Found | undefined {
  const fitters = new Map<string, Fitter>();
  const p = variables.length;
  const attempts = [
    { squared: false, root: false },
    { squared: true, root: false },
    { squared: true, root: true },
  ];
  return (values) => {
    const n = values.length;
    const maySquare = p <= MAX_SQUARED && (n * p * p) / 2 <= MAX_PRODUCTS;
    if (n * p > MAX_CELLS) return undefined;
    for (const { squared, root } of attempts.filter((attempt) => maySquare || !attempt.squared)) {
      for (const list of lists.filter(({ rows }) => rows.length === n)) {
        const name = `${list.key} ${squared}`;
        const fitter = fitters.get(name) ?? fitterOf(list, variables, read, squared);
        fitters.set(name, fitter);
        const formula = fitter(values, root);
        if (formula) return { formula, guesses: finish(evaluate(formula, list.rows, read)) };
      }
    }
    return undefined;
  };
}
