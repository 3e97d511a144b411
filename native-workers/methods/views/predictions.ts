import type { Cell, TableView } from '../../../src-shared/views.ts';
import { entry } from '../../linalg/matrix.ts';
import { range } from '../../linalg/vector.ts';
import type { Prediction } from '../definition/define-method.ts';
import { table, type TableColumn } from './tables.ts';

const COMPANIONS = {
  predictSeFit: 'SE of the mean',
  predictSeNew: 'SE of a new value',
} as const;

const flatten = (nested: unknown): Cell[] => [nested].flat(Infinity) as Cell[];

/** As in a finished result: plain lists, with a row for each row of the new data. */
export interface PredictedRows extends Pick<Prediction, 'variants'> {
  readonly predictions: unknown[];
  readonly values: Record<string, unknown>;
  readonly confidence?: unknown[];
}

/** Rows × labels: the probability of each label that was predicted. */
export function confidenceOf({ predictions, classes }: Prediction): number[][] | undefined {
  if (!classes || 'data' in predictions) return undefined;
  return predictions.map((predicted, i) =>
    classes.map(({ labels, probabilities }, j) =>
      entry(probabilities, i, labels.indexOf([predicted].flat()[j])),
    ),
  );
}

/** One row for each new observation and response, from a finished result. */
export function predictionTable(
  { predictions, values, variants, confidence }: PredictedRows,
  outcomes: readonly string[],
): TableView {
  const responses = variants?.map((variant) => `${outcomes[0]}, ${variant}`) ?? outcomes;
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
    [
      { label: 'Prediction', values: cells },
      { label: 'Its probability', values: confidence && flatten(confidence) },
      ...companions,
      ...interval,
    ],
  );
}
