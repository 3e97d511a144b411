// New rows: their predictive densities, and, when their responses are given, the error and the coverage.
import type { Series, View } from '../../../src-shared/views.ts';
import type { Assessment } from '../../definition/define-method.ts';
import { scaleColumns, shiftRows, subtract } from '../../linalg/elementwise.ts';
import { asColumn, entry, type Matrix, rowRange } from '../../linalg/matrix.ts';
import { columnDeviations, columnMeans } from '../../linalg/moments.ts';
import { descendingOrder, dot, range, reciprocals, sum } from '../../linalg/vector.ts';
import { densityBandwidth, kernelDensity } from '../../stats/smoother.ts';
import { evenGrid } from '../../stats/spacing.ts';
import { plotForEach } from '../../views/choice.ts';
import { table } from '../../views/tables.ts';
import type { TensorInputs, TensorModel } from './fit.ts';
import { imagePairs } from './image-pairs.ts';
import { predictWith } from './problem.ts';
import { predictiveDraws, type Predictive, summarizePredictions } from './summaries.ts';
import { agreementPlot } from './views.ts';
import type { TensorFit } from './wording.ts';

const MAX_ROWS = 40;
const MAX_CURVES = 4;
const CURVE_POINTS = 60;

/** Over four standard deviations either side of the mean. */
function densityOf(name: string, draws: Float64Array): Series {
  const [mean] = columnMeans(asColumn(draws));
  const reach = 4 * (columnDeviations(asColumn(draws))[0] || 1);
  const grid = evenGrid(mean - reach, mean + reach, CURVE_POINTS);
  return { name, mark: 'line', x: [...grid], y: kernelDensity(draws, densityBandwidth(draws), grid) };
}

function densityPlots(
  model: TensorModel,
  predictive: Predictive,
  names: readonly string[],
  { x }: TensorInputs,
): View {
  const X = rowRange(x.matrix, 0, Math.min(x.matrix.rows, MAX_ROWS));
  const moved = shiftRows(predictWith(model.cp, model, X), model.yMeans, -1);
  const reach = range(0, moved.cols).map((q) => sum(range(0, X.rows).map((i) => entry(moved, i, q) ** 2)));
  const cells = descendingOrder(reach).slice(0, MAX_CURVES);
  const curves = predictiveDraws(predictive, model, X, cells).map((ofRow) =>
    ofRow.map(({ response, draws }) => densityOf(names[response], draws)),
  );
  const note = `Of the responses that x moves most${X.rows < x.matrix.rows ? `, in the first ${X.rows} new rows` : ''}.`;
  const rows = x.rowNumbers.slice(0, X.rows).map((number) => `Row ${number}`);
  return plotForEach({ id: 'new-densities', title: 'Predictive densities', note }, 'New row', rows, (i) => ({
    x: { label: 'Response' },
    y: { label: 'Density', includeZero: true },
    series: curves[i],
  }));
}

function coverageOf(model: TensorModel, predictive: Predictive, X: Matrix, { data }: Matrix): number {
  const { lower, upper } = summarizePredictions(predictive, model, X);
  return (
    data.filter((value, cell) => value >= lower.data[cell] && value <= upper.data[cell]).length / data.length
  );
}

export function assessTensors({ model, inputs }: TensorFit, fresh: TensorInputs): Assessment {
  const { predictive } = model;
  const densities = (): View | null => predictive && densityPlots(model, predictive, inputs.y.names, fresh);
  const [X, Y] = [fresh.x.matrix, fresh.y.matrix];
  if (Y.cols === 0) return { views: () => [densities()] };
  const predicted = predictWith(model.cp, model, X);
  const shrink = reciprocals(model.yScales);
  const [errors, baseline] = [subtract(Y, predicted), shiftRows(Y, model.yMeans, -1)].map(
    (A) => scaleColumns(A, shrink).data,
  );
  const rpe = dot(errors, errors) / dot(baseline, baseline);
  const coverage = predictive ? coverageOf(model, predictive, X, Y) : undefined;
  const note =
    'The relative prediction error is below 1 when x helps. Coverage should be near the level of the intervals.';
  return {
    values: { rpe, coverage },
    views: () => [
      agreementPlot(
        { id: 'new-agreement', title: 'Predicted against observed', note: 'Of the new rows.' },
        Y,
        predicted,
        'Predicted',
      ),
      imagePairs(
        { id: 'new-images', title: 'Observed and predicted arrays', note: 'Of the new rows.' },
        fresh.y,
        predicted,
        'Predicted',
      ),
      densities(),
      table(
        { id: 'new-accuracy', title: 'Accuracy on the new rows', note },
        [{ label: 'Rows', values: [Y.rows], format: 'integer' }],
        [
          { label: 'Relative prediction error', values: [rpe] },
          { label: 'Coverage', values: coverage === undefined ? null : [coverage], format: 'percent' },
        ],
      ),
    ],
  };
}
