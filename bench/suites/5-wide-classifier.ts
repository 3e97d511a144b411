// A classifier of far more predictors than rows.
import { matrixOf } from '../../native-workers/linalg/matrix.ts';
import { Random } from '../../native-workers/resample/random.ts';
import { formatDuration } from '../../src-shared/wording.ts';
import { fitInFreshWorkers } from '../fit.ts';
import { heading, report } from '../measure.ts';

const random = Random.fromSeed(1);
const x = matrixOf(100, 20_000, (i, j) => random.normal() + (j < 10 ? i % 2 : 0));

heading('Wide data, one fresh worker, one run');
const { seconds } = await fitInFreshWorkers('klda', { x, y: matrixOf(100, 1, (i) => i % 2) });
report('klda, 100 rows of 20,000 predictors', formatDuration(seconds));
