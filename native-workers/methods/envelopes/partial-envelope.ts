import { SHARED_CITATIONS } from '../../definition/citations.ts';
import { defineMethod } from '../../definition/define-method.ts';
import { GROUPS } from '../../definition/groups.ts';
import { numbers } from '../../definition/results.ts';
import { covariates, predictors, responses } from '../../definition/roles.ts';
import { envelopeOptions, fitOneSided, oneSidedResults } from '../../models/envelope/index.ts';
import { covariateEffects, predictWithLimits } from '../../stats/linear-model.ts';
import { coefficientTable } from '../../views/tables.ts';
import { CITATIONS } from './citations.ts';
import { oneSidedDashboard } from './one-sided-views.ts';

export const partialEnvelope = defineMethod({
  id: 'partial-envelope',
  title: 'Partial envelope',
  memory: { fit: { n: 8, np: 4.5, nr: 5, pp: 3.5, rr: 24, pr: 11 }, views: { n: 16, pr: 61 } },
  keywords: ['multivariate regression', 'MANCOVA', 'covariates', 'confounders'],
  needs: { moreRowsThan: ['x', 'y'] },
  group: GROUPS.envelopes,
  question:
    'How do the predictors of interest move several responses, once other variables are adjusted for?',
  citation: [CITATIONS.partial, CITATIONS.starts, SHARED_CITATIONS.pratt],
  basisOf: 'y',
  roles: { x: { ...predictors, label: 'Predictors of interest' }, covariates, y: responses },
  options: envelopeOptions('responses'),
  results: {
    ...oneSidedResults('responses'),
    betaCovariates: numbers(
      'The coefficients of the covariates, which are not reduced.',
      'covariates',
      'responses',
    ),
    seCovariates: numbers(
      'Their standard errors, which take the dimension as known.',
      'covariates',
      'responses',
    ),
  },

  async fit(inputs, options, run) {
    const fit = await fitOneSided('y', inputs, options, run);
    return { ...fit, values: { ...fit.values, ...covariateEffects(fit.model) } };
  },

  predict: predictWithLimits,

  views(fitted) {
    const { inputs, values } = fitted;
    const names = { label: 'Covariate', predictors: inputs.covariates.names, responses: inputs.y.names };
    const effects = coefficientTable(
      { id: 'covariates', title: 'Covariates', note: 'SE takes the dimension as known.' },
      names,
      [
        { label: 'Estimate', values: values.betaCovariates },
        { label: 'SE', values: values.seCovariates },
      ],
    );
    return oneSidedDashboard({ side: 'y', model: 'A partial envelope (Su and Cook, 2011)' }, fitted, [
      effects.rows.length > 0 && effects,
    ]);
  },
});
