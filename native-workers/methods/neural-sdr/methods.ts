import { SHARED_CITATIONS } from '../../definition/citations.ts';
import { defineMethod, type Method } from '../../definition/define-method.ts';
import { GROUPS } from '../../definition/groups.ts';
import { flatPredictors, severalResponses } from '../../models/reduction/index.ts';
import { CLASS_ORDER_CORRECTION } from '../../stats/classes.ts';
import { COPIES_CORRECTION } from '../../stats/copies.ts';
import { neuralDashboard } from './dashboard.ts';
import { fitNeural } from './fit.ts';
import { predictNeural } from './model.ts';
import { neuralOptions } from './options.ts';
import { neuralResults } from './results.ts';

const PAPER =
  'Kapla, D., Fertl, L. and Bura, E. (2022). Fusing sufficient dimension reduction with neural networks. Computational Statistics and Data Analysis 168, 107390.';

function neuralMethod(id: string, title: string, question: string, refines: boolean): Method {
  return defineMethod({
    id,
    title,
    memory: { fit: { n: 16, np: 0.9, p: 4500, pp: 6 }, views: { n: 34 } },
    group: GROUPS.neural,
    question,
    keywords: ['neural network', 'deep learning', 'machine learning', 'MLP', 'nonlinear regression', 'GPU'],
    citation: [PAPER, SHARED_CITATIONS.kapla],
    roles: { x: flatPredictors, y: severalResponses },
    options: neuralOptions,
    needs: { wide: ['x', 'y'] },
    results: neuralResults,
    corrections: [CLASS_ORDER_CORRECTION, COPIES_CORRECTION],
    resumes: true,
    fit: (inputs, options, run) => fitNeural(inputs, options, run, refines),
    predict: predictNeural,
    views: neuralDashboard,
  });
}

export const methods = [
  neuralMethod(
    'nnsdr',
    'Neural SDR',
    'Which few combinations of the predictors predict the response, however it depends on them, in large data?',
    true,
  ),
  neuralMethod(
    'nnopg',
    'Neural outer product of gradients',
    'Along which combinations of the predictors does a fitted network change? The quicker first stage of neural SDR.',
    false,
  ),
];
