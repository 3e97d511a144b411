// From columns to the matrix that a method sees. The coding is learnt on the fitted rows and replayed on new ones.
import type { Column } from '../../../src-shared/dataset.ts';
import { InputError } from '../../../src-shared/errors.ts';
import { quotedList } from '../../../src-shared/wording.ts';
import { zeros } from '../../linalg/matrix.ts';
import type { Mode, Variables } from '../../methods/definition/variables.ts';
import { describeRole, type Selected } from './selection.ts';

export interface ColumnCoding {
  readonly name: string;
  /** For a text column, the levels that occur in the fitted rows; the first is the reference. */
  readonly levels: readonly string[] | null;
}

export interface RoleCoding {
  readonly columns: readonly ColumnCoding[];
  readonly arrayShape: readonly number[] | null;
  /** The file gave no names, so new data is matched by position, and variables are named after their role: x1, x2, … */
  readonly unnamed: boolean;
}

export const NO_COLUMNS: RoleCoding = { columns: [], arrayShape: null, unnamed: false };

export function learnCoding(
  { role, dataset, columns, arrayShape }: Selected,
  rows: readonly number[],
): RoleCoding {
  const codings = columns.map(({ name, levels, values }) => {
    if (!levels) return { name, levels: null };
    const present = new Set(rows.map((i) => values[i]));
    if (present.size === rows.length && rows.length > 2) {
      throw new InputError(
        `"${name}" in ${dataset.name} has a different text in every row, like an identifier. Remove it from the ${describeRole(role)}.`,
      );
    }
    return { name, levels: levels.filter((_, code) => present.has(code)) };
  });
  return { columns: codings, arrayShape: arrayShape ?? null, unnamed: dataset.settings.header === false };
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

/** A lone level keeps its indicator, so that the method sees a constant and can name it. */
function indicatorLevels(levels: readonly string[]): readonly string[] {
  return levels.length > 1 ? levels.slice(1) : levels;
}

function numberedMode(length: number, axis: number): Mode {
  return { name: `Mode ${axis + 1}`, labels: Array.from({ length }, (_, index) => String(index + 1)) };
}

export function applyCoding(
  coding: RoleCoding,
  { role, columns }: Pick<Selected, 'role' | 'columns'>,
  rows: readonly number[],
): Variables {
  const asIndicators = role.text === 'indicators';
  const names = coding.columns.flatMap(({ name, levels }) => {
    const shown = coding.unnamed ? name.replace(/^V/, role.key) : name;
    return levels && asIndicators ? indicatorLevels(levels).map((level) => `${shown}:${level}`) : shown;
  });
  const matrix = zeros(rows.length, names.length);
  const { data, cols } = matrix;
  let offset = 0;
  for (const [j, { levels }] of coding.columns.entries()) {
    const column = columns[j];
    if (!levels && column.levels) {
      throw new InputError(
        `"${column.name}" holds text in the new data, but held numbers in the fit. Correct the column.`,
      );
    }
    const codes = levels && levelCodes(column, levels, rows);
    if (codes && levels && asIndicators) {
      const width = indicatorLevels(levels).length;
      const reference = levels.length - width;
      for (let i = 0; i < rows.length; i++)
        if (codes[i] >= reference) data[i * cols + offset + codes[i] - reference] = 1;
      offset += width;
    } else {
      for (let i = 0; i < rows.length; i++)
        data[i * cols + offset] = codes ? codes[i] : column.values[rows[i]];
      offset += 1;
    }
  }
  return {
    matrix,
    names,
    shape: coding.arrayShape ?? [names.length],
    modes: coding.arrayShape?.map(numberedMode) ?? [{ name: 'Variable', labels: names }],
    levels: asIndicators ? names.map(() => null) : coding.columns.map(({ levels }) => levels),
    factors: coding.columns.flatMap(({ name, levels }) =>
      levels && asIndicators ? { name: coding.unnamed ? name.replace(/^V/, role.key) : name, levels } : [],
    ),
    rowNumbers: rows.map((i) => i + 1),
  };
}
