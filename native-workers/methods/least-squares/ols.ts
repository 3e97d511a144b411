import { SHARED_CITATIONS } from '../../definition/citations.ts';
import { defineMethod } from '../../definition/define-method.ts';
import { GROUPS } from '../../definition/groups.ts';
import { predictors, responses } from '../../definition/roles.ts';
import { predictLinear } from '../../stats/linear-model.ts';
import { fitOls, olsOptions } from './fit.ts';
import { olsResults } from './results.ts';
import { olsDashboard } from './views.ts';

export const ols = defineMethod({
  id: 'ols',
  title: 'Least squares',
  memory: { fit: { n: 3, np: 4, nr: 5, r: 200, pp: 4, rr: 4, pr: 3.5 }, views: { n: 17, nr: 2, pr: 48 } },
  keywords: [
    'linear regression',
    'multiple regression',
    'multivariate regression',
    'linear model',
    'ordinary least squares',
    'lm',
    'ANOVA',
    'MANOVA',
    'ANCOVA',
    'MANCOVA',
    't test',
    'Hotelling',
    'factorial design',
    'interaction',
    'polynomial regression',
  ],
  needs: { moreRowsThan: ['x'], wide: ['y'] },
  group: GROUPS.leastSquares,
  question:
    'How does each response depend on the predictors? Linear regression, ANOVA and MANOVA, and the baseline against which every gain is measured.',
  citation: [SHARED_CITATIONS.falseDiscovery],
  corrections: [
    {
      since: '0.2.0',
      what: 'The singular residual covariance of more than 2,000 responses is no longer reported.',
      keys: ['values.sigma'],
    },
  ],
  roles: { x: predictors, y: responses },
  options: olsOptions,
  results: olsResults,
  fit: fitOls,
  predict: predictLinear,
  views: olsDashboard,
});
