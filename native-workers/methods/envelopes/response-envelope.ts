import { SHARED_CITATIONS } from '../../definition/citations.ts';
import { defineMethod } from '../../definition/define-method.ts';
import { GROUPS } from '../../definition/groups.ts';
import { predictors, responses } from '../../definition/roles.ts';
import { envelopeOptions, fitOneSided, oneSidedResults } from '../../models/envelope/index.ts';
import { predictWithLimits } from '../../stats/linear-model.ts';
import { CITATIONS } from './citations.ts';
import { oneSidedDashboard } from './one-sided-views.ts';

export const responseEnvelope = defineMethod({
  id: 'response-envelope',
  title: 'Response envelope',
  memory: { fit: { n: 3.5, np: 4.5, nr: 5, pp: 3, rr: 27, pr: 5.5 }, views: { n: 31, pr: 53 } },
  keywords: ['multivariate regression', 'alternative to MANOVA', 'repeated measures'],
  needs: { moreRowsThan: ['x', 'y'] },
  group: GROUPS.envelopes,
  question:
    'Which combinations of the responses do the predictors move, and how much sharper are the coefficients for knowing it?',
  citation: [CITATIONS.response, CITATIONS.starts, SHARED_CITATIONS.pratt],
  basisOf: 'y',
  roles: {
    x: predictors,
    y: { ...responses, help: 'Numeric columns in comparable units, such as repeated measurements.' },
  },
  options: envelopeOptions('responses'),
  results: oneSidedResults('responses'),
  fit: (inputs, options, run) => fitOneSided('y', inputs, options, run),
  predict: predictWithLimits,
  views: (fitted) =>
    oneSidedDashboard({ side: 'y', model: 'A response envelope (Cook, Li and Chiaromonte, 2010)' }, fitted),
});
