import { SHARED_CITATIONS } from '../../definition/citations.ts';
import { defineMethod } from '../../definition/define-method.ts';
import { GROUPS } from '../../definition/groups.ts';
import { predictors, responses } from '../../definition/roles.ts';
import { envelopeOptions, fitOneSided, oneSidedResults } from '../../models/envelope/index.ts';
import { predictWithLimits } from '../../stats/linear-model.ts';
import { CITATIONS } from './citations.ts';
import { oneSidedDashboard } from './one-sided-views.ts';

const WORDING = {
  side: 'x',
  model: 'A predictor envelope (Cook, Helland and Su, 2013)',
  departure:
    'The likelihood is that of predictors and responses jointly. The standard errors differ from those of the R package Renvlp 3.4.5, which depend on the unit of the predictors.',
} as const;

export const predictorEnvelope = defineMethod({
  id: 'predictor-envelope',
  title: 'Predictor envelope',
  memory: { fit: { n: 15, np: 4, nr: 4, pp: 21, rr: 11, pr: 7 }, views: { n: 9, np: 1, nr: 1.5, pr: 52 } },
  keywords: ['PLS', 'collinearity', 'calibration'],
  needs: { moreRowsThan: ['x', 'y'] },
  group: GROUPS.envelopes,
  question:
    'Which few combinations of the predictors carry all that predicts the responses? The likelihood counterpart of PLS.',
  citation: [CITATIONS.predictor, CITATIONS.starts, SHARED_CITATIONS.pratt],
  roles: { x: predictors, y: responses },
  options: envelopeOptions('predictors'),
  results: oneSidedResults('predictors'),
  fit: (inputs, options, run) => fitOneSided('x', inputs, options, run),
  predict: predictWithLimits,
  views: (fitted) => oneSidedDashboard(WORDING, fitted),
});
