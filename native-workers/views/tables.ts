import type { Cell, CellFormat, TableView } from '../../src-shared/views.ts';
import { column, entry, type Matrix } from '../linalg/matrix.ts';
import { range } from '../linalg/vector.ts';
import type { WaldTest } from '../stats/wald-test.ts';
import { finiteOrNull } from './cells.ts';

export type TableHeading = Pick<TableView, 'id' | 'title' | 'note' | 'markedRow' | 'detail'>;

export interface TableColumn {
  readonly label: string;
  /** A column without values is left out. */
  readonly values: ArrayLike<Cell> | null | undefined;
  readonly format?: CellFormat;
  readonly mark?: string;
}

/** `labels` identify the rows; `figures` follow them. */
export function table(
  heading: TableHeading,
  labels: readonly TableColumn[],
  figures: readonly TableColumn[],
): TableView {
  const present = [...labels, ...figures].flatMap(({ values, ...rest }) =>
    values ? [{ values, ...rest }] : [],
  );
  const rows = range(0, present[0].values.length).map((i) =>
    present.map(({ values }) => (typeof values[i] === 'string' ? values[i] : finiteOrNull(values[i]))),
  );
  const columns = present.map(({ label, format, mark }, j) => ({
    label,
    ...(mark && { mark }),
    format: format ?? (j < labels.length ? 'text' : 'number'),
  }));
  return { kind: 'table', ...heading, columns, labelColumns: labels.length, rows };
}

export function columnsOf(A: Matrix, labels: readonly string[], format?: CellFormat): TableColumn[] {
  return labels.map((label, j) => ({ label, values: column(A, j), format }));
}

export interface CoefficientColumn {
  readonly label: string;
  /** predictors × responses */
  readonly values: Matrix | null | undefined;
  readonly format?: CellFormat;
  readonly mark?: string;
}

/** One row for each response and predictor, grouped by response. */
export function coefficientTable(
  heading: TableHeading,
  names: { label?: string; predictors: readonly string[]; responses: readonly string[] },
  figures: readonly CoefficientColumn[],
): TableView {
  const { predictors, responses } = names;
  const labels = [
    { label: 'Response', values: responses.flatMap((response) => predictors.map(() => response)) },
    { label: names.label ?? 'Predictor', values: responses.flatMap(() => predictors) },
  ];
  const byResponse = (A: Matrix): number[] =>
    responses.flatMap((_, k) => predictors.map((_, a) => entry(A, a, k)));
  return table(
    heading,
    labels,
    figures.map(({ values, ...rest }) => ({ ...rest, values: values && byResponse(values) })),
  );
}

export function interceptTable(
  responses: readonly string[],
  intercept: Float64Array,
  se?: Float64Array | null,
): TableView {
  return table(
    { id: 'intercepts', title: responses.length > 1 ? 'Intercepts' : 'Intercept' },
    [{ label: 'Response', values: responses }],
    [
      { label: 'Estimate', values: intercept },
      { label: 'SE', values: se },
    ],
  );
}

export function testTable(
  { statistic, df, pValue }: WaldTest,
  hypothesis = 'L β R = A',
  note = 'A small p speaks against the hypothesis. The χ² distribution holds in large samples.',
): TableView {
  return table(
    { id: 'test', title: 'Wald test', note },
    [{ label: 'Hypothesis', values: [hypothesis] }],
    [
      { label: 'χ²', values: [statistic] },
      { label: 'df', values: [df], format: 'integer' },
      { label: 'p', values: [pValue], format: 'p' },
    ],
  );
}

/** A line for each row of the data, folded away. */
export function rowTable(
  heading: TableHeading,
  rowNumbers: readonly number[],
  figures: readonly TableColumn[],
): TableView {
  return table(
    { ...heading, detail: true },
    [{ label: 'Row', values: rowNumbers, format: 'integer' }],
    figures,
  );
}
