import { defineMethod } from '../../definition/define-method.ts';
import { GROUPS } from '../../definition/groups.ts';
import { predictors, responses } from '../../definition/roles.ts';
import { componentOptions, fitComponents, predictComponents } from '../../models/pls/index.ts';
import { CITATIONS } from './citations.ts';
import { componentResults } from './results.ts';
import { componentDashboard } from './views.ts';

export const pcr = defineMethod({
  id: 'pcr',
  title: 'Principal component regression',
  memory: {
    fit: { n: 21, np: 4, nr: 3.5, p: 210, r: 200, pp: 4, rr: 3.5, pr: 2.5 },
    views: { n: 68, p: 210, pr: 30 },
  },
  keywords: [
    'calibration',
    'chemometrics',
    'NIR',
    'near-infrared',
    'Raman',
    'spectra',
    'spectroscopy',
    'collinearity',
  ],
  needs: { wide: ['x', 'y'] },
  group: GROUPS.components,
  question: 'How well do the directions in which the predictors vary most predict the responses?',
  citation: [CITATIONS.pcr],
  roles: { x: predictors, y: responses },
  options: componentOptions,
  results: componentResults,
  fit: (inputs, options, run) => fitComponents('pcr', inputs, options, run),
  predict: predictComponents,
  views: (fitted) => componentDashboard('Principal component regression (Massy, 1965)', fitted),
});
