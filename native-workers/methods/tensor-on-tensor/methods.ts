import { defineMethod } from '../../definition/define-method.ts';
import { GROUPS } from '../../definition/groups.ts';
import { predictors, responses } from '../../definition/roles.ts';
import { COPIES_CORRECTION } from '../../stats/copies.ts';
import { assessTensors } from './assessment.ts';
import { fitTensorOnTensor, predictTensors } from './fit.ts';
import { tensorOptions } from './options.ts';
import { tensorResults } from './results.ts';
import { tensorDashboard } from './views.ts';

const tensorOnTensor = defineMethod({
  id: 'tensor-on-tensor',
  title: 'Tensor-on-tensor regression',
  memory: { fit: { n: 14, np: 1.8, nr: 2, r: 250, pp: 3.5, rr: 5, pr: 1.5 }, views: { np: 0.5, nr: 2 } },
  keywords: ['ridge regression', 'reduced-rank regression', 'CP', 'PARAFAC', 'Bayesian', 'image regression'],
  needs: { wide: ['x', 'y'] },
  group: GROUPS.arrayRegression,
  question:
    'How well does one array predict another, through which few patterns, and how uncertain is each prediction?',
  citation: [
    'Lock, E. F. (2018). Tensor-on-tensor regression. Journal of Computational and Graphical Statistics 27, 638–647.',
  ],
  roles: {
    x: {
      ...predictors,
      array: true,
      help: 'An array of any order whose first axis is the observation, or columns in comparable units.',
    },
    y: { ...responses, array: true, help: 'An array of any order, or one or more numeric columns.' },
  },
  options: tensorOptions,
  results: tensorResults,
  corrections: [
    COPIES_CORRECTION,
    {
      since: '0.2.0',
      what: 'Large problems take fewer and cheaper steps, so a fit may stop at a slightly different point or reach another minimum.',
      former: { preconditioner: 'blocks', precision: 'double' },
    },
  ],
  fit: fitTensorOnTensor,
  predict: predictTensors,
  views: tensorDashboard,
  assess: assessTensors,
});

export const methods = [tensorOnTensor];
