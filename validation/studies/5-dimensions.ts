// How often automatic selection finds the true dimension.
import { selects, type Source, study } from '../checks.ts';
import { FINDS_TRUTH, type Judge, KEEPS_TRUTH, shortfall } from '../judges.ts';
import { bilinearModel, classModel, freeModel, lowRankModel } from '../models/arrays.ts';
import { fairModel } from '../models/fair.ts';
import { innerModel, PLAIN } from '../models/inner.ts';
import * as reductions from '../models/reductions.ts';
import * as regressions from '../models/regressions.ts';
import type { Options } from '../simulate.ts';
import type { Study } from '../study.ts';

type Row = [
  method: string,
  model: Source,
  truth: Record<string, number | number[]>,
  samples: number,
  options?: Options,
];

function judgedBy(judge: Judge, rows: readonly Row[]): Study[] {
  return rows.map(([method, model, truth, samples, options]) => {
    const design = ['selection', ...Object.entries(options ?? {}).map((entry) => entry.join(' '))].join(', ');
    return study(method, model, { samples, rows: 500, options, design }, selects(truth, judge));
  });
}

const u = 2;
const parabola = reductions.inverseModel(2);
const dims = [2, 1];
const [arrays, arraysAlone] = [reductions.arrayInverseModel(dims), reductions.arrayInverseModel(dims, false)];

export const studies: Study[] = [
  ...judgedBy(FINDS_TRUTH, [
    ['response-envelope', regressions.responseModel, { u }, 100],
    ['response-envelope', regressions.responseModel, { u }, 100, { select: 'lrt' }],
    ['predictor-envelope', regressions.predictorModel, { u }, 100],
    ['partial-envelope', regressions.partialModel, { u }, 100],
    ['simultaneous-envelope', regressions.simultaneousModel, { ux: u, uy: u }, 30],
    ['glm-envelope', regressions.logisticModel, { u }, 30],
    ['sparse-envelope', regressions.sparseResponseModel, { u }, 30],
    ['envelope-spls', regressions.sparsePredictorModel, { u }, 30],
    ['envelope-sgpls', regressions.logisticModel, { u }, 20],
    ['inner-envelope', innerModel(PLAIN), { u: 1 }, 100],
    ['semiparametric-inner-envelope', innerModel(PLAIN), { u: 1, d: 1 }, 20],
    ['fair-envelope', fairModel, { m: 2, u }, 100],
    ['matrix-envelope', bilinearModel, { u: [u, u] }, 30],
    ['sparse-matrix-envelope', freeModel([5, 4], 3), { u: [u, u] }, 20],
    ['tensor-response-envelope', freeModel([4, 3, 3]), { u: [u, u, u] }, 30],
    ...['sir', 'pir', 'pfc'].map((method): Row => [method, parabola, { d: 2 }, 100]),
    ['save', reductions.spreadModel, { d: 1 }, 100],
    ...['gmlm-normal', 'kpir', 'kpfc'].map((method): Row => [method, arrays, { dims }, 50]),
    ...['lsir', 'tsir', 'hopca'].map((method): Row => [method, arraysAlone, { dims }, 50]),
    ['gmlm-ising', reductions.isingModel, { dims: [1, 1] }, 20],
    ...['nnsdr', 'nnopg'].map((method): Row => [method, reductions.forwardModel, { d: 2 }, 10]),
  ]),
  // With a weak signal BIC takes too large an inner envelope.
  study(
    'inner-envelope',
    innerModel({ ...PLAIN, spread: 1 }),
    { samples: 100, rows: 500, design: 'selection, weak signal' },
    selects({ u: 1 }, shortfall(KEEPS_TRUTH)),
  ),
  ...judgedBy(KEEPS_TRUTH, [
    ['response-envelope', regressions.responseModel, { u }, 50, { select: 'aic' }],
    ['response-envelope', regressions.responseModel, { u }, 50, { select: 'cv' }],
    ['simpls', regressions.predictorModel, { u }, 100],
    ['pcr', regressions.predictorModel, { u }, 100],
    ['spls', regressions.sparsePredictorModel, { u }, 50, { scale: false }],
    ['sgpls', regressions.logisticModel, { u }, 40, { scale: false }],
    ['envelope-expectile', regressions.oneResponseModel, { u }, 30],
    ['tensor-on-tensor', lowRankModel, { rank: 2 }, 20],
    ['tensor-on-tensor', lowRankModel, { rank: 2 }, 10, { select: 'dic', lambda: 0, samples: 300 }],
    ['date', classModel, { u: [u, u] }, 30],
    ['date', classModel, { u: [u, u] }, 30, { estimator: 'DATE-D' }],
    ...['opg', 'mave'].map((method): Row => [method, reductions.forwardModel, { d: 2 }, 20]),
  ]),
];
