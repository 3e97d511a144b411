import { withMinusSign } from '../../../src-shared/format.ts';
import type { PlotView, View } from '../../../src-shared/views.ts';
import { formatCount } from '../../../src-shared/wording.ts';
import type { Variables } from '../../definition/variables.ts';
import { shiftRows } from '../../linalg/elementwise.ts';
import { asMatrix, column, type Matrix, matrixOf, selectRows, transpose } from '../../linalg/matrix.ts';
import { outerProduct } from '../../linalg/multiply.ts';
import { principalScores, type Response, screePlot } from '../../models/reduction/index.ts';
import { Random } from '../../resample/random.ts';
import { someRows } from '../../resample/subsample.ts';
import { evenGrid } from '../../stats/spacing.ts';
import { arrayView } from '../../views/arrays.ts';
import { countingLabels, finiteList } from '../../views/cells.ts';
import { plot, plotForEach } from '../../views/choice.ts';
import { leadingAxes, scoresByClass } from '../../views/classification.ts';
import { rowPoints } from '../../views/row-plots.ts';
import { selectionPlot } from '../../views/selection.ts';
import type { NeuralValues } from './fit.ts';
import { fittedOutputs, type NeuralModel } from './model.ts';
import type { NeuralOptions } from './options.ts';

const CURVE_POINTS = 120;
const SURFACE_SIDE = 48;
const MAX_EIGENVALUES = 30;
const MAX_PRINCIPAL_ROWS = 2000;

/** Evenly spaced over the central 98% of the scores, where the network has seen data. */
function gridOver(scores: Float64Array, count: number): Float64Array {
  const sorted = scores.toSorted();
  const margin = Math.floor(sorted.length / 100);
  const [low, high] = [sorted[margin], sorted[sorted.length - 1 - margin]];
  return evenGrid(low, high, count);
}

/** The same in round steps, since each is named on an axis. */
function roundGridOver(scores: Float64Array): Float64Array {
  const [low, high] = gridOver(scores, 2);
  const least = (high - low) / SURFACE_SIDE || 1;
  const unit = 10 ** Math.floor(Math.log10(least));
  const step = unit * ([1, 2, 2.5, 5].find((factor) => factor * unit >= least) ?? 10);
  const first = Math.floor(low / step);
  return Float64Array.from(
    { length: Math.max(Math.ceil(high / step) - first, 1) + 1 },
    (_, k) => (first + k) * step,
  );
}

/** The network at the points center + basis · score. */
function outputsAtScores(model: NeuralModel, scores: Matrix): Matrix {
  return fittedOutputs(model, shiftRows(outerProduct(scores, model.basis), model.center));
}

/** The network's curve over one score, or its surface over the first two. */
export function networkPlot(
  model: NeuralModel,
  scores: Matrix,
  response: Response,
  rowNumbers: readonly number[],
): View | null {
  const d = scores.cols;
  if (d === 0) return null;
  const { classes } = model.coding;
  const outputs = classes ? classes.map((label) => `P(${label})`) : response.names;
  if (d === 1) {
    const grid = gridOver(scores.data, CURVE_POINTS);
    const fitted = outputsAtScores(model, asMatrix(CURVE_POINTS, 1, grid));
    return plotForEach(
      { id: 'network', title: 'Fitted curve', note: "The network's prediction along the direction." },
      'Output',
      outputs,
      (k) => ({
        x: { label: 'Direction 1' },
        y: { label: outputs[k] },
        series: [
          ...(classes ? [] : [rowPoints('Rows', scores.data, column(response.matrix, k), rowNumbers)]),
          { name: 'Network', mark: 'line', x: [...grid], y: finiteList(column(fitted, k)) },
        ],
      }),
    );
  }
  const across = roundGridOver(column(scores, 0));
  const up = roundGridOver(column(scores, 1)).reverse();
  const points = matrixOf(
    across.length * up.length,
    d,
    (i, j) => [across[i % across.length], up[Math.floor(i / across.length)]][j] ?? 0,
  );
  const labelsOf = (grid: Float64Array): string[] =>
    Array.from(grid, (value) => withMinusSign(String(Number(value.toPrecision(6)))));
  const note = `The network's prediction over the first two scores${d > 2 ? ', the others being 0' : ''}. Corners without data are extrapolated.`;
  return arrayView(
    { id: 'network', title: 'Fitted surface', note },
    transpose(outputsAtScores(model, points)).data,
    {
      modes: [
        { name: 'Output', labels: outputs },
        { name: 'Direction 2', labels: labelsOf(up) },
        { name: 'Direction 1', labels: labelsOf(across) },
      ],
      valueLabel: classes ? 'Probability' : 'Prediction',
      scale: 'sequential',
      bounds: classes ? [0, 1] : undefined,
      shown: [1, 2],
      focus: 0,
    },
  );
}

export function logScreePlot(eigenvalues: Float64Array, d: number): PlotView | null {
  const shown = eigenvalues
    .slice(0, Math.max(MAX_EIGENVALUES, d + 1))
    .filter((value) => value > 1e-12 * eigenvalues[0]);
  if (shown.length === 0) return null;
  const note =
    "Eigenvalues of the gradients' second moment, on a log scale, where a weak direction beside a strong one still shows.";
  return { ...screePlot(shown, d, MAX_EIGENVALUES), note, y: { label: 'Eigenvalue', scale: 'log' } };
}

export const CRITERIA = {
  ratio: { label: 'Eigenvalue ratio', note: 'Each eigenvalue over the next. Higher is better.' },
  ladle: {
    label: 'Ladle',
    note: 'The variability of the leading directions plus the next eigenvalue. Lower is better.',
  },
  validation: {
    label: 'Held-out loss',
    note: 'The smallest dimension within one standard error of the lowest loss is taken.',
  },
} as const;

export function dimensionPlots(
  { selection, basis }: NeuralValues,
  rule: NeuralOptions['selection'],
): PlotView[] {
  if (!selection || selection.d.length === 0) return [];
  const { label, note } = CRITERIA[rule];
  const along = (name: string, values: number[], remark: string): PlotView =>
    selectionPlot({
      yLabel: name,
      symbol: 'd',
      chosen: basis.cols,
      curves: [{ name, dimensions: selection.d, values }],
      note: remark,
    });
  const criterion = along(label, selection.criterion, note);
  if (!selection.accuracy) return [criterion];
  const accuracy = along(
    'Held-out accuracy',
    selection.accuracy,
    'On the fifth of the rows that was held out.',
  );
  return [
    criterion,
    {
      ...accuracy,
      id: 'accuracy-plot',
      title: 'Accuracy against dimension',
      y: { ...accuracy.y, percent: true },
    },
  ];
}

/** Each direction in the shape of an observation, when that is an image or another array. */
export function basisImages({ modes }: Variables, basis: Matrix): View | null {
  if (modes.length < 2 || basis.cols === 0) return null;
  const heading = { id: 'basis-images', title: 'Directions', note: 'The weight of each cell in a score.' };
  return arrayView(heading, transpose(basis).data, {
    modes: [{ name: 'Direction', labels: countingLabels(basis.cols) }, ...modes],
    valueLabel: 'Loading',
    firstShown: 1,
    focus: 0,
    equalScales: true,
  });
}

export function principalPlot(x: Variables, labels: readonly string[], codes: readonly number[]): PlotView {
  const n = x.matrix.rows;
  const rows = someRows(n, MAX_PRINCIPAL_ROWS, Random.fromSeed(n));
  const scores = principalScores(selectRows(x.matrix, rows), Math.min(2, x.matrix.cols));
  const axes = leadingAxes('Component', scores);
  const remark = rows.length < n ? ` From a random ${formatCount(rows.length)} rows.` : '';
  return plot(
    {
      id: 'principal-scores',
      title: 'Principal components',
      note: `For comparison: the directions of most variance, which ignore the classes.${remark}`,
    },
    scoresByClass(
      axes,
      { labels, codes: rows.map((i) => codes[i]) },
      rows.map((i) => x.rowNumbers[i]),
    ),
  );
}
