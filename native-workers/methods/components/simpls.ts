import { defineMethod } from '../../definition/define-method.ts';
import { GROUPS } from '../../definition/groups.ts';
import { predictors, responses } from '../../definition/roles.ts';
import {
  componentOptions,
  fitComponents,
  predictComponents,
  variableImportance,
} from '../../models/pls/index.ts';
import { CITATIONS } from './citations.ts';
import { componentResults, FLAT_CURVE, vipResult } from './results.ts';
import { componentDashboard } from './views.ts';

export const simpls = defineMethod({
  id: 'simpls',
  title: 'Partial least squares',
  memory: {
    fit: { n: 24, np: 3.5, nr: 2, p: 310, r: 490, pp: 7.5, rr: 4.3, pr: 5.5 },
    views: { n: 92, nr: 1, pr: 38 },
  },
  keywords: [
    'PLS',
    'PLSR',
    'PLS regression',
    'projection to latent structures',
    'calibration',
    'chemometrics',
    'NIR',
    'near-infrared',
    'Raman',
    'spectra',
    'spectroscopy',
    'VIP',
    'collinearity',
  ],
  needs: { wide: ['x', 'y'] },
  group: GROUPS.components,
  question:
    'How well do a few components of many correlated predictors predict the responses, even with more predictors than rows?',
  citation: [CITATIONS.simpls],
  roles: { x: predictors, y: responses },
  options: componentOptions,
  results: { ...componentResults, vip: vipResult },
  corrections: [FLAT_CURVE],
  async fit(inputs, options, run) {
    const { values, ...fit } = await fitComponents('simpls', inputs, options, run);
    // For one response, the orthonormalised weights are those of NIPALS.
    return {
      ...fit,
      values: { ...values, vip: variableImportance(values.basis, values.yVarianceExplained) },
    };
  },
  predict: predictComponents,
  views: (fitted) => componentDashboard('Partial least squares regression (SIMPLS; de Jong, 1993)', fitted),
});
