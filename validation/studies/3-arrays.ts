// Intervals and tests of the regressions and classifiers on arrays, with the true dimensions given.
import { asMatrix, row } from '../../native-workers/linalg/matrix.ts';
import { range } from '../../native-workers/linalg/vector.ts';
import { type Check, covers, encloses, type Model, rejects, study } from '../checks.ts';
import { AT_MOST_SIZE, mean } from '../judges.ts';
import { bilinearModel, classModel, concomitantModel, freeModel, lowRankModel } from '../models/arrays.ts';
import { numbersAt, type Options } from '../simulate.ts';
import type { Study } from '../study.ts';

/** The margin along the first mode, which has the given length, for a free mean. */
function coversMargin({ beta }: Model, length: number): Check {
  const slices = asMatrix(3 * length, beta.length / (3 * length), beta);
  const truth = range(0, slices.rows).map((slice) => mean(row(slices, slice)));
  return covers(truth, 'margins.0.se', 'margins.0.beta');
}

/** For the predictor with no effect, any discovery is false. */
const falseDiscovery: Check = (result) => ({
  label: 'any false discovery by pAdjusted',
  value: Number(numbersAt(result, 'pAdjusted.2').some((p) => p <= 0.05)),
  judge: AT_MOST_SIZE,
});

function free(method: string, shape: number[], options: Options, samples: number): Study[] {
  const model = freeModel(shape);
  return [
    study(
      method,
      model,
      { samples, design: 'free mean', options },
      covers(model.beta),
      coversMargin(model, shape[0]),
      rejects('pValue', model.beta),
      falseDiscovery,
    ),
    study(
      method,
      model,
      { samples: 40, rows: 500, design: 'bootstrap', options: { ...options, bootstrap: 50 } },
      covers(model.beta, 'bootSe'),
    ),
  ];
}

const coversFactors = bilinearModel.factors.map((truth, k) => covers(truth, `se${k + 1}`, `beta${k + 1}`));
const fitTests = (...keys: string[]): Check[] => keys.map((key) => rejects(`fitTests.${key}.pValue`));
const concomitant = { structure: 'concomitant' };
const sparse = freeModel([5, 4], 3);

const predictsNewValues: Check = (result, fresh) =>
  encloses(fresh.y.data, 'predictive.lower', 'predictive.upper')(result, fresh);

export const studies: Study[] = [
  ...free('matrix-regression', [5, 4], { fitTests: false }, 200),
  study(
    'matrix-regression',
    bilinearModel,
    { samples: 400, design: 'bilinear mean' },
    covers(bilinearModel.beta),
    ...coversFactors,
    ...fitTests('covariance', 'coefficients', 'joint'),
  ),
  study(
    'matrix-regression',
    concomitantModel,
    { samples: 400, design: 'concomitant mean', options: concomitant },
    covers(concomitantModel.beta),
    ...fitTests('coefficients'),
  ),
  ...free('matrix-envelope', [5, 4], { u: [2, 2] }, 200),
  study(
    'matrix-envelope',
    bilinearModel,
    { samples: 200, design: 'bilinear mean', options: { u: [2, 2] } },
    covers(bilinearModel.beta),
    ...coversFactors,
  ),
  study(
    'matrix-envelope',
    concomitantModel,
    { samples: 200, design: 'concomitant mean', options: { ...concomitant, u: 2 } },
    covers(concomitantModel.beta),
  ),
  study(
    'sparse-matrix-envelope',
    sparse,
    { samples: 40, rows: 500, design: 'bootstrap', options: { u: [2, 2], bootstrap: 50 } },
    covers(sparse.beta, 'bootSe'),
  ),
  ...free('tensor-response-envelope', [4, 3, 3], { u: [2, 2, 2] }, 200),
  study(
    'tensor-on-tensor',
    lowRankModel,
    { samples: 100, rows: 500, predicts: true, options: { rank: 2, lambda: 0, samples: 400 } },
    encloses(lowRankModel.beta, 'posterior.lower', 'posterior.upper'),
    predictsNewValues,
  ),
  ...(
    [
      ['tensor-lda', 'bootstrap', {}],
      ['date', 'DATE-L, bootstrap', { u: [2, 2] }],
      ['date', 'DATE-D, bootstrap', { u: [2, 2], estimator: 'DATE-D' }],
    ] as const
  ).map(([method, design, options]) =>
    study(
      method,
      classModel,
      { samples: 50, design, options: { ...options, bootstrap: 50 } },
      covers(classModel.beta, 'bootSe', 'coefficients'),
    ),
  ),
];
