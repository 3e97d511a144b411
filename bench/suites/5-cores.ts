// One large fit on one core and on two. Each is the second of its workers, as in the application.
import { add } from '../../native-workers/linalg/elementwise.ts';
import { type Matrix, matrixOf } from '../../native-workers/linalg/matrix.ts';
import { multiply } from '../../native-workers/linalg/multiply.ts';
import { asStack, type Tensor } from '../../native-workers/linalg/tensor.ts';
import { Random } from '../../native-workers/resample/random.ts';
import { formatDuration } from '../../src-shared/wording.ts';
import { fitRepeatedly } from '../fit.ts';
import { heading, report } from '../measure.ts';

async function compare(
  label: string,
  method: string,
  data: Record<string, Matrix | Tensor>,
  options = {},
): Promise<void> {
  const [, alone] = await fitRepeatedly(method, data, options, { workers: 1, runs: 2 });
  const [, shared] = await fitRepeatedly(method, data, options, { workers: 2, runs: 2 });
  const same = JSON.stringify(alone.values) === JSON.stringify(shared.values);
  report(
    `${method}, ${label}`,
    `${formatDuration(alone.seconds)}, ${(alone.seconds / shared.seconds).toFixed(2)}x on two, ${same ? 'equal' : 'DIFFERENT'} results`,
  );
  if (!same) process.exitCode = 1;
}

const random = Random.fromSeed(1);
const groups = matrixOf(122, 1, (i) => i % 2);
const pattern = matrixOf(1, 256 * 64, (_, j) => (j < 40 * 64 && j % 64 < 8 ? 0.2 : 0));
const arrays = asStack(add(multiply(groups, pattern), random.normalMatrix(122, 256 * 64)), [256, 64]);
const x = random.normalMatrix(4000, 20);
const y = matrixOf(4000, 1, (i) => x.data[20 * i] * x.data[20 * i + 1] + 0.5 * random.normal());

heading('One fit on one core and on two (target for arrays: 1.6x)');
await compare('122 × 256 × 64', 'matrix-regression', { x: groups, y: arrays });
await compare('the same, u given', 'matrix-envelope', { x: groups, y: arrays }, { u: [2, 2] });
await compare('the same', 'gmlm-normal', { x: arrays, y: groups }, { response: 'class' });
await compare('n = 4,000, p = 20', 'opg', { x, y }, { d: 2 });
