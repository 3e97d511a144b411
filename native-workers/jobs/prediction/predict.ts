// Applies a stored fit to new rows.
import { findById } from '../../../src-shared/catalogue.ts';
import { cellText, type Column, type Dataset } from '../../../src-shared/dataset.ts';
import { InputError } from '../../../src-shared/errors.ts';
import type { Predictions } from '../../../src-shared/jobs.ts';
import type { Cell } from '../../../src-shared/views.ts';
import type { ColumnCoding } from '../../data/design/coding.ts';
import { designForPrediction } from '../../data/design/inputs.ts';
import type { LoadedInput } from '../../data/design/selection.ts';
import type { SavedModel } from '../fit.ts';
import { column } from '../../linalg/matrix.ts';
import { range } from '../../linalg/vector.ts';
import { tQuantile } from '../../methods/common/distributions.ts';
import type { Prediction } from '../../methods/definition/define-method.ts';
import { METHODS } from '../../methods/registry.ts';
import { table, type TableColumn } from '../../methods/views/tables.ts';
import { accuracyOf, type Predicted } from './accuracy.ts';
import { flatPredictions, inFileUnits } from './outcomes.ts';
import { findTruth } from './truth.ts';

export interface StoredFit extends SavedModel {
  readonly method: string;
  /** How many rows it was fitted to. */
  readonly rows: number;
}

function numbersIn(value: unknown): Float64Array | undefined {
  return typeof value === 'object' && value !== null && 'data' in value
    ? (value.data as Float64Array)
    : undefined;
}

/** The method's own predictive interval, or else the 95% one from its standard error of a new value. */
function intervalOf(
  { values = {} }: Prediction,
  centres: Float64Array,
  df: number,
): (Float64Array | undefined)[] {
  const { lower, upper } = (values.predictive ?? {}) as Record<string, unknown>;
  const errors = numbersIn(values.predictSeNew);
  if (!errors || df < 1) return [numbersIn(lower), numbersIn(upper)];
  const t = tQuantile(0.975, df);
  return [-t, t].map((reach) => centres.map((centre, cell) => centre + reach * errors[cell]));
}

function byResponse(
  prediction: Prediction,
  responses: readonly ColumnCoding[],
  rows: number,
  df: number,
): Predicted[] {
  const flat = flatPredictions(prediction);
  const width = flat.length / rows;
  const names = range(0, width).map((j) => {
    const { name = 'Score', label = name } = responses[width === responses.length ? j : 0] ?? {};
    if (prediction.variants) return `${label}, ${prediction.variants[j]}`;
    return width === responses.length ? label : `${label} ${j + 1}`;
  });
  const columnOf = <Value>(cells: ArrayLike<Value>, j: number): Value[] =>
    range(0, rows).map((i) => cells[i * width + j]);
  if (!(flat instanceof Float64Array)) return names.map((name, j) => ({ name, values: columnOf(flat, j) }));
  const rescaled = (cells: Float64Array): Float64Array =>
    responses.length > 0 ? inFileUnits(cells, responses) : cells;
  const values = rescaled(flat);
  const [lower, upper] = intervalOf(prediction, flat, df).map((ends) => ends && rescaled(ends));
  return names.map((name, j) => ({
    name,
    values: columnOf(values, j),
    lower: lower && columnOf(lower, j),
    upper: upper && columnOf(upper, j),
  }));
}

function rowNamesOf({ observations, columns }: Dataset): TableColumn[] {
  if (observations) return [{ label: observations.name, values: observations.labels }];
  const naming = columns.find(({ kind }) => kind === 'row names' || kind === 'identifier');
  return naming
    ? [{ label: naming.name, values: Array.from(naming.values, (value) => cellText(naming, value)) }]
    : [];
}

function observedCells(truth: Column): Cell[] {
  return Array.from(truth.values, (value) => (truth.levels ? cellText(truth, value) : value));
}

export function predictNewRows(fit: StoredFit, given: Readonly<Record<string, LoadedInput>>): Predictions {
  const { info, predict } = findById(METHODS, fit.method);
  if (!predict) throw new InputError(`${info.title} does not predict. Choose another analysis.`);
  const { y: namedTruth, ...sources } = given;
  const design = designForPrediction(info, fit.codings, sources);
  const { rows, total, warnings } = design;
  const prediction = predict(fit.model, design.inputs);

  const coding = fit.codings.y;
  const predictors = Object.values(design.inputs).reduce((count, { matrix }) => count + matrix.cols, 0);
  const predicted = byResponse(prediction, coding.columns, rows.length, fit.rows - predictors - 1);
  const role = info.roles.find(({ key }) => key === 'y');
  const truths =
    role && predicted.length === coding.columns.length
      ? findTruth(role, coding, namedTruth, Object.values(sources), warnings)
      : undefined;
  const responses = predicted.map((response, j) => ({ ...response, truth: truths?.[j] }));

  /** Row i of the table belongs to row i of the file, so an incomplete one is left empty. */
  function aligned(values: ArrayLike<Cell> | undefined): Cell[] | undefined {
    if (!values) return undefined;
    const cells = new Array<Cell>(total).fill(null);
    rows.forEach((row, i) => (cells[row] = values[i]));
    return cells;
  }
  const columns = responses.flatMap(({ name, values, lower, upper, truth }, j): TableColumn[] => {
    const format = typeof values[0] === 'string' ? 'text' : 'number';
    const { labels = [], probabilities } = prediction.classes?.[j] ?? {};
    return [
      { label: `Predicted ${name}`, values: aligned(values), format },
      { label: `Lower ${name}`, values: aligned(lower) },
      { label: `Upper ${name}`, values: aligned(upper) },
      ...labels.map((label, k) => ({
        label: `P(${name} = ${label})`,
        values: aligned(probabilities && column(probabilities, k)),
      })),
      { label: `Observed ${name}`, values: truth && observedCells(truth), format },
    ];
  });
  const labels: TableColumn[] = [
    { label: 'Row', values: range(1, total + 1), format: 'integer' },
    ...rowNamesOf(Object.values(sources)[0].dataset),
  ];
  const note = responses[0].lower && 'Lower and Upper bound the prediction interval for a new value.';
  return {
    table: table({ id: 'predictions', title: 'Predictions', note }, labels, columns),
    ...accuracyOf(responses, rows),
    warnings,
  };
}
