import { classProbabilitiesResult, FOR_NEW_ROWS } from '../../definition/common-results.ts';
import { defineMethod } from '../../definition/define-method.ts';
import { GROUPS } from '../../definition/groups.ts';
import { allWhen, numbers, records, texts, when } from '../../definition/results.ts';
import { predictors } from '../../definition/roles.ts';
import { CITATIONS } from './citations.ts';
import { fitDiscriminant, predictClasses } from './discriminant/fit.ts';
import { discriminantOptions } from './discriminant/options.ts';
import { discriminantDashboard } from './discriminant/views.ts';
import { decompositionResults, vipResult } from './results.ts';

export const plsDa = defineMethod({
  id: 'pls-da',
  title: 'PLS discriminant analysis',
  memory: { fit: { n: 76, np: 4, p: 170, pp: 1.5 }, views: { n: 54 } },
  keywords: [
    'sPLS-DA',
    'classification',
    'chemometrics',
    'metabolomics',
    'omics',
    'biomarkers',
    'NIR',
    'spectra',
    'VIP',
    'variable selection',
  ],
  group: GROUPS.components,
  question:
    'How well do a few components of many correlated predictors tell the classes apart, even with more predictors than rows?',
  citation: [CITATIONS.discriminant, CITATIONS.sparseDiscriminant],
  needs: { classes: true, wide: ['x'] },
  roles: {
    x: predictors,
    y: {
      label: 'Class',
      help: 'One column of class labels. Each class needs at least 3 rows.',
      text: 'labels',
      min: 1,
      max: 1,
      outcome: true,
    },
  },
  options: discriminantOptions,
  results: {
    classes: texts('The labels of the classes.', 'classes'),
    validation: records('How the whole procedure, its tuning included, did on held-out rows.', {
      confusion: numbers(
        'Counts of true against predicted classes, added up over the repeats.',
        'classes',
        'classes',
      ),
      errorRate: numbers('The share of wrong labels.'),
      balancedErrorRate: numbers('The mean of the classes’ own error rates. This is the error to report.'),
      auc: numbers('The area under the ROC curve; with more than two classes, its mean over the classes.'),
      u: numbers('The number of components that each fold chose.', 'outer folds'),
    }),
    trainingError: numbers(
      'The share of wrong labels among the fitted rows. It is near 0 even for noise when the predictors are many.',
    ),
    selection: when(
      'when u or keep is automatic',
      records('The tuning on all fitted rows.', {
        u: numbers('The numbers of components that were tried.', 'u tried'),
        keep: numbers('The numbers of predictors in a component that were tried.', 'keep tried'),
        cvError: numbers(
          'The cross-validated balanced error of each pair. Its minimum is optimistic.',
          'keep tried',
          'u tried',
        ),
      }),
    ),
    active: texts('The predictors that have a weight in some component.', 'active predictors'),
    beta: numbers('The coefficients of each class’s 0/1 indicator.', 'predictors', 'classes'),
    intercept: numbers('The intercept of each class’s indicator.', 'classes'),
    vip: vipResult,
    calibration: numbers(
      'The factor γ that turns discriminants into probabilities. It is 0 when they carry no information.',
    ),
    ...decompositionResults,
    classProbabilities: classProbabilitiesResult,
    ...allWhen(FOR_NEW_ROWS, {
      posterior: numbers('The probability of each class, as in `classProbabilities`.', 'new rows', 'classes'),
      predictScores: numbers('The components of each new row.', 'new rows', 'u'),
    }),
  },
  fit: fitDiscriminant,
  predict: predictClasses,
  views: discriminantDashboard,
});
