import { SHARED_CITATIONS } from '../../definition/citations.ts';
import { defineMethod } from '../../definition/define-method.ts';
import { GROUPS } from '../../definition/groups.ts';
import { predictors, responses } from '../../definition/roles.ts';
import { predictWithLimits } from '../../stats/linear-model.ts';
import { CITATIONS } from './citations.ts';
import { fitScaled } from './scaled/fit.ts';
import { scaledOptions, scaleRuns } from './scaled/options.ts';
import { scaledResults } from './scaled/results.ts';
import { scaledDashboard } from './scaled/views.ts';

export const scaledEnvelope = defineMethod({
  id: 'scaled-envelope',
  title: 'Scaled response envelope',
  memory: { fit: { n: 5, np: 4.5, nr: 5.5, pp: 6, rr: 7, pr: 5, prr: 22 }, views: { n: 18, nr: 3, pr: 50 } },
  keywords: ['multivariate regression', 'scale invariant'],
  needs: { moreRowsThan: ['x', 'y'] },
  group: GROUPS.envelopes,
  question:
    'Which combinations of the responses do several predictors move, when the responses are in different units?',
  citation: [CITATIONS.scaled, SHARED_CITATIONS.pratt],
  basisOf: 'y',
  roles: { x: predictors, y: { ...responses, help: 'Numeric columns, in any units.' } },
  options: scaledOptions('responses'),
  results: scaledResults('responses'),
  fit: (inputs, options, run) =>
    fitScaled('y', inputs, options, scaleRuns('auto', inputs.y.names.length), run),
  predict: predictWithLimits,
  views: (fitted) => scaledDashboard('y', 'A scaled response envelope (Cook and Su, 2013)', fitted),
});
