import { heading } from '../../bench/measure.ts';
import type { Random } from '../../native-workers/resample/random.ts';
import * as models from '../models.ts';
import { fit, meansOf, type Options, reportShare, type Sample } from '../simulate.ts';

const ROWS = 500;

async function recovery(
  method: string,
  draw: (random: Random, n: number) => Sample,
  truth: Options,
  samples = 100,
  design = '',
): Promise<void> {
  const [share] = await meansOf(samples, async (random) => {
    const { options } = await fit(method, draw(random, ROWS));
    return [Number(Object.keys(truth).every((key) => String(options[key]) === String(truth[key])))];
  });
  reportShare(`${method}${design}, ${samples} samples`, share);
}

heading(`How often the default options find the true dimension, n = ${ROWS}`);
await recovery('response-envelope', models.responseModel.draw, { u: 2 });
await recovery('predictor-envelope', models.predictorModel.draw, { u: 2 });
await recovery('partial-envelope', models.partialModel.draw, { u: 2 });
await recovery('simultaneous-envelope', models.simultaneousModel.draw, { ux: 2, uy: 2 }, 30);
await recovery('glm-envelope', models.logisticModel().draw, { u: 2 }, 30);
await recovery('simpls', models.predictorModel.draw, { u: 2 });
await recovery('sparse-envelope', models.sparseResponseModel.draw, { u: 2 }, 30);
await recovery('envelope-spls', models.sparsePredictorModel.draw, { u: 2 }, 30);
await recovery('envelope-expectile', models.oneResponseModel.draw, { u: 2 }, 30);
for (const spread of [1, 3])
  await recovery(
    'inner-envelope',
    models.innerModel(undefined, undefined, spread).draw,
    { u: 1 },
    100,
    `, x within ±${spread}`,
  );
await recovery('matrix-envelope', models.arrayModel([5, 4]).draw, { u: [2, 2] }, 30);
await recovery('tensor-response-envelope', models.arrayModel([4, 3, 3]).draw, { u: [2, 2, 2] }, 30);
await recovery('tensor-on-tensor', models.predictorModel.draw, { rank: 2 }, 30);
for (const method of ['sir', 'pir', 'pfc']) await recovery(method, models.inverseModel, { d: 2 });
for (const method of ['opg', 'mave']) await recovery(method, models.forwardModel, { d: 2 }, 20);
