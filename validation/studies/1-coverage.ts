import { heading } from '../../bench/measure.ts';
import { normalQuantile } from '../../native-workers/methods/common/distributions.ts';
import * as models from '../models.ts';
import { fit, flat, mean, meansOf, type Options, reportShare } from '../simulate.ts';

const [SAMPLES, ROWS] = [300, 1000];
const BOUNDS: [number, number] = [0.92, 0.98];
const Z = normalQuantile(0.975);

async function coverage(
  method: string,
  model: models.Model,
  options: Options,
  { samples = SAMPLES, key = 'se', rows = ROWS, bounds = BOUNDS } = {},
): Promise<void> {
  const [share] = await meansOf(samples, async (random) => {
    const { values } = await fit(method, model.draw(random, rows), options);
    const [beta, se] = [flat(values.beta), flat(values[key])];
    // A sparse method sets a true zero to zero, with no error; that would flatter it.
    const judged = Array.from(model.beta.keys()).filter((k) => model.beta[k] !== 0);
    return [mean(judged.map((k) => Number(Math.abs(beta[k] - model.beta[k]) <= Z * se[k])))];
  });
  reportShare(`${method}, ${key}, n = ${rows}, ${samples} samples`, share, bounds);
}

heading(`Coverage of 95% intervals for the coefficients, true dimensions given`);
await coverage('ols', models.responseModel, {});
await coverage('response-envelope', models.responseModel, { u: 2 });
await coverage(
  'response-envelope',
  models.responseModel,
  { u: 2, bootstrap: 50 },
  { samples: 100, key: 'bootSe' },
);
await coverage('predictor-envelope', models.predictorModel, { u: 2 });
await coverage('partial-envelope', models.partialModel, { u: 2 });
await coverage('simultaneous-envelope', models.simultaneousModel, { ux: 2, uy: 2 });
await coverage('glm-envelope', models.logisticModel(), { u: 2 });
await coverage('sparse-envelope', models.sparseResponseModel, { u: 2 }, { samples: 150 });
await coverage('envelope-spls', models.sparsePredictorModel, { u: 2 }, { samples: 150 });
await coverage('envelope-sgpls', models.sparseLogisticModel, { u: 2 }, { samples: 100 });
await coverage('expectile-regression', models.oneResponseModel, { tau: 0.8 });
await coverage(
  'envelope-expectile',
  models.oneResponseModel,
  { tau: 0.8, u: 2, estimator: 'gmm' },
  { samples: 150 },
);
// Its errors are slow to reach their asymptotic size, which the first of these lines shows without judging.
await coverage('inner-envelope', models.innerModel(), { u: 1 }, { bounds: [0, 1] });
await coverage('inner-envelope', models.innerModel(), { u: 1 }, { rows: 8000, samples: 100 });
await coverage(
  'matrix-regression',
  models.arrayModel([5, 4]),
  { structure: 'free', fitTests: false },
  { samples: 100 },
);
await coverage(
  'matrix-envelope',
  models.arrayModel([5, 4]),
  { structure: 'free', u: [2, 2] },
  { samples: 100 },
);
await coverage('tensor-response-envelope', models.arrayModel([4, 3, 3]), { u: [2, 2, 2] }, { samples: 100 });

const lowRank = models.predictorModel;
const [credible] = await meansOf(100, async (random) => {
  const { values } = await fit('tensor-on-tensor', lowRank.draw(random, ROWS), {
    rank: 2,
    lambda: 0,
    samples: 400,
    starts: 1,
  });
  const { lower, upper } = values.posterior as Record<string, unknown>;
  const [low, high] = [flat(lower), flat(upper)];
  return [mean(lowRank.beta.map((truth, k) => Number(low[k] <= truth && truth <= high[k])))];
});
reportShare('tensor-on-tensor, credible intervals, 100 samples', credible, BOUNDS);
