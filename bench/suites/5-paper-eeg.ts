// The size of the EEG of Ding and Cook (2018) and of Kapla (2024): 122 subjects in two groups, 256 times by 64 channels.
import { add } from '../../native-workers/linalg/elementwise.ts';
import { type Matrix, matrixOf } from '../../native-workers/linalg/matrix.ts';
import { multiply } from '../../native-workers/linalg/multiply.ts';
import { asRows, asStack, multiplyModes, type Tensor } from '../../native-workers/linalg/tensor.ts';
import { Random } from '../../native-workers/resample/random.ts';
import { formatDuration } from '../../src-shared/wording.ts';
import { fitOnOneCore, fitRepeatedly } from '../fit.ts';
import { heading, report } from '../measure.ts';

const [ROWS, TIMES, CHANNELS] = [122, 256, 64];
const shape = [TIMES, CHANNELS];

const smoother = (length: number): Matrix => matrixOf(length, length, (i, j) => (j > i ? 0 : 0.9 ** (i - j)));
const bump = (at: number, centre: number, width: number): number => Math.exp(-(((at - centre) / width) ** 2));

const groups = matrixOf(ROWS, 1, (i) => i % 2);
const white = asStack(Random.fromSeed(1).normalMatrix(ROWS, TIMES * CHANNELS), shape);

function withEffect(errors: Tensor, effect: (time: number, channel: number) => number): Tensor {
  const cells = matrixOf(1, TIMES * CHANNELS, (_, cell) =>
    effect(Math.floor(cell / CHANNELS), cell % CHANNELS),
  );
  return asStack(add(multiply(groups, cells), asRows(errors)), shape);
}

// The envelope's search is hardest with errors as smooth as such recordings have.
const smooth = withEffect(
  multiplyModes(white, shape.map(smoother)),
  (time, channel) => 4 * bump(time, 80, 20) * bump(channel, 25, 10),
);
const patch = withEffect(white, (time, channel) => (time < 40 && channel < 8 ? 0.2 : 0));

heading(`${ROWS} × ${TIMES} × ${CHANNELS}: CPU time on one core, with reading, one run`);
const envelope = await fitOnOneCore('matrix-envelope', { x: groups, y: smooth });
report(
  'matrix-envelope, automatic u (target: under 15 s)',
  `${formatDuration(envelope.cpuSeconds)}, u = ${envelope.result.options.u}`,
);
const leftOut = await fitOnOneCore(
  'gmlm-normal',
  { x: patch, y: groups },
  { response: 'class', folds: ROWS, standardErrors: false },
);
report('gmlm-normal, leave-one-out (target: under 15 s)', formatDuration(leftOut.cpuSeconds));

heading('The same on one core and on two: elapsed time, one run (target: 1.6 times as fast)');
for (const [label, method, options] of [
  ['matrix-regression, without tests', 'matrix-regression', { standardErrors: false, fitTests: false }],
  ['matrix-envelope, automatic u', 'matrix-envelope', {}],
] as const) {
  const seconds: number[] = [];
  for (const workers of [1, 2]) {
    const [result] = await fitRepeatedly(method, { x: groups, y: smooth }, options, { workers, runs: 1 });
    seconds.push(result.seconds);
  }
  report(label, `${seconds.map(formatDuration).join(' and ')}, ${(seconds[0] / seconds[1]).toFixed(2)}x`);
}
