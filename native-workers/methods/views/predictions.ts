import type { Cell, TableView } from '../../../src-shared/views.ts';
import { range } from '../../linalg/vector.ts';
import { table, type TableColumn } from './tables.ts';

const COMPANIONS = {
  predictedProbabilities: 'Probability',
  predictSeFit: 'SE of the mean',
  predictSeNew: 'SE of a new value',
} as const;

const flatten = (nested: unknown): Cell[] => [nested].flat(Infinity) as Cell[];

/** One row for each new observation and response, from a finished result. */
export function predictionTable(
  predictions: readonly unknown[],
  values: Readonly<Record<string, unknown>>,
  responses: readonly string[],
): TableView {
  const cells = flatten(predictions);
  const width = cells.length / predictions.length;
  const companions = Object.entries(COMPANIONS).map(([key, label]): TableColumn => {
    const figures = values[key] ? flatten(values[key]) : [];
    return { label, values: figures.length === cells.length ? figures : null };
  });
  const { lower, upper } = (values.predictive ?? {}) as Record<string, unknown>;
  const interval = Object.entries({ Lower: lower, Upper: upper }).map(([label, ends]): TableColumn => ({
    label,
    values: ends ? flatten(ends) : null,
  }));
  const positions = range(0, cells.length);
  return table(
    { id: 'predictions', title: 'Predictions' },
    [
      { label: 'Row', values: positions.map((i) => Math.floor(i / width) + 1), format: 'integer' },
      { label: 'Response', values: positions.map((i) => responses[i % width] ?? String((i % width) + 1)) },
    ],
    [{ label: 'Prediction', values: cells }, ...companions, ...interval],
  );
}
