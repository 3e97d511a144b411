// From columns to the matrix that a method sees. The coding is learnt on the fitted rows and replayed on new ones.
import type { RoleInfo } from '../../../src-shared/catalogue.ts';
import { type Column, numberedMode } from '../../../src-shared/dataset.ts';
import { InputError } from '../../../src-shared/errors.ts';
import { quotedList } from '../../../src-shared/wording.ts';
import type { Mode, Variables } from '../../definition/variables.ts';
import {
  asColumn,
  fillColumns,
  fromRows,
  joinColumns,
  type Matrix,
  transpose,
  zeros,
} from '../../linalg/matrix.ts';
import { learnScalings, type Scaling, standardizeInPlace } from '../../linalg/standardized.ts';
import { range } from '../../linalg/vector.ts';
import type { Replay } from '../prepare/replay.ts';
import { describeRole, type Selected } from './selection.ts';
import { products, TIMES, type Variable } from './terms.ts';

export interface ColumnCoding {
  readonly name: string;
  /** For a text column, the levels that occur in the fitted rows; the first is the reference. */
  readonly levels: readonly string[] | null;
  readonly label?: string;
  /** Where the recipe standardises the column. */
  readonly scaling?: Scaling;
  /** The column is no variable by itself, because only terms use it or because screening dropped it. */
  readonly omitted?: 'in terms' | 'screened';
}

export interface RoleCoding {
  readonly columns: readonly ColumnCoding[];
  readonly arrayShape: readonly number[] | null;
  /** The file gave no names, so new data is matched by position, and variables are named after their role: x1, x2, … */
  readonly unnamed: boolean;
  readonly modes?: readonly Mode[];
  readonly replay?: Replay;
  readonly terms?: Selected['terms'];
}

/** Rows are copied in blocks, so that the matrix is written within the cache. */
const BLOCK_ROWS = 64;

export const NO_COLUMNS: RoleCoding = { columns: [], arrayShape: null, unnamed: false };

/** Pareto scaling divides by the square root of the standard deviation. */
function scalingOf({ values, standardize, pareto }: Column, rows: readonly number[]): Scaling | undefined {
  if (!standardize) return undefined;
  const [{ mean, deviation }] = learnScalings(asColumn(values), [0], rows);
  return { mean, deviation: pareto ? Math.sqrt(deviation) : deviation };
}

/** The same levels and terms, with the scalings that `rows` teach and without the columns that were `screenedOut`. */
export function rescaled(
  coding: RoleCoding,
  columns: readonly Column[],
  rows: readonly number[],
  screenedOut: ReadonlySet<string>,
): RoleCoding {
  const codings = coding.columns.map((own, j): ColumnCoding => {
    const screened = screenedOut.has(own.name) ? 'screened' : undefined;
    return {
      ...own,
      scaling: scalingOf(columns[j], rows),
      omitted: own.omitted === 'in terms' ? own.omitted : screened,
    };
  });
  return { ...coding, columns: codings };
}

export function learnCoding(
  { role, dataset, columns, own, terms, arrayShape }: Selected,
  rows: readonly number[],
  replay?: Replay,
): RoleCoding {
  const codings = columns.map((column, j): ColumnCoding => {
    const { name, levels, values, label } = column;
    const omitted = j < own ? undefined : 'in terms';
    if (!levels) return { name, levels: null, label, scaling: scalingOf(column, rows), omitted };
    const present = new Set(rows.map((i) => values[i]));
    if (present.size === rows.length && rows.length > 2) {
      throw new InputError(
        `"${name}" in ${dataset.name} has a different text in every row, like an identifier. Remove it from the ${describeRole(role)}.`,
      );
    }
    return { name, levels: levels.filter((_, code) => present.has(code)), omitted };
  });
  return {
    columns: codings,
    arrayShape: arrayShape ?? null,
    unnamed: dataset.settings.header === false,
    modes: arrayShape || dataset.shape.length === 1 ? dataset.modes : undefined,
    replay,
    terms: terms.length > 0 ? terms : undefined,
  };
}

/** For each row, the position of its text among the fitted levels. */
function levelCodes(column: Column, levels: readonly string[], rows: readonly number[]): number[] {
  const positions = new Map(levels.map((level, code) => [level, code]));
  return rows.map((i) => {
    const label = column.levels?.[column.values[i]] ?? String(column.values[i]);
    const code = positions.get(label);
    if (code === undefined) {
      throw new InputError(
        `"${column.name}" is "${label}" in row ${i + 1}, but the fit knows only ${quotedList(levels)}. Correct or remove that row.`,
      );
    }
    return code;
  });
}

function requireNumbersAgain({ name, levels }: Column): void {
  if (levels) {
    throw new InputError(
      `"${name}" holds text in the new data, but held numbers in the fit. Correct the column.`,
    );
  }
}

/** A lone level keeps its indicator, so that the method sees a constant and can name it. */
function indicatorLevels(levels: readonly string[]): readonly string[] {
  return levels.length > 1 ? levels.slice(1) : levels;
}

/** Each of `columns` goes to the matrix column at the same place in `targets`, or to its own place. */
function copyRows(
  columns: readonly Float64Array[],
  targets: readonly number[] | null,
  rows: readonly number[],
  matrix: Matrix,
): void {
  const { data, cols } = matrix;
  if (columns.length === cols && cols > 0 && rows.length > 0 && rows.every((row, i) => row === i)) {
    const isWhole = (start: number, end: number): boolean => end - start === columns[0].length;
    return fillColumns(matrix, (j, start, end) =>
      isWhole(start, end) ? columns[j] : columns[j].subarray(start, end),
    );
  }
  for (let start = 0; start < rows.length; start += BLOCK_ROWS) {
    const end = Math.min(start + BLOCK_ROWS, rows.length);
    for (let k = 0; k < columns.length; k++) {
      const [values, target] = [columns[k], targets?.[k] ?? k];
      for (let i = start; i < end; i++) data[i * cols + target] = values[rows[i]];
    }
  }
}

function shownName({ name, label = name }: ColumnCoding, { unnamed }: RoleCoding, { key }: RoleInfo): string {
  if (!unnamed || name[0] !== 'V') return label;
  return label === name ? key + name.slice(1) : label.replace(name, key + name.slice(1));
}

/** What `codeColumns` gives for columns that are taken as they are, in few passes, since there may be very many. */
function plainColumns(
  coding: RoleCoding,
  { role, columns }: Pick<Selected, 'role' | 'columns'>,
  rows: readonly number[],
): Variables {
  const matrix = zeros(rows.length, columns.length);
  copyRows(
    columns.map(({ values }) => values),
    null,
    rows,
    matrix,
  );
  const names = coding.columns.map((column) => shownName(column, coding, role));
  const levels = new Array<null>(names.length).fill(null);
  return { matrix, ...layoutOf(coding, names, rows), levels, factors: [] };
}

function layoutOf({ arrayShape, modes }: RoleCoding, names: string[], rows: readonly number[]) {
  return {
    names,
    shape: arrayShape ?? [names.length],
    modes: arrayShape
      ? (modes ?? arrayShape.map(numberedMode))
      : [{ name: modes?.[0].name ?? 'Variable', labels: names }],
    rowNumbers: rows.map((i) => i + 1),
  };
}

/** Each of the coding's columns by itself. */
function codeColumns(
  coding: RoleCoding,
  { role, columns }: Pick<Selected, 'role' | 'columns'>,
  rows: readonly number[],
): Variables {
  const asIndicators = role.text === 'indicators';
  const names = coding.columns.flatMap((column) => {
    const [shown, { levels }] = [shownName(column, coding, role), column];
    return levels && asIndicators ? indicatorLevels(levels).map((level) => `${shown}:${level}`) : shown;
  });
  const matrix = zeros(rows.length, names.length);
  const { data, cols } = matrix;
  const numeric: { values: Float64Array; offset: number; scaling?: Scaling }[] = [];
  let offset = 0;
  for (const [j, { levels, scaling }] of coding.columns.entries()) {
    const column = columns[j];
    if (!levels) requireNumbersAgain(column);
    const codes = levels && levelCodes(column, levels, rows);
    if (codes && levels && asIndicators) {
      const width = indicatorLevels(levels).length;
      const reference = levels.length - width;
      for (let i = 0; i < rows.length; i++) {
        if (codes[i] >= reference) data[i * cols + offset + codes[i] - reference] = 1;
      }
      offset += width;
    } else {
      if (codes) codes.forEach((code, i) => (data[i * cols + offset] = code));
      else numeric.push({ values: column.values, offset, scaling });
      offset += 1;
    }
  }
  copyRows(
    numeric.map(({ values }) => values),
    numeric.map((column) => column.offset),
    rows,
    matrix,
  );
  const standardized = numeric.filter(({ scaling }) => scaling).map((column) => column.offset);
  standardizeInPlace(
    matrix,
    standardized,
    numeric.flatMap(({ scaling }) => scaling ?? []),
  );
  return {
    matrix: standardized.length > 0 ? Object.assign(matrix, { standardized }) : matrix,
    ...layoutOf(coding, names, rows),
    levels: asIndicators ? names.map(() => null) : coding.columns.map(({ levels }) => levels),
    factors: coding.columns.flatMap(({ name, levels }) =>
      levels && asIndicators ? { name: coding.unnamed ? name.replace(/^V/, role.key) : name, levels } : [],
    ),
  };
}

/** What one factor of a term multiplies by. */
function factorVariables(
  own: ColumnCoding,
  shown: string,
  column: Column,
  everyLevel: boolean,
  rows: readonly number[],
): Variable[] {
  const { levels, scaling: { mean, deviation } = { mean: 0, deviation: 1 } } = own;
  if (!levels) {
    requireNumbersAgain(column);
    return [
      { name: shown, values: Float64Array.from(rows, (row) => (column.values[row] - mean) / deviation) },
    ];
  }
  const codes = levelCodes(column, levels, rows);
  return (everyLevel ? levels : indicatorLevels(levels)).map((level) => ({
    name: `${shown}:${level}`,
    values: Float64Array.from(codes, (code) => Number(levels[code] === level)),
  }));
}

export function applyCoding(
  coding: RoleCoding,
  { role, columns }: Pick<Selected, 'role' | 'columns'>,
  rows: readonly number[],
): Variables {
  const isPlain = (own: ColumnCoding, j: number): boolean =>
    !(own.levels || own.scaling || own.omitted || columns[j].levels);
  if (!coding.terms && coding.columns.every(isPlain)) return plainColumns(coding, { role, columns }, rows);
  const kept = coding.columns.filter(({ omitted }) => !omitted);
  const alone = codeColumns(
    { ...coding, columns: kept },
    { role, columns: columns.filter((_, j) => !coding.columns[j].omitted) },
    rows,
  );
  if (!coding.terms && !alone.factors?.length) return alone;

  const shown = (column: ColumnCoding): string => shownName(column, coding, role);
  const ofTerms = (coding.terms ?? []).map((factors) => ({
    of: factors.map(({ column }) => coding.columns[column]),
    variables: products(
      factors.map(({ column: j, everyLevel }) =>
        factorVariables(coding.columns[j], shown(coding.columns[j]), columns[j], everyLevel, rows),
      ),
    ),
  }));
  let end = 0;
  const terms = [
    ...kept.map((column) => ({
      of: [column],
      width: column.levels ? indicatorLevels(column.levels).length : 1,
    })),
    ...ofTerms.map(({ of, variables }) => ({ of, width: variables.length })),
  ].map(({ of, width }) => ({
    name: of.map(shown).join(TIMES),
    factors: of.map(({ name }) => name),
    variables: range(end, (end += width)),
  }));
  const added = ofTerms.flatMap(({ variables }) => variables);
  if (added.length === 0) return { ...alone, terms };
  const names = [...alone.names, ...added.map(({ name }) => name)];
  const joined = joinColumns(alone.matrix, transpose(fromRows(added.map(({ values }) => values))));
  return {
    ...alone,
    // Any mark of standardised columns stays true, since the terms come after them.
    matrix: { ...alone.matrix, ...joined },
    names,
    shape: [names.length],
    modes: [{ name: alone.modes[0].name, labels: names }],
    levels: names.map(() => null),
    terms,
  };
}
