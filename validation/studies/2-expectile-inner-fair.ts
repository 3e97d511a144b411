// Intervals and tests of expectile regression, the inner envelopes and the fair methods, with the true dimensions given.
import { range } from '../../native-workers/linalg/vector.ts';
import type { Result } from '../../src-shared/result.ts';
import { type Check, covers, encloses, type Plan, rejects, study } from '../checks.ts';
import { meanWithin, shareWithin, shortfall, SINGLE_COVERAGE } from '../judges.ts';
import { expectileModel } from '../models/expectiles.ts';
import { BUDGET, envelopeTruth, fairModel, ridgeTruth } from '../models/fair.ts';
import { frameErrors, innerModel, PLAIN } from '../models/inner.ts';
import { numbersAt } from '../simulate.ts';
import type { Study } from '../study.ts';

const tau = 0.8;
const [even, uneven, additive] = [
  expectileModel(tau, 0),
  expectileModel(tau, 0.06),
  expectileModel(tau, 0.06, true),
];
const gmm = { tau, u: 2, estimator: 'gmm' };

const expectiles = [
  study(
    'expectile-regression',
    uneven,
    { samples: 400, options: { tau } },
    covers(uneven.beta),
    covers([uneven.intercept], 'seIntercept', 'intercept', SINGLE_COVERAGE),
  ),
  study(
    'expectile-regression',
    additive,
    { samples: 100, design: 'a smooth term', options: { tau } },
    covers(additive.beta),
  ),
  study(
    'expectile-regression',
    even,
    { samples: 600, design: 'equal slopes', options: { tau: [0.2, 0.5, 0.8] } },
    rejects('slopeTest.pValue'),
  ),
  study(
    'expectile-regression',
    uneven,
    { samples: 100, design: 'bootstrap', options: { tau, bootstrap: 50 } },
    covers(uneven.beta, 'bootSe'),
  ),
  study(
    'envelope-expectile',
    uneven,
    { samples: 400, options: gmm },
    covers(uneven.beta),
    rejects('jPValue'),
  ),
  study(
    'envelope-expectile',
    uneven,
    { samples: 60, design: 'bootstrap', options: { ...gmm, bootstrap: 50 } },
    covers(uneven.beta, 'bootSe'),
  ),
];

const [strong, weak] = [innerModel(PLAIN), innerModel({ ...PLAIN, spread: 1 })];
const firstResponse = { R: [[1], [0], [0], [0]], A: [[strong.beta[0]], [strong.beta[4]]] };

/** The squared error of each part over its stated square, which should average 1. */
const spaceErrors = (judge = meanWithin(0.6, 1.5)): Check[] =>
  range(0, 3).map((k) => (result) => ({
    label: `squared error of S${k + 1} over the square of its spaceError`,
    value: (frameErrors(result, PLAIN.frame)[k] / numbersAt(result, 'spaceError')[k]) ** 2,
    judge,
  }));

const exchanged = (result: Result): boolean => frameErrors(result, PLAIN.frame)[0] > 1;
const warned = ({ warnings }: Result): boolean =>
  warnings.some((text) => text.includes('fits almost as well'));
const shareOf =
  (label: string, holds: (result: Result) => boolean, low: number, high: number): Check =>
  (result) => ({ label, value: Number(holds(result)), judge: shareWithin(low, high) });

function semiparametric(estimator: string, plan: Plan, ...checks: Check[]): Study {
  const options = { u: 1, d: 1, estimator, ...plan.options };
  return study('semiparametric-inner-envelope', strong, { design: estimator, ...plan, options }, ...checks);
}

const inner = [
  study(
    'inner-envelope',
    strong,
    { samples: 400, options: { u: 1, test: firstResponse } },
    covers(strong.beta),
    rejects('test.pValue'),
    shareOf('warned of another solution', warned, 0, 0.05),
  ),
  study(
    'inner-envelope',
    strong,
    { samples: 400, design: 'likelihood ratio', options: { select: 'lrt' } },
    rejects('selection.lrtP.1'),
  ),
  study(
    'inner-envelope',
    strong,
    { samples: 100, design: 'bootstrap', options: { u: 1, bootstrap: 50 } },
    covers(strong.beta, 'bootSe'),
  ),
  study(
    'inner-envelope',
    weak,
    { samples: 300, rows: 16000, design: 'weak signal', options: { u: 1 } },
    covers(weak.beta),
  ),
  study(
    'inner-envelope',
    weak,
    { samples: 400, design: 'weak signal', options: { u: 1, bootstrap: 50 } },
    // The warning and the bootstrap have to make up for this.
    covers(weak.beta, 'se', 'beta', shortfall(shareWithin(0.85, 0.92))),
    covers(weak.beta, 'bootSe'),
    shareOf('S1 and S2 exchanged', exchanged, 0.03, 0.2),
    shareOf('warned of another solution', warned, 0.03, 1),
    shareOf('exchanged with no warning', (result) => exchanged(result) && !warned(result), 0, 0.02),
  ),
  semiparametric(
    'gmm',
    { samples: 400, options: { bandwidth: 1 } },
    rejects('jTest.pValue'),
    ...spaceErrors(),
  ),
  semiparametric('local', { samples: 100 }, ...spaceErrors()),
  // The errors leave out the noise of the estimated densities.
  semiparametric('global', { samples: 100 }, ...spaceErrors(shortfall(meanWithin(1, 2.5)))),
  ...Object.entries({ gmm: 100, local: 100, global: 80 }).map(([estimator, samples]) =>
    semiparametric(
      estimator,
      { samples, rows: 500, design: `${estimator}, bootstrap`, options: { bootstrap: 40 } },
      covers(strong.beta, 'bootSe'),
    ),
  ),
];

const resampled = { unfairness: BUDGET, bootstrap: 100 };
const fair = [
  study(
    'fair-envelope',
    fairModel,
    { samples: 300, rows: 500, design: 'bootstrap', options: { ...resampled, m: 2, u: 2 } },
    covers(envelopeTruth.beta, 'bootSe'),
    encloses([envelopeTruth.parity], 'unfairnessLower.parity', 'unfairnessUpper.parity', SINGLE_COVERAGE),
  ),
  study(
    'fair-ridge',
    fairModel,
    { samples: 200, rows: 500, design: 'bootstrap', options: resampled },
    covers(ridgeTruth.beta, 'bootSe'),
    encloses(
      [ridgeTruth.opportunity],
      'unfairnessLower.opportunity',
      'unfairnessUpper.opportunity',
      SINGLE_COVERAGE,
    ),
  ),
];

export const studies: Study[] = [...expectiles, ...inner, ...fair];
