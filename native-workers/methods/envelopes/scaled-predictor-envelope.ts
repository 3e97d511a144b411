import { listed } from '../../../src-shared/wording.ts';
import { SHARED_CITATIONS } from '../../definition/citations.ts';
import { defineMethod } from '../../definition/define-method.ts';
import { GROUPS } from '../../definition/groups.ts';
import { predictors, responses } from '../../definition/roles.ts';
import { predictWithLimits } from '../../stats/linear-model.ts';
import { CITATIONS } from './citations.ts';
import { fitScaled } from './scaled/fit.ts';
import { scaledOptions, scaleGroupsOption, scaleRuns } from './scaled/options.ts';
import { scaledResults } from './scaled/results.ts';
import { scaledDashboard } from './scaled/views.ts';

export const scaledPredictorEnvelope = defineMethod({
  id: 'scaled-predictor-envelope',
  title: 'Scaled predictor envelope',
  memory: { fit: { n: 8, np: 4.5, nr: 4, pp: 7, rr: 11, pr: 5, ppr: 25 }, views: { n: 31, pr: 50 } },
  keywords: ['scaled PLS', 'scale invariant', 'collinearity'],
  needs: { moreRowsThan: ['x', 'y'] },
  group: GROUPS.envelopes,
  question:
    'Which few combinations of the predictors carry all that predicts the responses, when the predictors are in different units?',
  citation: [CITATIONS.scaledPredictor, SHARED_CITATIONS.pratt],
  roles: { x: predictors, y: responses },
  options: { ...scaledOptions('predictors'), scaleGroups: scaleGroupsOption },
  results: scaledResults('predictors'),
  fit: (inputs, options, run) =>
    fitScaled('x', inputs, options, scaleRuns(options.scaleGroups, inputs.x.names.length), run),
  predict: predictWithLimits,
  views(fitted) {
    const { scaleGroups } = fitted.options;
    const shared =
      scaleGroups === 'auto'
        ? ''
        : `, with one scale for each run of ${listed(scaleGroups.map(String))} predictors,`;
    return scaledDashboard('x', `A scaled predictor envelope (Cook and Su, 2016)${shared}`, fitted);
  },
});
