import { defineMethod } from '../../definition/define-method.ts';
import { GROUPS } from '../../definition/groups.ts';
import type { OptionValues } from '../../definition/options.ts';
import { ACCELERATION_CORRECTION } from '../../stats/acceleration.ts';
import { COPIES_CORRECTION } from '../../stats/copies.ts';
import { fitDiscriminant, type Plan, predictClasses } from './fit.ts';
import { covarianceOption, dateOptions, roles, ruleOptions } from './options.ts';
import { assessClasses } from './performance.ts';
import { discriminantResults, envelopeResults } from './results.ts';
import { discriminantDashboard } from './views.ts';

const shared = {
  group: GROUPS.discriminant,
  citation: [
    'Wang, N., Wang, W. and Zhang, X. (2024). Parsimonious tensor discriminant analysis. Statistica Sinica. doi:10.5705/ss.202020.0496.',
  ],
  roles,
  corrections: [COPIES_CORRECTION, ACCELERATION_CORRECTION],
  predict: predictClasses,
  assess: assessClasses,
};

const ldaOptions = { covariance: covarianceOption, ...ruleOptions('plug-in') };

function ldaPlan({ covariance, ...options }: OptionValues<typeof ldaOptions>): Plan {
  return {
    ...options,
    estimator: covariance,
    algorithm: '1d',
    u: 'auto',
    select: 'cv',
    maxU: 'auto',
    folds: 5,
    repeats: 1,
  };
}

const tensorLda = defineMethod({
  ...shared,
  id: 'tensor-lda',
  title: 'Tensor LDA',
  memory: { fit: { n: 10, np: 2, p: 31, pp: 4 }, views: { n: 37 } },
  keywords: ['image classification', 'matrix normal', 'CATCH'],
  needs: { array: 'x', classes: true },
  question:
    'Which class does an array belong to, if the classes differ in mean and share a separable covariance?',
  options: ldaOptions,
  // The two methods share their fit, in which this one leaves the envelope's keys undefined.
  results: discriminantResults as typeof discriminantResults & typeof envelopeResults,
  fit: (inputs, options, run) => fitDiscriminant(inputs, ldaPlan(options), run),
  views: (fitted) => discriminantDashboard(fitted, ldaPlan(fitted.options)),
});

const date = defineMethod({
  ...shared,
  id: 'date',
  title: 'Tensor envelope classifier (DATE)',
  memory: { fit: { n: 6.5, np: 2, p: 36, pp: 4.5 }, views: { n: 33 } },
  keywords: ['image classification'],
  needs: { array: 'x', classes: true },
  question:
    'Which few directions along each mode of an array separate the classes, and how much better is the classifier that drops the rest?',
  options: { ...dateOptions, ...ruleOptions('refit') },
  results: { ...discriminantResults, ...envelopeResults },
  fit: fitDiscriminant,
  views: (fitted) => discriminantDashboard(fitted, fitted.options),
});

export const methods = [date, tensorLda];
