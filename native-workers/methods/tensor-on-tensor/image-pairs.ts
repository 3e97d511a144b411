// Responses that are images, each beside its prediction, on one colour scale.
import type { View } from '../../../src-shared/views.ts';
import type { Variables } from '../../definition/variables.ts';
import { asMatrix, joinColumns, type Matrix, matrixOf, rowRange } from '../../linalg/matrix.ts';
import { sizeOf } from '../../linalg/tensor.ts';
import { descendingOrder, extentOf } from '../../linalg/vector.ts';
import { arrayView } from '../../views/arrays.ts';
import type { Heading } from '../../views/choice.ts';

const MAX_ROWS = 12;
/** Bounds the size of a stored dashboard. */
const MAX_CELLS = 100_000;

/** Null unless y has two modes longer than 1. The two longest are drawn, and `label` names the predictions. */
export function imagePairs(heading: Heading, y: Variables, predicted: Matrix, label: string): View | null {
  const { shape, modes, matrix } = y;
  if (shape.filter((length) => length > 1).length < 2) return null;
  const [down, across] = descendingOrder(shape)
    .slice(0, 2)
    .sort((a, b) => a - b);
  const count = Math.min(matrix.rows, MAX_ROWS, Math.ceil(MAX_CELLS / (2 * matrix.cols)));
  // Seen as lines that run along `across` and the later modes, the two join end to end, with a blank position between.
  const [line, step] = [sizeOf(shape.slice(across)), sizeOf(shape.slice(across + 1))];
  const lines = (count * matrix.cols) / line;
  const [left, right] = [matrix, predicted].map((A) => asMatrix(lines, line, rowRange(A, 0, count).data));
  const { data } = joinColumns(
    left,
    matrixOf(lines, step, () => NaN),
    right,
  );
  const { name, labels } = modes[across];
  const joined = {
    name: `${name}: observed on the left, ${label.toLowerCase()} on the right`,
    labels: [...labels, ' ', ...labels.map((position) => `${position}′`)],
  };
  const [low, high] = extentOf(left.data);
  const isAroundZero = Math.min(-low, high) > (high - low) / 4;
  const cut = count < matrix.rows ? ` The first ${count} rows can be chosen.` : '';
  return arrayView({ ...heading, note: `${heading.note ?? ''}${cut}`.trim() }, data, {
    modes: [{ name: 'Row', labels: y.rowNumbers.slice(0, count).map(String) }, ...modes.with(across, joined)],
    valueLabel: 'Response',
    scale: isAroundZero ? 'diverging' : 'sequential',
    equalScales: shape[across] <= 1.5 * shape[down] && shape[down] <= 1.5 * shape[across],
    shown: [1 + down, 1 + across],
    focus: 0,
    wide: true,
  });
}
