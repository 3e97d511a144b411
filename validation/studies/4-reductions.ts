// Intervals and tests of the dimension reductions, with the true dimensions given.
import { rowDots } from '../../native-workers/linalg/elementwise.ts';
import { orthonormalize } from '../../native-workers/linalg/qr.ts';
import { spanDistance } from '../../native-workers/methods/classic-sdr/frame/stability.ts';
import { type Check, covers, encloses, rejects, study } from '../checks.ts';
import { COVERAGE, shareWithin, SINGLE_COVERAGE } from '../judges.ts';
import * as models from '../models/reductions.ts';
import { matrixAt, numbersAt, type Options } from '../simulate.ts';
import type { Study } from '../study.ts';

function stability(
  method: string,
  model: models.Reduction,
  options: Options,
  samples = 100,
  rows = 500,
  judge = COVERAGE,
): Study {
  const withinRadius: Check = (result) => ({
    label: 'truth within bootstrap.distance95',
    value: Number(
      spanDistance(model.basis, orthonormalize(matrixAt(result, 'basis'))) <=
        numbersAt(result, 'bootstrap.distance95')[0],
    ),
    judge: SINGLE_COVERAGE,
  });
  return study(
    method,
    model,
    { samples, rows, design: 'bootstrap', options: { ...options, bootstrap: 100 } },
    encloses(rowDots(model.basis, model.basis), 'bootstrap.lower', 'bootstrap.upper', judge),
    withinRadius,
  );
}

const line = models.inverseModel(1);
const dims = [2, 1];
const [arrays, arraysAlone] = [models.arrayInverseModel(dims), models.arrayInverseModel(dims, false)];

export const studies: Study[] = [
  ...['sir', 'pir', 'pfc'].map((method) =>
    study(method, line, { samples: 1000, options: { d: 1 } }, rejects('tests.1.pValue')),
  ),
  study(
    'save',
    models.spreadModel,
    { samples: 1000, options: { d: 1 } },
    rejects('tests.1.pValue'),
    rejects('tests.1.pValueNormal'),
  ),
  study(
    'gmlm-normal',
    arrays,
    { samples: 200, options: { dims } },
    covers(arrays.beta, 'coefficientsSE', 'coefficients'),
  ),
  study(
    'gmlm-ising',
    models.isingModel,
    { samples: 100, rows: 1000, options: { dims: [1, 1] } },
    covers(models.isingModel.beta, 'coefficientsSE', 'coefficients'),
  ),

  ...['pca', 'sir', 'pir', 'pfc'].map((method) => stability(method, line, { d: 1 })),
  stability('save', models.spreadModel, { d: 1 }),
  ...['opg', 'mave'].map((method) => stability(method, models.forwardModel, { d: 2 }, 20, 200)),
  stability('gmlm-normal', arrays, { dims }, 50),
  ...['kpir', 'kpfc'].map((method) => stability(method, arrays, { dims }, 40, 8000)),
  // A known shortfall: the subspace is poorly determined here, which biases the diagonal of its projection.
  stability('kpir', arrays, { dims }, 40, 500, shareWithin(0.5, 0.92)),
  ...['lsir', 'tsir', 'hopca'].map((method) => stability(method, arraysAlone, { dims }, 150)),
  stability('mgcca', models.arrayInverseModel([1, 1]), { d: 1 }, 50),
];
