// The size of the faces of Lock (2018): 1,000 colour images of 90 × 90, and 72 responses.
import { cholesky } from '../../native-workers/linalg/cholesky.ts';
import { addScaled } from '../../native-workers/linalg/elementwise.ts';
import { sumOfSquares } from '../../native-workers/linalg/matrices.ts';
import { matrixOf } from '../../native-workers/linalg/matrix.ts';
import { asRows, asStack, multiplyModes, sizeOf } from '../../native-workers/linalg/tensor.ts';
import { applyCp, randomCp } from '../../native-workers/methods/tensor-on-tensor/cp.ts';
import { Random } from '../../native-workers/resample/random.ts';
import { fitOnOneCore } from '../fit.ts';
import { heading, report } from '../measure.ts';

const [ROWS, SHAPE, RESPONSES, RANK] = [1000, [90, 90, 3], 72, 15];

// Neighbouring pixels and colours correlate by 0.9, and x explains half of y.
const random = Random.fromSeed(1);
const roots = SHAPE.map((length) => cholesky(matrixOf(length, length, (i, j) => 0.9 ** Math.abs(i - j))));
const x = multiplyModes(asStack(random.normalMatrix(ROWS, sizeOf(SHAPE)), SHAPE), roots);
const means = applyCp(randomCp(SHAPE, [RESPONSES], RANK, random), asRows(x));
const y = addScaled(
  means,
  Math.sqrt(sumOfSquares(means) / means.data.length),
  random.normalMatrix(ROWS, RESPONSES),
);

heading('1,000 × (90 × 90 × 3 → 72): CPU time on one core, with reading, one run');
const { cpuSeconds, bytes, result } = await fitOnOneCore('tensor-on-tensor', { x, y }, { rank: RANK });
const { startObjectives, iterations } = result.values as { startObjectives: number[]; iterations: number };
report(`tensor-on-tensor, rank ${RANK}, λ by CV (target: under 3 minutes)`, `${Math.round(cpuSeconds)} s`);
report(
  '  starts, sweeps of the best, and memory',
  `${startObjectives.length}, ${iterations}, ${Math.round(bytes / 1e6)} MB`,
);
